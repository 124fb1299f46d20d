"""The instrument's side of MIDI: which ports it wants, and what each message that arrives is for."""

from collections.abc import Callable

from scaletor_controllers.hub import Hub
from scaletor_controllers.learn import Lesson
from scaletor_controllers.port_names import device_name, matching, virtual

from ..controls.control import Step
from ..errors import UserError, quote, suggest
from ..library import layouts
from ..midi.clock_follower import CLOCK, SONG_POSITION
from ..session.snapshot import Lamp
from ..wires import Wires
from .desk import SessionDesk
from .plan import Plan
from .port_messages import PortReport, Send, WantedPorts

_SUSTAIN = 64
_FLAGS = {"keys": "--keys", "midi_out": "--midi-out", "clock_in": "--clock-in", "clock_out": "--clock-out"}
_SETTLING_SECONDS = 0.05
_LOOPMIDI = "make a port with loopMIDI and give its name"


class MidiRig:
    def __init__(self, plan: Plan, wires: Wires, desk: SessionDesk, notify: Callable[[str], None]) -> None:
        self._plan, self._wires, self._desk, self._notify = plan, wires, desk, notify
        profiles = [*(profile for _, profile in plan.controllers), *layouts.load_profiles(notify)]
        self.hub = Hub(desk, profiles, notify, plan.controllers)
        self.hub.bindings = layouts.load_learnt(notify)
        self.on_key: Callable[[int, int], None] = lambda key, velocity: None
        self.on_step: Callable[[Step], None] = lambda step: None
        self.on_clock: Callable[[bytes, float], None] = lambda message, time: None
        self.on_new_listener: Callable[[], None] = lambda: None
        self._report: PortReport | None = None
        self._wanted: WantedPorts | None = None
        self._ports: dict[str, str | None] = dict.fromkeys(_FLAGS)
        self._missing: set[str] = set()
        self._listener: tuple[object, ...] = ()
        self._opened = 0.0
        self._down: set[int] = set()

    @property
    def ready(self) -> bool:
        """Whether the ports process has opened all that it has been asked to."""
        return self._report is not None and (not self._report.has_midi or self._report.wanted == self._wanted)

    @property
    def listens(self) -> bool:
        return bool(self._wanted and self._wanted.inputs)

    def lamps(self) -> list[Lamp]:
        surfaces = [connection.surface for connection in self.hub.connections.values()]
        lamps = [Lamp(f"{surface.profile.name}: {surface.page_title}") for surface in surfaces]
        lamps += [Lamp(f"No {_FLAGS[role]} port", False) for role in sorted(self._missing)]
        return lamps or [Lamp("No controller", None)]

    def learn(self, target: str | None) -> None:
        if target:
            layouts.check_target(target)
            self._notify(f"Learning {target}: move a fader, turn a knob to the right, or press a pad.")
        self.hub.lesson = Lesson(target, self._desk.wants_button(target)) if target else None

    def unlearn(self) -> None:
        forgotten = self.hub.unlearn()
        if forgotten is None:
            raise UserError("nothing has been learnt, so there is nothing to take back")
        self._notify(f"Forgot {forgotten.element.source} of {forgotten.device}.")

    def serve_one(self) -> bool:
        """Handle one batch of messages, and say whether there was one."""
        if self._wires.from_ports.lost():
            self._notify("Too much MIDI came in at once, and some was lost; held keys were let go.")
            self._let_go()
        for time, messages in self._wires.from_ports.take():
            for port, message in messages:
                self._hear(port, message, time)
            return True
        return False

    def tend(self, now: float) -> None:
        if report := self._wires.port_report.fresh():
            self._see(report, now)
        if self._report is None:
            return
        keys, midi_out, clock_in, clock_out = self._ports.values()
        inputs, outputs = (
            self.hub.wanted_inputs | {keys, clock_in},
            self.hub.wanted_outputs | {midi_out, clock_out},
        )
        wanted = WantedPorts(
            frozenset(filter(None, inputs)), frozenset(filter(None, outputs)), midi_out, clock_out
        )
        if wanted != self._wanted and self._wires.to_ports.put(wanted):
            self._wanted = wanted
        # A surface's first lights would be lost if they were sent before its port had settled.
        if self.ready and now - self._opened > _SETTLING_SECONDS and (sends := self.hub.tick(now)):
            self._wires.to_ports.put(Send(sends))

    def _hear(self, port: str, message: bytes, time: float) -> None:
        status = message[0]
        if status >= CLOCK or status == SONG_POSITION:
            if port == self._ports["clock_in"]:
                self.on_clock(message, time)
            return
        whole = len(message) == 3 and max(message[1:]) < 128
        is_keys, kind = whole and port == self._ports["keys"], status & 0xF0
        # A key that is down must be let go, even if its note has been learnt since.
        if is_keys and message[1] in self._down and (kind == 0x80 or (kind == 0x90 and not message[2])):
            self._down.remove(message[1])
            self.on_key(message[1], 0)
        elif self.hub.hear(port, message, time) is not None:
            return
        elif kind == 0xC0 and len(message) == 2:
            self.on_step(Step("entry", message[1] + 1))
        elif is_keys and kind == 0x90 and message[2]:
            self._down.add(message[1])
            self.on_key(message[1], message[2])
        elif is_keys and kind == 0xB0 and message[1] == _SUSTAIN:
            self.on_step(Step("keys.sustain", message[2] >= 64))

    def _see(self, report: PortReport, now: float) -> None:
        before, self._report, self._opened = self._report, report, now
        if before and before.opening != report.opening:
            self.hub.see_ports((), ())
            self._wanted = None
            self._let_go()
        self.hub.see_ports(report.inputs, report.outputs)
        if not report.has_midi and (before is None or before.has_midi):
            self._notify("There is no MIDI system, so no controller; the mouse and keys do everything.")
        elif before is None and not self.hub.connections:
            self._notify("No controller is connected; the mouse and keys do everything.")
        failed_before = before.failed if before else ()
        for device in sorted({*map(device_name, report.failed)} - {*map(device_name, failed_before)}):
            sharing = "" if report.has_virtual else ", or share it through loopMIDI"
            remedy = f"close the program that is using it{sharing}"
            self._notify(f"The MIDI port {quote(device)} will not open; {remedy}.")
        reopened = {port for port, _ in report.reopenings - before.reopenings} if before else set()
        self.hub.relight(reopened | ({*failed_before} - {*report.failed}))
        keys = self._ports["keys"]
        self._ports = {role: self._find(role, report) for role in _FLAGS}
        if keys != self._ports["keys"] or keys in reopened:
            self._let_go()
        listener = (
            report.opening,
            report.wanted and (report.wanted.midi_out, report.wanted.clock_out),
            report.failed,
            report.reopenings,
        )
        if listener != self._listener:
            self._listener = listener
            self.on_new_listener()

    def _find(self, role: str, report: PortReport) -> str | None:
        asked, sends = getattr(self._plan, role), role.endswith("_out")
        if asked is None:
            return None
        if asked.casefold() == "virtual":
            if report.has_virtual:
                return virtual(role.replace("_", " "))
            self._miss(role, f"Windows has no virtual MIDI ports; {_LOOPMIDI}.")
            return None
        names = report.outputs if sends else report.inputs
        found = matching(asked, names, report.numbered)
        if self._ports[role] in found:
            return self._ports[role]
        if found:
            self._missing.discard(role)
            if len(found) > 1:
                self._notify(f"{_FLAGS[role]}: {len(found)} ports match; using {quote(found[0])}.")
            return found[0]
        if not report.has_midi:
            self._missing.add(role)
            return virtual(asked) if sends else None
        stands_in = sends and report.has_virtual
        meanwhile = "; until then a virtual port has that name" if stands_in else ""
        remedy = suggest(asked, names, f"it connects when it is plugged in{meanwhile}.")
        if not report.has_virtual:
            remedy += f" For another program, {_LOOPMIDI}."
        self._miss(role, f"no MIDI port is called {quote(asked)}; {remedy}")
        return virtual(asked) if stands_in else None

    def _miss(self, role: str, why: str) -> None:
        if role not in self._missing:
            self._missing.add(role)
            self._notify(f"{_FLAGS[role]}: {why}")

    def _let_go(self) -> None:
        """The keyboard has gone, and will never say that its keys are up."""
        if self._plan.keys:
            self.on_step(Step("keys.sustain", False))
        while self._down:
            self.on_key(self._down.pop(), 0)
