"""What every panel works with: the snapshot, the state of the window itself, and the spots a hand can use."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from pathlib import Path
from typing import Any

from ..controls.control import Control, Step
from ..controls.kinds import Ladder, Ranged
from ..controls.status import Status
from ..errors import printable
from ..music.console import Console
from ..music.idle import why_idle
from ..session.snapshot import Snapshot
from .canvas import Box, Canvas
from .library import Library, ListDevices
from .look import Look
from .shapes import Point
from .text_field import TextField

_TRUST_SECONDS = 0.3
_NEWS_SECONDS, _NOTICE_SECONDS = 4.0, 7.0
GLOW_SECONDS = 0.9


@dataclass
class Spot:
    """A place that answers the mouse. `target` is what MIDI learn would bind to it."""

    name: str
    box: Box
    help: str | Callable[[Point], str] = ""
    click: Callable[[Point], None] | None = None
    wheel: Callable[[float], None] | None = None
    drags: Control | None = None
    travel: Point = 0, -120  # the drag that takes it from bottom to top
    target: str | None = None
    carry: Callable[[Point], None] | None = None  # told where the pointer is, while the button stays down
    is_stop: bool = True  # of the Tab key, if it is on a sheet


class Ui:
    def __init__(
        self,
        canvas: Canvas,
        snapshot: Snapshot,
        send: Callable[[Step], None],
        list_devices: ListDevices | None = None,
    ) -> None:
        self.canvas, self._send = canvas, send
        self.library = Library(self.say, list_devices)
        # What the open sheet has left for the keys.
        self.sheet_keys: dict[str, Callable[[], None]] = {}
        self.sheet_spots: list[Spot] = []
        self.typing: TextField | None = None
        self.struck: dict[int, float] = {}  # when each scale last gave a note, while that still shows
        self.look = Look()
        self.spots: list[Spot] = []
        self.console = Console(snapshot.divisions)
        self._hoped: dict[str, tuple[Any, float]] = {}
        self._seen: dict[str, Any] = {}
        self._idle: tuple[object, dict[str, str]] = None, {}
        self.see(snapshot)

    def __getitem__(self, address: str) -> Any:
        return self.console.values[address]

    @property
    def status(self) -> Status:
        return self.snapshot.status

    def see(self, snapshot: Snapshot) -> None:
        if snapshot.divisions != self.console.divisions:
            self.console, self._hoped = Console(snapshot.divisions), {}
        if snapshot.values != self._seen:
            moved = [
                address for address, value in snapshot.values.items() if self._seen.get(address) != value
            ]
            if len(moved) == 1:
                self.look.moved = moved[0], snapshot.time + _NEWS_SECONDS
        self.snapshot, self._seen = snapshot, snapshot.values
        self.struck = {
            scale: time
            for scale, time in (self.struck | snapshot.struck).items()
            if snapshot.time - time < GLOW_SECONDS
        }
        self._hoped = {
            address: (value, until)
            for address, (value, until) in self._hoped.items()
            if snapshot.time < until and snapshot.values[address] != value
        }
        self.console.values = snapshot.values | {
            address: value for address, (value, _) in self._hoped.items()
        }

    def values_under(self, prefix: str) -> object:
        return _getter(prefix, self.console.divisions)(self.console.values)

    def do(self, address: str, value: Any = None) -> None:
        """A value shows at once, so that a second click builds on the first before the instrument answers."""
        if address in self.console.values and address not in ("divisions", "selected"):
            self.console.values[address] = value
            self._hoped[address] = value, self.snapshot.time + _TRUST_SECONDS
        self._send(Step(address, value))

    def say(self, text: str) -> None:
        self.look.notice = " ".join(text.split()), self.snapshot.time + _NOTICE_SECONDS

    def say_where(self, path: Path) -> None:
        self.say(f"It is in {printable(str(path))}")

    def learn(self, target: str) -> None:
        self.do("learn", target)

    def nudge(self, address: str, clicks: float) -> None:
        control = self.console.control(address)
        if isinstance(control.kind, Ranged):
            self.do(address, control.kind.nudge(self[address], clicks, self.console.span(control)))

    def cycle(self, address: str) -> None:
        kind = self.console.control(address).kind
        if isinstance(kind, Ladder):
            self.do(address, kind.following(self[address]))

    def why_idle(self, address: str) -> str:
        """Why a fader can do nothing just now, if it cannot."""
        field = self.snapshot.field
        state = self.console.values, field.frozen != field.subspace
        if self._idle[0] != state:
            self._idle = (dict(state[0]), state[1]), {}
        if address not in self._idle[1]:
            self._idle[1][address] = why_idle(self.console, address, state[1]) if address in state[0] else ""
        return self._idle[1][address]

    def is_lit(self, address: str, argument: Any = None) -> bool:
        lit = self.console.control(address).lit
        return bool(lit and lit(self.status, argument))

    def shown(self, address: str) -> str:
        kind = self.console.control(address).kind
        return kind.show(self[address]).replace("-", "−") if kind else ""

    def help_for(self, address: str) -> str:
        holder = self.snapshot.rig.holders.get(address)
        return f"{self.console.control(address).help}.   {address}" + (
            f"  ·  on {holder[0]}" if holder else ""
        )

    def scroll(self, name: str, by: float, low: int, high: int) -> None:
        self.look.scrolls[name] = min(high, max(low, self.look.scrolls.get(name, 0) + round(by)))


@lru_cache(maxsize=32)
def _getter(prefix: str, divisions: int) -> Callable[[dict[str, Any]], object]:
    return itemgetter(*(address for address in Console(divisions).values if address.startswith(prefix)))
