"""Which MIDI ports the instrument wants, as the rig changes and devices come and go."""

from functools import partial

from scaletor_controllers.hub import Hub
from scaletor_controllers.learn import Lesson
from scaletor_controllers.port_names import device_name, matching, virtual
from scaletor_controllers.profile import Profile

from ...errors import UserError, quote, suggest
from ...library import layouts
from ...library.rig_file import Rig
from ...session.sender import LOCAL
from ...session.session import Actions, Session
from ...session.snapshot import Lamp
from ...wires import Wires
from ..launch import names_port
from ..port_messages import PortReport, Reconnect, Send, WantedPorts
from .desk import SessionDesk
from .jobs import attempt

_FLAGS = {
    "midi.keys": "--keys",
    "midi.out": "--midi-out",
    "clock.in": "--clock-in",
    "clock.out": "--clock-out",
}
_VIRTUAL_NAMES = {
    "midi.keys": "keys",
    "midi.out": "midi out",
    "clock.in": "clock in",
    "clock.out": "clock out",
}
_SENDING = "midi.out", "clock.out"
_SETTLING_SECONDS = 0.05
_LOOPMIDI = "make a port with loopMIDI and give its name"


class MidiDevices:
    def __init__(self, session: Session, wires: Wires, chosen: tuple[tuple[str, Profile], ...]) -> None:
        self._session, self._wires, self._notify = session, wires, session.notify
        self._desk = SessionDesk(session, attempt)
        profiles = [*(profile for _, profile in chosen), *layouts.load_profiles(self._notify)]
        self.hub = Hub(self._desk, profiles, self._notify, chosen)
        self.hub.bindings = layouts.load_learnt(self._notify)
        self.hub.on_learnt = self._keep_learnt
        self.ports: dict[str, str | None] = dict.fromkeys(_FLAGS)  # by the address that asks for each
        # Each changes when its port has been opened afresh, or is another.
        self.keyboard: tuple[object, ...] = ()
        self.listener: tuple[object, ...] = ()
        self._asked: dict[str, str] = {}
        self._report: PortReport | None = None
        self._wanted: WantedPorts | None = None
        self._missing: set[str] = set()
        self._opened = 0.0

    @property
    def actions(self) -> Actions:
        return {
            "learn": lambda target, _: self._learn(target),
            "unlearn": lambda *_: self._unlearn(),
            "reconnect": lambda *_: self._reconnect(),
        }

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

    def follow(self, rig: Rig) -> None:
        """A take plays as it was recorded, so it has no use for keys or a clock."""
        roles = _FLAGS if self._session.is_live else _SENDING
        before, self._asked = self._asked, {role: rig[role] for role in roles if names_port(rig[role])}
        for role in _FLAGS:
            if before.get(role) != self._asked.get(role):
                self.ports[role] = None
                self._missing.discard(role)
        if self._report and self._asked != before:
            self._choose_ports(self._report)

    def tend(self, now: float) -> None:
        if report := self._wires.port_report.fresh():
            self._see(report, now)
        if self._report is None:
            return
        keys, midi_out, clock_in, clock_out = self.ports.values()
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

    def _learn(self, target: str | None) -> None:
        if target:
            layouts.check_target(target)
            self._notify(f"Learning {target}: move a fader, turn a knob to the right, or press a pad.")
        self.hub.lesson = Lesson(target, self._desk.wants_button(target)) if target else None

    def _unlearn(self) -> None:
        forgotten = self.hub.unlearn()
        if forgotten is None:
            raise UserError("nothing has been learnt, so there is nothing to take back")
        self._notify(f"Forgot {forgotten.element.source} of {forgotten.device}.")

    def _reconnect(self) -> None:
        self._wires.to_ports.put(Reconnect())

    def _keep_learnt(self) -> None:
        self._session.jobs.run(partial(layouts.save_learnt, [*self.hub.bindings]), lambda _: None, LOCAL)

    def _see(self, report: PortReport, now: float) -> None:
        before, self._report, self._opened = self._report, report, now
        if before and before.opening != report.opening:
            self.hub.see_ports((), ())
            self._wanted = None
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
        self._choose_ports(report)

    def _choose_ports(self, report: PortReport) -> None:
        self.ports = {role: self._find(role, report) for role in _FLAGS}
        keys, wanted = self.ports["midi.keys"], report.wanted
        self.keyboard = keys, report.opening, dict(report.reopenings).get(keys or "")
        sent_to = wanted and (wanted.midi_out, wanted.clock_out)
        self.listener = report.opening, sent_to, report.failed, report.reopenings

    def _find(self, role: str, report: PortReport) -> str | None:
        asked, sends = self._asked.get(role), role in _SENDING
        if asked is None:
            return None
        if asked.casefold() == "virtual":
            if report.has_virtual:
                return virtual(_VIRTUAL_NAMES[role])
            self._miss(role, f"Windows has no virtual MIDI ports; {_LOOPMIDI}.")
            return None
        names = report.outputs if sends else report.inputs
        found = matching(asked, names, report.numbered)
        if self.ports[role] in found:
            return self.ports[role]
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
