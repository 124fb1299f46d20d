"""Which MIDI ports the instrument wants, as the rig changes and devices come and go."""

import re
from collections.abc import Sequence
from functools import lru_cache

from scaletor_controllers.hub import Hub
from scaletor_controllers.port_names import device_name, is_own, matching, virtual
from scaletor_controllers.profile import Profile

from ...errors import quote, suggest
from ...library import layouts
from ...library.rig_file import Rig
from ...music.declarations import MAIN_PORT, NO_PORT, keyboards_in
from ...music.voices import VOICES
from ...session.rig_state import ACTIVE_SECONDS, Lamp, Part, RigState
from ...session.session import Actions, Session
from ...wires import Wires
from ..launch import names_port
from ..port_messages import PortReport, Reconnect, Routing, Send, WantedPorts
from .desk import SessionDesk
from .jobs import attempt
from .learning import Learning

_PARTS = {
    "midi.keys": Part.KEYS,
    "midi.out": Part.MIDI_OUT,
    "clock.in": Part.CLOCK_IN,
    "clock.out": Part.CLOCK_OUT,
}
_VIRTUAL_NAMES = {
    "midi.keys": "keys",
    "midi.out": "midi out",
    "clock.in": "clock in",
    "clock.out": "clock out",
}
_SENDING = "midi.out", "clock.out"
_VOICE_PORTS = {f"{voice.name}.port": voice.name for voice in VOICES}
_SETTLING_SECONDS = 0.05
_ALSA_NUMBERS = re.compile(r" [0-9]+:[0-9]+$")
_NOT_KEYS = re.compile(
    r"through|\b(daw|mcu|hui|alv|din|thru)\b|midiin[2-9]|incontrol|transport|^system:|iac driver|loopmidi",
    re.IGNORECASE,
)
_LOOPMIDI = "make a port with loopMIDI and give its name"


