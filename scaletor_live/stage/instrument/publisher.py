"""Sends snapshots to the window and news to the stands."""

from collections.abc import Callable

from ...ensemble.news import News, StandsReport
from ...session.rig_state import Lamp, Part, RigState
from ...session.session import Session
from ...session.snapshot import count_matches, take_snapshot
from ...wires import Wires
from .notices import Notices

_SNAPSHOT_SECONDS = 1 / 30
_MATCH_SECONDS = 0.25
_NEWS_SECONDS = 0.5


class Publisher:
    def __init__(self, wires: Wires, notices: Notices, has_window: bool) -> None:
        self._wires, self._notices, self._has_window = wires, notices, has_window
        self._stands = StandsReport()
        self._matches = 0
        self._shown = self._matched = self._told = float("-inf")
        self._news: News | None = None

    def publish(self, session: Session, zero: float, rig_state: Callable[[], RigState]) -> None:
        now, has_stands = self._wires.now(), session.values["stands"]
        if has_stands:
            self._tell_stands(News(zero + session.now, session.status), now)
        if now - self._shown < _SNAPSHOT_SECONDS:
            return
        self._shown = now
        self._follow_stands(has_stands)
        if now - self._matched > _MATCH_SECONDS and self._has_window:
            self._matched, self._matches = now, count_matches(session)
        rig = rig_state()
        rig.notice, rig.stands_address = self._notices.shown(), self._stands.address
        if self._stands.address:
            reach = "open to phones" if session.values["phones"] else "on this computer"
            rig.lamps[Part.STANDS] = Lamp(f"{self._stands.clients} connected, {reach}", True)
        self._wires.snapshot.put(take_snapshot(session, rig, self._matches, zero))

    def _tell_stands(self, news: News, now: float) -> None:
        if self._news is None or news.differs_from(self._news) or now - self._told > _NEWS_SECONDS:
            self._news, self._told = news, now
            self._wires.for_stands.put(news)

    def _follow_stands(self, has_stands: bool) -> None:
        report: StandsReport | None = self._wires.stands_report.fresh()
        if report and report.announcement and report.announcement != self._stands.announcement:
            self._notices.print(report.announcement)
        self._stands = report or self._stands if has_stands else StandsReport()
