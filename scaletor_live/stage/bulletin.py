"""What the instrument tells the others: notices, snapshots for the window, and news for the stands."""

from ..ensemble.news import News, StandsReport, news_of
from ..errors import printable
from ..midi.clock_follower import Clock
from ..session.session import Session
from ..session.snapshot import Lamp, RigState, count_matches, take_snapshot
from ..wires import Wires
from .housekeeper import Housekeeper
from .messages import SoundReport
from .midi_rig import MidiRig
from .outside_clock import OutsideClock
from .plan import Plan

_SNAPSHOT_SECONDS = 1 / 30
_MATCH_SECONDS = 0.25
_NEWS_SECONDS = 0.5
_NOTICE_SECONDS = 6.0


class Bulletin:
    def __init__(self, plan: Plan, wires: Wires) -> None:
        self._plan, self._wires = plan, wires
        self._notice, self._noticed = "", float("-inf")
        self._sound: SoundReport | None = None
        self._stands = StandsReport()
        self._matches = 0
        self._shown = self._matched = self._told = float("-inf")
        self._news: News | None = None
        self._clock = Clock.WAITING

    @property
    def knows_sound(self) -> bool:
        return self._plan.audio == "none" or self._sound is not None

    def notify(self, text: str) -> None:
        now = self._wires.now()
        # A fader on a control that is refused would otherwise fill the terminal.
        if text != self._notice or now - self._noticed > _NOTICE_SECONDS:
            self._wires.to_launcher["instrument"].put(text)
        self._notice, self._noticed = text, now

    def sound_is_new(self) -> bool:
        """Whether the sound has just come up, or has lost its notes, and must be told what is playing."""
        report: SoundReport | None = self._wires.sound_report.fresh()
        if report is None:
            return False
        before, self._sound = self._sound, report
        if report.losses and before and report.losses > before.losses:
            self.notify("The sound fell too far behind, so its notes were ended; it plays on.")
            return True
        if before and (report.process, report.device) == (before.process, before.device):
            return False
        if report.device and before:
            self.notify(f"Sound is on {printable(report.device)}.")
        elif not report.device and (before is None or before.device):
            cause = f" ({report.problem})" if report.problem else ""
            self.notify(f"There is no sound device{cause}. Playing on without sound until there is one.")
        return bool(report.device) and (before is None or before.process != report.process)

    def publish(
        self,
        session: Session,
        origin: float,
        midi: MidiRig,
        clock: OutsideClock | None,
        shelf: Housekeeper,
        recording_since: float | None,
    ) -> None:
        wires, now = self._wires, self._wires.now()
        if wires.flags.wants_stands:
            self._tell_stands(session, origin, now)
        if now - self._shown < _SNAPSHOT_SECONDS:
            return
        self._shown = now
        for text in wires.from_launcher.take():
            self._notice, self._noticed = text, now
        if wires.from_window.lost() + wires.from_launcher.lost():
            self.notify("Too much came from the window at once, and some was lost; check the last moves.")
        self._follow_stands(session)
        if now - self._matched > _MATCH_SECONDS and not self._plan.headless:
            self._matched, self._matches = now, count_matches(session)
        rig = RigState(
            lamps=[*midi.lamps(), *self._lamps(clock, now)],
            notice=self._notice if now - self._noticed < _NOTICE_SECONDS else "",
            presets=shelf.presets,
            sequences=shelf.sequences,
            learning=midi.hub.lesson.target if midi.hub.lesson else None,
            recorded_seconds=None if recording_since is None else max(0.0, now - recording_since),
            stands_address=self._stands.address,
        )
        for connection in midi.hub.connections.values():
            rig.holders |= connection.surface.holders()
        wires.snapshot.put(take_snapshot(session, rig, self._matches, origin))

    def _tell_stands(self, session: Session, origin: float, now: float) -> None:
        news = news_of(session, origin)
        if self._news is None or news.differs_from(self._news) or now - self._told > _NEWS_SECONDS:
            self._news, self._told = news, now
            self._wires.for_stands.put(news)

    def _follow_stands(self, session: Session) -> None:
        wanted = self._wires.flags.wants_stands = session.instrument.console["stands"]
        report: StandsReport | None = self._wires.stands_report.fresh()
        if report and report.announcement and report.announcement != self._stands.announcement:
            self._wires.to_launcher["instrument"].put(report.announcement)
        self._stands = report or self._stands if wanted else StandsReport()

    def _lamps(self, clock: OutsideClock | None, now: float) -> list[Lamp]:
        lamps = []
        if clock:
            state = clock.state(now)
            if state is Clock.LOST and self._clock is not Clock.LOST:
                self.notify("The outside clock is lost; playing on at its last tempo.")
            self._clock = state
            lamps.append(Lamp(f"Clock {state.value}", state is Clock.RUNNING))
        if self._sound and self._sound.device:
            lamps.append(Lamp(f"Audio {1000 * self._sound.latency:.0f} ms"))
        else:
            lamps.append(Lamp("No audio", None if self._plan.audio == "none" else False))
        if self._stands.address:
            lamps.append(Lamp(f"{self._stands.clients} stand{'s' * (self._stands.clients != 1)}"))
        return lamps