class MidiDevices:
    def __init__(self, session: Session, wires: Wires, chosen: tuple[tuple[str, Profile], ...]) -> None:
        self._session, self._wires, self._notify = session, wires, session.notify
        self._desk = SessionDesk(session, attempt)
        profiles = [*(profile for _, profile in chosen), *layouts.load_profiles(self._notify)]
        self.hub = Hub(self._desk, profiles, self._notify, chosen)
        self.learning = Learning(self.hub, self._desk)
        self.used_at: dict[str, float] = {}  # by a surface's port, or by the address that asks for a port
        self.ports: dict[str, str | None] = {}  # by role
        # Each changes when its port has been opened afresh, or is another.
        self.keyboards: dict[str, object] = {}
        self.listener: tuple[object, ...] = ()
        self.takes_clocks_programs, self._routing = True, Routing()
        self._asked: dict[str, str] = {}
        self._report: PortReport | None = None
        self._wanted: WantedPorts | None = None
        self._missing: dict[str, str] = {}  # each with its remedy
        self._opened = 0.0

    @property
    def actions(self) -> Actions:
        return self.learning.actions | {"reconnect": lambda *_: self._reconnect()}

    @property
    def ready(self) -> bool:
        """Whether the ports process has opened all that it has been asked to."""
        return self._report is not None and (not self._report.has_midi or self._report.wanted == self._wanted)

    @property
    def listens(self) -> bool:
        return bool(self._wanted and self._wanted.inputs)

    def attach(self, session: Session) -> None:
        self._session = self._desk.session = session

    def describe(self, state: RigState, now: float) -> None:
        surfaces = {port: connection.surface for port, connection in self.hub.connections.items()}
        known = {port for port, each in surfaces.items() if each.profile.key and not each.profile.has_keys}
        state.surfaces = [surface.layout for surface in surfaces.values()]
        state.learnt, state.learning = (
            self.learning.listed(),
            self.hub.lesson.target if self.hub.lesson else None,
        )
        for surface in surfaces.values():
            state.holders |= surface.holders()
        state.lamps |= {part: self._lamp(role, now) for role, part in _PARTS.items()}
        state.lamps[Part.SURFACE] = Lamp(
            ", ".join(f"{surface.profile.name}: {surface.page_title}" for surface in surfaces.values())
            or "None",
            bool(surfaces) or None,
            is_active=any(self._is_active(port, now) for port in surfaces),
        )
        if report := self._report:
            state.inputs, state.outputs = _choices(report.inputs), _choices(report.outputs)
            state.has_virtual_ports = report.has_midi and report.has_virtual
            if self._session.is_live and "midi.keys" not in self._asked:
                free = [
                    port for port in report.inputs if port not in known and port != self.ports.get("clock.in")
                ]
                state.keyboard_on_offer = _likeliest_keyboard(free)

    def _lamp(self, role: str, now: float) -> Lamp:
        own = [each for each in self._asked if _PARTS.get(each.split()[0], Part.MIDI_OUT) is _PARTS[role]]
        used, role = role, next((each for each in own if each in self._missing), role)
        asked, port = self._asked.get(role), self.ports.get(role)
        if asked is None:
            is_resting = names_port(self._session.instrument.console[role])
            return Lamp("Resting while a take plays" if is_resting else "Off")
        if role in self._missing or port is None:
            return Lamp(f"Waiting for {asked}", False, self._missing.get(role, ""))
        if self._report and port in self._report.failed:
            return Lamp(f"{asked} will not open", False, "Close the program that is using it.")
        return Lamp(
            _ALSA_NUMBERS.sub("", port) + f" and {len(own) - 1} more" * (len(own) > 1),
            True,
            is_active=self._is_active(used, now),
        )

    def _is_active(self, name: str, now: float) -> bool:
        return now - self.used_at.get(name, float("-inf")) < ACTIVE_SECONDS

    def follow(self, rig: Rig) -> None:
        """A role is the address that asks for a port, and for a further keyboard a number after it."""
        asked = {role: rig[role] for role in _SENDING}
        if names_port(rig["midi.out"]):
            asked |= {role: rig[role] for role in _VOICE_PORTS if rig[role].casefold() != MAIN_PORT}
        if self._session.is_live:  # a take plays as it was recorded, so it has no use for keys or a clock
            first, *further = keyboards_in(rig["midi.keys"]) or [NO_PORT]
            asked |= {"clock.in": rig["clock.in"], "midi.keys": first}
            asked |= {f"midi.keys {number}": name for number, name in enumerate(further, 2)}
        before, self._asked = self._asked, {role: name for role, name in asked.items() if names_port(name)}
        channels = tuple((voice.name, rig[f"{voice.name}.channel"] - 1) for voice in VOICES)
        self._routing = Routing(channels, (), rig["midi.tuning"])
        self.takes_clocks_programs = rig["clock.programs"]
        for role in {*before, *self._asked}:
            if before.get(role) != self._asked.get(role):
                self.ports.pop(role, None)
                self._missing.pop(role, None)
        if self._report and self._asked != before:
            self._choose_ports(self._report)

    def tend(self, now: float) -> None:
        if report := self._wires.port_report.fresh():
            self._see(report, now)
        if self._report is None:
            return
        chosen = {role: port for role, port in self.ports.items() if port}
        sent_to = {port for role, port in chosen.items() if _sends(role)}
        heard_on = {port for role, port in chosen.items() if not _sends(role)}
        own = tuple((voice, chosen[role]) for role, voice in _VOICE_PORTS.items() if role in chosen)
        wanted = WantedPorts(
            frozenset(self.hub.wanted_inputs | heard_on),
            frozenset(self.hub.wanted_outputs | sent_to),
            chosen.get("midi.out"),
            chosen.get("clock.out"),
            self._routing._replace(ports=own),
        )
        if wanted != self._wanted and self._wires.to_ports.put(wanted):
            self._wanted = wanted
        # A surface's first lights would be lost if they were sent before its port had settled.
        if self.ready and now - self._opened > _SETTLING_SECONDS and (sends := self.hub.tick(now)):
            self._wires.to_ports.put(Send(sends))

    def _reconnect(self) -> None:
        self._wires.to_ports.put(Reconnect())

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
        self.ports = {role: self._find(role, report) for role in self._asked}
        keys = (port for role, port in self.ports.items() if port and role.startswith("midi.keys"))
        self.keyboards = {port: (report.opening, dict(report.reopenings).get(port)) for port in keys}
        sent_to = report.wanted and (report.wanted.midi_out, report.wanted.clock_out, report.wanted.routing)
        self.listener = report.opening, sent_to, report.failed, report.reopenings

    def _find(self, role: str, report: PortReport) -> str | None:
        asked, sends = self._asked[role], _sends(role)
        if asked.casefold() == "virtual":
            if report.has_virtual:
                return virtual(_VIRTUAL_NAMES.get(role) or role.removesuffix(".port"))
            self._miss(role, f"Windows has no virtual MIDI ports; {_LOOPMIDI}.")
            return None
        names = report.outputs if sends else report.inputs
        found = matching(asked, names, report.numbered)
        if role.startswith("midi.keys"):
            found.sort(key=lambda name: bool(_NOT_KEYS.search(name)))
        if self.ports.get(role) in found:
            return self.ports[role]
        if found:
            self._missing.pop(role, None)
            if len(found) > 1:
                self._notify(f"{_title(role)}: {len(found)} ports match; using {quote(found[0])}.")
            return found[0]
        if not report.has_midi:
            self._missing[role] = "This computer has no MIDI system."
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
            self._missing[role] = why[0].upper() + why[1:]
            self._notify(f"{_title(role)}: {why}")


def _sends(role: str) -> bool:
    return role in _SENDING or role in _VOICE_PORTS


def _title(role: str) -> str:
    return _VOICE_PORTS[role].title() if role in _VOICE_PORTS else _PARTS[role.split()[0]].value


@lru_cache(maxsize=4)
def _choices(ports: tuple[str, ...]) -> tuple[str, ...]:
    """Without ALSA's numbers, which change from day to day, unless only they tell two ports apart."""
    plain = {port: _ALSA_NUMBERS.sub("", port) for port in ports if not is_own(port)}
    return tuple(name if [*plain.values()].count(name) == 1 else port for port, name in plain.items())


def _likeliest_keyboard(ports: Sequence[str]) -> str:
    return next((name for name in _choices(tuple(ports)) if not _NOT_KEYS.search(name)), "")
