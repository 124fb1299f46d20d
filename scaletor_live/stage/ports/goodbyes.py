"""Hands each surface back before its port is closed, and when the instrument that greeted it has gone."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from scaletor_controllers.feedback import Outbox
from scaletor_controllers.port_names import without_place
from scaletor_controllers.ports import Ports

from ..port_messages import Goodbye

_PAUSE_SECONDS = 0.05  # a new connection drops what is sent too soon, and a closing one what is sent last


@dataclass
class _Saying:
    outbox: Outbox
    since: float | None = None  # when it was first tended, or last sent anything
    has_begun: bool = False


class Goodbyes:
    """They go out at the pace of all feedback, and neither notes nor clock wait for them."""

    def __init__(self, ports: Ports, inherited: Collection[Goodbye]) -> None:
        self._ports = ports
        self._owed: dict[str, tuple[bytes, ...]] = {}
        self._saying: dict[str, _Saying] = {}
        outputs = ports.names()[1] if inherited and ports.numbered else []
        for port, messages in inherited:
            # It may have had another place in the last process's list.
            same = (name for name in outputs if without_place(name) == without_place(port))
            self._owed[next((name for name in same if name not in self._owed), port)] = messages

    @property
    def owed(self) -> tuple[Goodbye, ...]:
        return tuple(self._owed.items())

    @property
    def under_way(self) -> Collection[str]:
        """The outputs that must stay open."""
        return self._saying.keys()

    def expect(self, goodbyes: Iterable[Goodbye]) -> None:
        """These surfaces are about to be written to, so what is left of an earlier goodbye cannot wait."""
        for port, messages in goodbyes:
            self._hurry(port)
            if messages and self._ports.is_open(port):
                self._owed[port] = messages

    def see_outputs(self, listed: Collection[str]) -> None:
        for port in self._owed.keys() - set(listed):
            self._forget(port)

    def begin(self, but_for: Collection[str] = ()) -> None:
        for port in self._owed.keys() - self._saying.keys() - set(but_for):
            self._saying[port] = saying = _Saying(Outbox())
            for place, message in enumerate(self._owed[port]):
                saying.outbox.show(place, message)

    def go_on(self, now: float) -> None:
        for port, saying in [*self._saying.items()]:
            if saying.since is None:
                saying.since = now
            has_paused = now - saying.since > _PAUSE_SECONDS
            saying.has_begun |= has_paused
            for message in saying.outbox.due(now) if saying.has_begun else ():
                self._ports.send(port, message)
                saying.since, has_paused = now, False
            if has_paused and not saying.outbox.waiting:
                self._forget(port)

    def say_all_at_once(self) -> None:
        self.begin()
        for port in [*self._saying]:
            self._hurry(port)

    def _hurry(self, port: str) -> None:
        if saying := self._saying.get(port):
            for message in saying.outbox.waiting:
                self._ports.send(port, message)
            self._forget(port)

    def _forget(self, port: str) -> None:
        del self._owed[port]
        self._saying.pop(port, None)
