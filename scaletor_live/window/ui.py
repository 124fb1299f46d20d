"""What every panel works with: the snapshot, the state of the window itself, and the spots a hand can use."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from ..controls.control import Control, Step, Value
from ..controls.declared.field import DIVISIONS
from ..controls.declared.rig import LEARN
from ..controls.declared.scale import SELECTED
from ..controls.kinds import Ladder, Ranged
from ..errors import printable
from ..music.console.console import Console
from ..music.console.idle import why_idle
from ..session.snapshot import Snapshot
from ..sound.output import Output
from ..theory.tonality import Tonality
from . import sheets
from .audience.stage_picture import StagePicture
from .canvas import Canvas
from .covered import Covered
from .files import PlayerFiles
from .order import OrderCurve
from .patches import Patches
from .shown_field import ShownField, ShownRhythms, ShownScales
from .spot import Spot
from .state import AnySheet, WindowState
from .text_box import TextBox
from .watching import WatchedDict, by_outcome, refill, watched_copy
from .worker import WindowWorker

_TRUST_SECONDS = 0.3
_NEWS_SECONDS, _NOTICE_SECONDS = 4.0, 7.0
_GALLERIES_A_SECOND = 3  # a hot field changes faster than anyone could read or click
_HINT_SECONDS = 4.0

Devices = tuple[list[Output], list[Output]]
"""The sound outputs, and the inputs."""
ListDevices = Callable[[], Devices | None]
_Kind = TypeVar("_Kind", bound=AnySheet)


def target_of(control: Control[Value], value: Value | None = None) -> str:
    """A step as text, which is what MIDI learn binds and what its spot is called."""
    if value is None:
        return control.address
    if isinstance(value, tuple) and control.kind:
        return f"{control.address}={control.kind.store(value)}"
    return f"{control.address}={str(value).lower() if isinstance(value, bool) else value}"


class Ui:
    """All that a drawing can read here is watched, or lays the whole screen out anew when it changes.

    With no `list_devices`, it has no threads either.
    """

    def __init__(
        self,
        canvas: Canvas,
        snapshot: Snapshot,
        send: Callable[[Step], None],
        list_devices: ListDevices | None = None,
    ) -> None:
        self.canvas, self._send, self.list_devices = canvas, send, list_devices
        self.status, self.rig = watched_copy(snapshot.status), watched_copy(snapshot.rig)
        self.snapshot, self.state = watched_copy(snapshot), WindowState()
        self.worker = WindowWorker(self.say, has_threads=list_devices is not None)
        self.files = PlayerFiles(self.worker)
        self._values, self._hovered = WatchedDict[str, Any](), WatchedDict[str, None]()
        self.console = self._console_for(snapshot.divisions)
        # What the open sheet, or an overlay, has left for the keys.
        self.sheet_keys: dict[str, Callable[[], None]] = {}
        self.sheet_spots: list[Spot] = []
        self.typing: TextBox | None = None
        self.spots: list[Spot] = []  # of the panel that is being drawn
        self.patches, self.covered = Patches(self), Covered()
        self.order_curve, self.stage_picture = OrderCurve(), StagePicture()
        self._hoped: dict[str, tuple[Any, float]] = {}
        self._seen: dict[str, Any] = {}
        self._gallery_moment: object = None
        self.scales, self.rhythms = ShownScales(self), ShownRhythms(self)
        self.see(snapshot)
        self.sheets = {sheet.name: sheet for sheet in (kind(self) for kind in sheets.kinds())}

    def __getitem__(self, control: Control[Value]) -> Value:
        return self.console[control]

    def tuned(self, control: Control[Value]) -> Control[Value]:
        """With the range that it has in the present tuning."""
        return self.console.controls[control.address]

    @property
    def field(self) -> ShownField:
        """The one that the panels show."""
        return self.rhythms if self.state.rhythms else self.scales

    @property
    def tabs(self) -> list[AnySheet]:
        return [sheet for sheet in self.sheets.values() if sheet.tab_help]

    def sheet(self, kind: type[_Kind]) -> _Kind:
        return cast(_Kind, self.sheets[kind.name])

    @property
    def hover(self) -> str:
        """The name of the spot under the mouse."""
        return next(iter(self._hovered), "")

    @hover.setter
    def hover(self, name: str) -> None:
        self._hovered.become({name: None})

    def is_hovered(self, name: str) -> bool:
        """Unlike a read of `hover`, it is not disturbed when the mouse goes between two other spots."""
        return name in self._hovered

    def see(self, snapshot: Snapshot) -> None:
        state, now = self.state, snapshot.time
        if snapshot.divisions != self.console.divisions:
            self.console, self._hoped = self._console_for(snapshot.divisions), {}
            state.close_popup()  # its control may be gone
        has_moved, had_hopes = snapshot.values != self._seen, bool(self._hoped)
        if has_moved:
            moved = [
                address for address, value in snapshot.values.items() if self._seen.get(address) != value
            ]
            if len(moved) == 1:
                state.moved = self.console.controls[moved[0]], now + _NEWS_SECONDS
        self._seen = snapshot.values
        refill(self.status, snapshot.status)
        refill(self.rig, snapshot.rig)
        refill(self.snapshot, snapshot, status=self.status, rig=self.rig)
        if not state.stage:
            state.stage_hint_until = now + _HINT_SECONDS
        moment = int(now * _GALLERIES_A_SECOND), snapshot.status.tonality, snapshot.rhythms.divisions
        if moment != self._gallery_moment:
            self._gallery_moment = moment
            for field in self.scales, self.rhythms:
                field.gallery_on = field.state.on or b""
        self._hoped = {
            address: (value, until)
            for address, (value, until) in self._hoped.items()
            if now < until and snapshot.values[address] != value
        }
        if has_moved or had_hopes:
            self._values.become(snapshot.values)
        for address, (value, _) in self._hoped.items():
            self._values[address] = value
        self.order_curve.follow(snapshot, self.console)

    def _console_for(self, divisions: int) -> Console:
        console = Console(divisions)
        console.values = cast(dict[str, Any], self._values)
        return console

    @by_outcome
    def is_before(self, time: float) -> bool:
        return self.snapshot.time < time

    def do(self, control: Control[Value], value: Value | None = None) -> None:
        """A value shows at once, so that a second click builds on the first before the instrument answers."""
        if control in self.console and control not in (DIVISIONS, SELECTED):
            self._values[control.address] = value
            self._hoped[control.address] = value, self.snapshot.time + _TRUST_SECONDS
        self._send(control.step(value))

    def select(self, key: Tonality) -> None:
        """The tonic and the scale in one step, which the control takes as well as a scale alone."""
        self._send(Step(SELECTED.address, key))

    def say(self, text: str) -> None:
        self.state.notice = " ".join(text.split()), self.snapshot.time + _NOTICE_SECONDS

    def say_where(self, path: Path, *problems: str) -> None:
        self.say(" ".join([*problems, f"It is in {printable(str(path))}"]))

    def learn(self, target: str) -> None:
        self.do(LEARN, target)

    def nudge(self, control: Control, clicks: float) -> None:
        if isinstance(kind := self.tuned(control).kind, Ranged):
            self.do(control, kind.nudge(self[control], clicks, self.console.span(control)))

    def cycle(self, control: Control) -> None:
        if isinstance(kind := self.tuned(control).kind, Ladder):
            self.do(control, kind.following(self[control]))

    def why_idle(self, control: Control | None) -> str:
        """Why a fader can do nothing just now, if it cannot."""
        if control is None or control not in self.console:
            return ""
        return why_idle(
            self.console, control, self._is_any_free(self.rhythms if control.field else self.scales)
        )

    @by_outcome
    def _is_any_free(self, field: ShownField) -> bool:
        return field.state.frozen != field.state.subspace

    def is_lit(self, control: Control[Value], argument: Value | None = None) -> bool:
        return bool(control.lit and control.lit(self.status, argument))

    def shown(self, control: Control) -> str:
        kind = self.tuned(control).kind
        return kind.show(self[control]).replace("-", "−") if kind else ""

    def holder(self, control: Control) -> tuple[str, float | None]:
        """The surface's fader that holds it, if any, and where that stands if it has not caught the value."""
        return self.rig.holders.get(control.address, ("", None))

    def help_for(self, control: Control) -> str:
        holder = self.holder(control)[0]
        return f"{control.help}.   {control.address}" + (f"  ·  on {holder}" if holder else "")
