"""Sends snapshots to the window and news to the stands."""

from collections.abc import Callable
from functools import partial

from scaletor_engine import SingleSiteTrack
from scaletor_engine.kinds import condition_of

from ....controls.declared.rig import PHONES, STAND_CUE, STANDS
from ....controls.handling import handles
from ....ensemble.news import NewsWriter, StandsReport
from ....errors import UserError
from ....music.fields.field import Field
from ....session.performance import Performance
from ....session.rig_state import Lamp, RigPart, RigState
from ....session.sender import Sender
from ....session.snapshot import take_snapshot
from ....wires import Wires
from ...snapshots import SnapshotSender
from ..jobs import BackgroundJobs
from .notices import Notices

_SNAPSHOT_SECONDS = 1 / 30
_LARGE_SNAPSHOT_SECONDS = 1 / 38  # since the work on so many scales holds some up
_TERMINAL_SECONDS = 0.1  # with no window, they feed only the status line
_MATCH_SECONDS = 0.25


class _MatchCounter:
    """How many of a field its focused track favours."""

    def __init__(self, notices: Notices) -> None:
        self.count, self._jobs = 0, BackgroundJobs(notices.say)
        self._counted: object = None
        self._counted_at = float("-inf")

    def follow(self, field: Field, now: float) -> None:
        """A single-site track may need a new table, so it is counted on another thread, and only once."""
        self._jobs.collect()
        if now - self._counted_at < _MATCH_SECONDS or not self._jobs.idle:
            return
        self._counted_at, track = now, field.focused_track
        if not isinstance(track, SingleSiteTrack):
            self._counted, self.count = None, field.count_matches()
        elif self._counted != (counted := (condition_of(track), field.in_play_by_length)):
            self._counted = counted
            # Of this chain, since the field may have changed its size by then.
            self._jobs.run(partial(field.chain.matches, track), partial(setattr, self, "count"))


class Publisher:
    def __init__(self, wires: Wires, notices: Notices, has_window: bool) -> None:
        self._wires, self._notices, self._has_window = wires, notices, has_window
        self._stands = StandsReport()
        self._scales, self._rhythms = _MatchCounter(notices), _MatchCounter(notices)
        self._snapshots = SnapshotSender(wires)
        self._shown = float("-inf")
        self._news = NewsWriter()

    def publish(self, performance: Performance, zero: float, rig_state: Callable[[], RigState]) -> None:
        now, field, has_stands = (
            self._wires.now(),
            performance.instrument.field,
            performance.around.rig[STANDS],
        )
        if has_stands and (news := self._news.news(performance.status, zero + performance.now)):
            self._wires.for_stands.put(news)
        period = _LARGE_SNAPSHOT_SECONDS if field.is_large else _SNAPSHOT_SECONDS
        period = period if self._has_window else _TERMINAL_SECONDS
        if now - self._shown < period:
            return
        self._shown = max(self._shown + period, now - period / 2)  # keeps the rate
        self._follow_stands(has_stands)
        if self._has_window:
            self._snapshots.show_field(field, now)
            self._scales.follow(field, now)
            self._rhythms.follow(performance.instrument.rhythms, now)
        rig = rig_state()
        rig.notice, rig.stands_address = self._notices.shown(), self._stands.address
        if self._stands.address:
            reach = "open to phones" if performance.around.rig[PHONES] else "on this computer"
            rig.lamps[RigPart.STANDS] = Lamp(f"{self._stands.clients} connected, {reach}", True)
        self._snapshots.send(
            take_snapshot(
                performance,
                rig,
                self._scales.count,
                zero,
                with_field=False,
                rhythm_matches=self._rhythms.count,
            )
        )

    @handles(STAND_CUE)
    def _cue(self, text: str | None, sender: Sender) -> None:
        if not self._stands.address:
            raise UserError(f"{STAND_CUE.address}: the stands are off; switch them on under Stands")
        self._news.cue(text, self._wires.now())

    def _follow_stands(self, has_stands: bool) -> None:
        report: StandsReport | None = self._wires.stands_report.fresh()
        if report and report.announcement and report.announcement != self._stands.announcement:
            self._notices.print(report.announcement)
        self._stands = report or self._stands if has_stands else StandsReport()
