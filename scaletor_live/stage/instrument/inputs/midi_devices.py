"""Which MIDI ports the instrument wants, as the rig changes and devices come and go."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from scaletor_controllers.devices import devices_of, ports_of, spelt_out
from scaletor_controllers.hub import Hub
from scaletor_controllers.port_names import device_name, is_own, matching, virtual
from scaletor_controllers.profile import Profile

from ....controls.control import Control
from ....controls.declared.rig import (
    CLOCK_IN,
    CLOCK_OUT,
    CLOCK_PROGRAMS,
    LEFT_ALONE,
    MAIN_PORT,
    MIDI_HEAT,
    MIDI_KEYS,
    MIDI_ON_SHARE,
    MIDI_OUT,
    MIDI_PROGRAMS,
    MIDI_TUNING,
    RECONNECT,
    keyboards_in,
)
from ....controls.handling import handles
from ....controls.midi_kinds import controller_in
from ....controls.values import Values
from ....errors import quote, suggest
from ....library import layouts
from ....music.voices import VOICES
from ....session.rig_state import ACTIVE_SECONDS, Lamp, RigPart, RigState
from ....session.sender import Sender
from ....session.show import Show
from ....wires import Wires
from ...launch import names_port
from ...port_messages import PortReport, Reconnect, Routing, Send, WantedPorts
from ..jobs import attempt
from .learning import Learning
from .surface_targets import SurfaceTargets


class PortUse(NamedTuple):
    """What a port is asked for."""

    control: Control[str]
    lamp: RigPart
    title: str
    virtual_name: str
    sends: bool
    number: int = 1  # of a further keyboard


KEYS = PortUse(MIDI_KEYS, RigPart.KEYS, RigPart.KEYS.value, "keys", sends=False)
NOTES_OUT = PortUse(MIDI_OUT, RigPart.MIDI_OUT, RigPart.MIDI_OUT.value, "midi out", sends=True)
CLOCK_FROM = PortUse(CLOCK_IN, RigPart.CLOCK_IN, RigPart.CLOCK_IN.value, "clock in", sends=False)
CLOCK_TO = PortUse(CLOCK_OUT, RigPart.CLOCK_OUT, RigPart.CLOCK_OUT.value, "clock out", sends=True)
_VOICE_PORTS = {PortUse(v.port, RigPart.MIDI_OUT, v.title, v.name, sends=True): v.name for v in VOICES}
_OPENING_SECONDS = 0.05
_ALSA_NUMBERS = re.compile(r" [0-9]+:[0-9]+$")
_NOT_KEYS = re.compile(
    r"through|\b(daw|mcu|hui|alv|din|thru)\b|midiin[2-9]|incontrol|transport|^system:|iac driver|loopmidi",
    re.IGNORECASE,
)
_LOOPMIDI = "make a port with loopMIDI and give its name"
_TAKE_BACK = "you can take it back under Controllers"


class MidiDevices:
    def __init__(self, show: Show, wires: Wires, chosen: tuple[tuple[str, Profile], ...]) -> None:
        self._wires, self._notify = wires, show.around.notify
        targets = SurfaceTargets(show, partial(attempt, show))
        profiles = [*(profile for _, profile in chosen), *layouts.load_profiles(self._notify)]
        self.hub = Hub(targets, profiles, self._notify, chosen)
        self.learning = Learning(self.hub, targets, show.around)
        self.used_at: dict[str | PortUse, float] = {}  # also by a surface's port
        self.ports: dict[PortUse, str | None] = {}
        # Each changes when its port has been opened afresh, or is another.
        self.keyboards: dict[str, object] = {}
        self.listener: tuple[object, ...] = ()
        self.takes_clocks_programs, self._routing = True, Routing()
        self._asked: dict[PortUse, str] = {}
        self._resting: set[PortUse] = set()  # asked for, but of no use to what is playing
        self._wants_keys = True
        self._report: PortReport | None = None
        self._wanted: WantedPorts | None = None
        self._missing: dict[PortUse, str] = {}  # each with its remedy
        self._opened = 0.0
        self._left_alone: tuple[str, ...] = ()
        self._shut: set[str] = set()  # the ports of those devices
        self._devices: dict[str, str] = {}  # by port

    @property
    def ready(self) -> bool:
        """Whether the ports process has opened all that it has been asked to."""
        return self._report is not None and (not self._report.has_midi or self._report.wanted == self._wanted)

    @property
    def listens(self) -> bool:
        return bool(self._wanted and self._wanted.inputs)

    def describe(self, state: RigState, now: float) -> None:
        surfaces = {port: connection.surface for port, connection in self.hub.connections.items()}
        known = {port for port, each in surfaces.items() if each.profile.key and not each.profile.has_keys}
        state.surfaces = [each.layout._replace(device=self._devices[port]) for port, each in surfaces.items()]
        state.learnt, state.learning = (
            self.learning.listed(),
            self.hub.lesson.target if self.hub.lesson else None,
        )
        for surface in surfaces.values():
            state.holders |= surface.holders()
        state.lamps |= {use.lamp: self._lamp(use, now) for use in (KEYS, NOTES_OUT, CLOCK_FROM, CLOCK_TO)}
        state.lamps[RigPart.SURFACE] = Lamp(
            ", ".join(f"{surface.profile.name}: {surface.page_title}" for surface in surfaces.values())
            or "None",
            bool(surfaces) or None,
            is_active=any(self._is_active(port, now) for port in surfaces),
        )
        if report := self._report:
            inputs, outputs = self._usable(report.inputs), self._usable(report.outputs)
            state.inputs, state.outputs = _choices(inputs), _choices(outputs)
            state.has_virtual_ports = report.has_midi and report.has_virtual
            if self._wants_keys and KEYS not in self._asked:
                state.keyboard_on_offer = _likeliest_keyboard(inputs, {*known, self.ports.get(CLOCK_FROM)})

    def _usable(self, ports: Sequence[str]) -> tuple[str, ...]:
        return tuple(port for port in ports if port not in self._shut)

    def _lamp(self, use: PortUse, now: float) -> Lamp:
        own = [each for each in self._asked if each.lamp is use.lamp]
        used, use = use, next((each for each in own if each in self._missing), use)
        asked, port = self._asked.get(use), self.ports.get(use)
        if asked is None:
            return Lamp("Resting while a take plays" if use in self._resting else "Off")
        if use in self._missing or port is None:
            return Lamp(f"Waiting for {asked}", False, self._missing.get(use, ""))
        if self._report and port in self._report.failed:
            return Lamp(f"{asked} will not open", False, "Close the program that is using it.")
        return Lamp(
            _ALSA_NUMBERS.sub("", port) + f" and {len(own) - 1} more" * (len(own) > 1),
            True,
            is_active=self._is_active(used, now),
        )

    def _is_active(self, name: str | PortUse, now: float) -> bool:
        return now - self.used_at.get(name, float("-inf")) < ACTIVE_SECONDS

    def follow(self, rig: Values, unused: Collection[Control]) -> None:
        asked = {use: rig[use.control] for use in (NOTES_OUT, CLOCK_TO, CLOCK_FROM)}
        if names_port(rig[MIDI_OUT]):
            asked |= {
                use: rig[use.control] for use in _VOICE_PORTS if rig[use.control].casefold() != MAIN_PORT
            }
        for number, name in enumerate(keyboards_in(rig[MIDI_KEYS]), 1):
            asked[
                KEYS if number == 1 else KEYS._replace(number=number, virtual_name=f"midi.keys {number}")
            ] = name
        asked = {use: name for use, name in asked.items() if names_port(name)}
        self._resting, self._wants_keys = (
            {use for use in asked if use.control in unused},
            MIDI_KEYS not in unused,
        )
        before, self._asked = (
            self._asked,
            {use: name for use, name in asked.items() if use not in self._resting},
        )
        channels = tuple((voice.name, rig[voice.midi_channel] - 1) for voice in VOICES)
        heat, on_share = controller_in(rig[MIDI_HEAT]), controller_in(rig[MIDI_ON_SHARE])
        self._routing = Routing(channels, (), rig[MIDI_TUNING], rig[MIDI_PROGRAMS], heat, on_share)
        self.takes_clocks_programs = rig[CLOCK_PROGRAMS]
        for use in {*before, *self._asked}:
            if before.get(use) != self._asked.get(use):
                self.ports.pop(use, None)
                self._missing.pop(use, None)
        left_before, self._left_alone = self._left_alone, rig[LEFT_ALONE]
        if self._report and self._left_alone != left_before:
            self._see_devices(self._report)
        if self._report and (self._asked != before or self._left_alone != left_before):
            self._choose_ports(self._report)

    def tend(self, now: float) -> None:
        if report := self._wires.port_report.fresh():
            self._see(report, now)
        if self._report is None:
            return
        chosen = {use: port for use, port in self.ports.items() if port}
        sent_to = {port for use, port in chosen.items() if use.sends}
        heard_on = {port for use, port in chosen.items() if not use.sends}
        own = tuple((voice, chosen[use]) for use, voice in _VOICE_PORTS.items() if use in chosen)
        wanted = WantedPorts(
            frozenset(self.hub.wanted_inputs | heard_on),
            frozenset(self.hub.wanted_outputs | sent_to),
            chosen.get(NOTES_OUT),
            chosen.get(CLOCK_TO),
            self._routing._replace(ports=own),
        )
        if wanted != self._wanted and self._wires.to_ports.put(wanted):
            self._wanted = wanted
        # A surface's first lights would be lost if they were sent before its port was ready.
        if self.ready and now - self._opened > _OPENING_SECONDS and (sends := self.hub.tick(now)):
            goodbyes = self.hub.goodbyes
            self._wires.to_ports.put(Send(sends, tuple((port, goodbyes[port]) for port in dict(sends))))

    @handles(RECONNECT)
    def _reconnect(self, _: None, sender: Sender) -> None:
        self._wires.to_ports.put(Reconnect())

    def _see(self, report: PortReport, now: float) -> None:
        before, self._report = self._report, report
        if before and before._replace(goodbyes=report.goodbyes) == report:
            return
        self._opened = now
        if before and before.opening != report.opening:
            self.hub.see_ports((), ())
            self._wanted = None
        self._see_devices(report)
        if not report.has_midi and (before is None or before.has_midi):
            self._notify("There is no MIDI system, so no controller; the mouse and keys do everything.")
        elif before is None and not (self.hub.connections or self._shut):
            self._notify("No controller is connected; the mouse and keys do everything.")
        failed_before = before.failed if before else ()
        for device in sorted({*map(device_name, report.failed)} - {*map(device_name, failed_before)}):
            sharing = "" if report.has_virtual else ", or share it through loopMIDI"
            remedy = f"close the program that is using it{sharing}"
            self._notify(f"The MIDI port {quote(device)} will not open; {remedy}.")
        reopened = {port for port, _ in report.reopenings - before.reopenings} if before else set()
        self.hub.relight(reopened | ({*failed_before} - {*report.failed}))
        self._choose_ports(report)

    def _see_devices(self, report: PortReport) -> None:
        ports, told_of = (*report.inputs, *report.outputs), {self._devices[port] for port in self._shut}
        self._devices = devices_of(ports, report.numbered)
        self._shut = ports_of(self._left_alone, ports, report.numbered)
        for device in sorted({self._devices[port] for port in self._shut} - told_of):
            self._notify(f"{device} is left alone; {_TAKE_BACK}.")
        self.hub.see_ports(report.inputs, report.outputs, self._shut)

    def _choose_ports(self, report: PortReport) -> None:
        self.ports = {use: self._find(use, report) for use in self._asked}
        keys = (port for use, port in self.ports.items() if port and use.control == MIDI_KEYS)
        self.keyboards = {port: (report.opening, dict(report.reopenings).get(port)) for port in keys}
        sent_to = report.wanted and (report.wanted.midi_out, report.wanted.clock_out, report.wanted.routing)
        self.listener = report.opening, sent_to, report.failed, report.reopenings

    def _find(self, use: PortUse, report: PortReport) -> str | None:
        asked, sends = self._asked[use], use.sends
        if asked.casefold() == "virtual":
            if report.has_virtual:
                return virtual(use.virtual_name)
            self._miss(use, f"Windows has no virtual MIDI ports; {_LOOPMIDI}.")
            return None
        names = report.outputs if sends else report.inputs
        matches = matching(asked, names, report.numbered)
        found = [*self._usable(matches)]
        if use.control == MIDI_KEYS:
            found.sort(key=lambda name: not _may_be_keys(name))
        if self.ports.get(use) in found:
            return self.ports[use]
        if found:
            self._missing.pop(use, None)
            if len(found) > 1:
                self._notify(f"{use.title}: {len(found)} ports match; using {quote(found[0])}.")
            return found[0]
        if matches:
            self._missing[use] = f"{self._devices[matches[0]]} is left alone; {_TAKE_BACK}."
            return None
        if not report.has_midi:
            self._missing[use] = "This computer has no MIDI system."
            return virtual(asked) if sends else None
        stands_in = sends and report.has_virtual
        meanwhile = "; until then a virtual port has that name" if stands_in else ""
        remedy = suggest(asked, names, f"it connects when it is plugged in{meanwhile}.")
        if not report.has_virtual:
            remedy += f" For another program, {_LOOPMIDI}."
        self._miss(use, f"no MIDI port is called {quote(asked)}; {remedy}")
        return virtual(asked) if stands_in else None

    def _miss(self, use: PortUse, why: str) -> None:
        if use not in self._missing:
            self._notify(f"{use.title}: {why}")
        self._missing[use] = why[0].upper() + why[1:]


@lru_cache(maxsize=4)
def _choices(ports: tuple[str, ...]) -> tuple[str, ...]:
    """Without ALSA's numbers, which change from day to day, unless only they tell two ports apart."""
    plain = {port: _ALSA_NUMBERS.sub("", port) for port in ports if not is_own(port)}
    return tuple(name if [*plain.values()].count(name) == 1 else port for port, name in plain.items())


@lru_cache(maxsize=256)
def _may_be_keys(port: str) -> bool:
    return not _NOT_KEYS.search(spelt_out(port))


def _likeliest_keyboard(ports: tuple[str, ...], taken: Collection[str | None]) -> str:
    named = zip((port for port in ports if not is_own(port)), _choices(ports), strict=True)
    return next((name for port, name in named if port not in taken and _may_be_keys(port)), "")
