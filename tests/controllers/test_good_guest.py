"""Controllers are handed back, and can be left alone: the instrument and the ports process together."""

import copy
import os
from types import SimpleNamespace

import pytest

from scaletor_controllers.feedback import BYTES_A_SECOND
from scaletor_controllers.ports import Ports
from scaletor_controllers.systems import rtmidi_system
from scaletor_live.errors import UserError
from scaletor_live.library import layouts
from scaletor_live.library.rig_file import load_rig, save_rig
from scaletor_live.session.rig_state import RigPart
from scaletor_live.stage import soundcheck
from scaletor_live.stage.ports import process as port_process
from tests.controllers import gear, test_systems
from tests.controllers.gear import Firmware, NanoKontrol, model_of
from tests.controllers.stand_ins import Alsa, CoreMidi, WinMM
from tests.controllers.test_systems import Stage
from tests.support import do

install = test_systems.install
NAMINGS = {WinMM: gear.on_windows, CoreMidi: gear.on_macos, Alsa: gear.on_alsa}
on_each = pytest.mark.parametrize("kind", NAMINGS)


def on_and_off(setting, pattern, on, off):
    return {pattern.format(on): (setting, True), pattern.format(off): (setting, False)}


DAW_MODE = on_and_off("DAW mode", "9F 0C {}", "7F", "00")
LAYOUTS = dict.fromkeys(["B6 1E 01", "B6 1E 02", "B6 1D 02", "B6 1F 01"], ("a layout within DAW mode", False))
RINGS = {f"B0 {number:02X} 01": ("the usual style", False) for number in (*range(24, 32), *range(56, 64))}
FIRMWARES = {
    "APC MINI": {},
    "APC mini mk2": {},
    "APC40 mkII": RINGS | on_and_off("host's mode", "F0 47 7F 29 60 00 04 {} 01 00 00 F7", "42", "40"),
    "Launch Control XL": on_and_off("factory template", "F0 00 20 29 02 11 77 {} F7", "08", "00"),
    "LCXL3 1": DAW_MODE | LAYOUTS | on_and_off("DAW mode", "F0 00 20 29 02 15 02 {} F7", "7F", "00"),
    "Launchkey Mini MK3": DAW_MODE,
    "Launchkey MK4 49": DAW_MODE | LAYOUTS,
    "Launchpad Mini MK3": on_and_off("programmer mode", "F0 00 20 29 02 0D 0E {} F7", "01", "00"),
    "Launchpad X": on_and_off("programmer mode", "F0 00 20 29 02 0C 0E {} F7", "01", "00"),
    "MIDI Mix": {},
    "X-Touch": {},
    "X-Touch-Ext": {},
    "X-TOUCH MINI": {},
}


@pytest.fixture(autouse=True)
def no_sequencer(monkeypatch):
    quiet = SimpleNamespace(since_last_asked=tuple, close=tuple)
    monkeypatch.setattr(rtmidi_system, "Departures", lambda: quiet)


class Plugged:
    """A model with all its ports."""

    def __init__(self, system, product, socket=0, first=False):
        model, self._system = model_of(product), system
        names = zip(*NAMINGS[type(system)](model, socket), strict=True)
        self.ports = [system.plug(*pair, first=first) for pair in names]
        self.surface = surface = self.ports[model.surface]
        if product == "nanoKONTROL2":
            self.firmware = NanoKontrol(surface.send)
        else:
            self.firmware = Firmware(FIRMWARES.get(product, {}), dark=12 * (product == "Launch Control XL"))
        surface.destination.deliver = lambda message: (
            surface.heard.append(message),
            self.firmware.obey(message),
        )
        self.ends = [end for port in self.ports for end in (port.source, port.destination)]

    @property
    def is_held(self):
        return any(end.clients for end in self.ends)

    @property
    def was_touched(self):
        return any(end.openings for end in self.ends) or any(port.heard for port in self.ports)

    def unplug(self):
        for port in self.ports:
            self._system.unplug(port)


class Night(Stage):
    def __init__(self, monkeypatch, **flags):
        super().__init__(**flags)
        self._monkeypatch, self.values = monkeypatch, self.session.around.rig
        for flag, value in flags.items():
            self.values.values[test_systems.flag_address(flag)] = value
        monkeypatch.setattr(port_process, "time", SimpleNamespace(sleep=self._sleep))

    def _sleep(self, seconds):
        self.time += seconds

    def leave_alone(self, names):
        do(self.show, f"midi.left_alone={names}")
        self.rig.follow(self.values, ())
        self.wait()

    def restart_ports(self, system):
        """The system closes the ports of a process that dies."""
        for end in (*system.sources, *system.destinations):
            end.clients.clear()
        self._monkeypatch.setattr(port_process, "os", SimpleNamespace(getpid=lambda: os.getpid() + 1))
        wires = copy.copy(self.wires)
        wires.port_report = copy.copy(wires.port_report)
        wires.to_ports.clear()
        self.board = port_process.Switchboard(Ports(clock=wires.now), wires)

    @property
    def owed(self):
        return copy.copy(self.wires.port_report).fresh().goodbyes


@pytest.fixture
def night(monkeypatch):
    return lambda **flags: Night(monkeypatch, **flags)


def test_every_controller_is_as_it_was_after_a_quit(install, night):
    mac = install(CoreMidi)
    devices = {product: Plugged(mac, product) for product in FIRMWARES}
    stage = night()
    assert all(device.firmware.state for device in devices.values())
    began = stage.time
    stage.board.close()
    assert not {product: each.firmware.state for product, each in devices.items() if each.firmware.state}
    assert stage.time - began < 0.5 and not stage.owed  # the launcher waits a second


def test_every_hello_that_changes_a_mode_has_its_stand_in():
    greeted = {profile.key for profile in layouts.load_profiles(pytest.fail) if profile.hello}
    assert greeted - {model_of(product).profile for product in FIRMWARES} == {
        "nanokontrol2",
        "x-touch-compact",
    }


def test_a_compact_goes_dark_and_its_faders_stay(install, night):
    device, compact = install(CoreMidi).plug("X-TOUCH COMPACT"), gear.CompactOnItsGlobalChannel()
    device.destination.deliver = compact.obey
    stage = night()
    faders = dict(compact.faders)
    assert compact.lights and any(compact.rings.values())
    stage.board.close()
    assert (compact.lights, set(compact.rings.values()), compact.faders) == (set(), {0}, faders)


@pytest.mark.parametrize("meanwhile", ["nothing", "reconnect", "the ports die", "another mode"])
@pytest.mark.parametrize("lights", [b"\0", b"\1"])
def test_a_nanokontrol2_gets_its_own_scene_back(install, night, meanwhile, lights):
    nano = Plugged(mac := install(CoreMidi), "nanoKONTROL2")
    found = nano.firmware.scene = NanoKontrol.SCENE[:16] + lights + NanoKontrol.SCENE[17:]
    stage = night()
    if meanwhile == "reconnect":
        do(stage.show, "reconnect")
    elif meanwhile == "the ports die":
        stage.restart_ports(mac)
    stage.wait()
    assert nano.firmware.scene[16] == 1
    if meanwhile == "another mode":
        stage.after(nano.surface, "E00040")
    else:
        stage.board.close()
    assert nano.firmware.scene == found


def test_a_change_of_mode_says_goodbye_before_the_new_lights(install, night):
    mini = Plugged(install(CoreMidi), "X-TOUCH MINI")
    stage = night()
    mini.surface.heard.clear()
    stage.after(mini.surface, "E80040")
    channels = [message[0] & 15 for message in mini.surface.heard]
    assert channels == sorted(channels, reverse=True) and set(channels) == {10, 0}
    assert {address[0] & 15 for address in mini.firmware.state} == {0}


@pytest.mark.parametrize(
    "dead", [{"instrument"}, {"ports"}, {"instrument", "ports"}], ids=["instrument", "ports", "both"]
)
def test_a_controller_is_handed_back_whichever_process_has_died(install, night, dead):
    windows = install(WinMM)
    pads = Plugged(windows, "Launchpad X")
    stage = night()
    assert stage.owed and pads.firmware.state["programmer mode"]
    stage.wires.flags.restarts += "instrument" in dead
    if "ports" in dead:
        windows.plug("Minilogue", first=True)  # so that its name ends in another place
        stage.restart_ports(windows)
    stage.board.close()
    assert (pads.firmware.state, stage.owed, pads.is_held) == ({}, (), False)


def test_a_controller_does_not_stay_lit_for_an_instrument_that_has_died(install, night):
    pads = Plugged(install(CoreMidi), "Launchpad X")
    stage = night()
    stage.wires.flags.restarts += 1
    for _ in range(50):
        stage.time += 0.01
        stage.board.turn()
    assert (pads.firmware.state, stage.owed) == ({}, ())


def test_a_goodbye_is_no_faster_than_a_cable(install, night):
    desk = Plugged(install(CoreMidi), "X-Touch")
    stage, sizes = night(), []
    do(stage.show, "midi.left_alone=X-Touch")
    stage.rig.follow(stage.values, ())
    for _ in range(6):
        desk.surface.heard.clear()
        stage.wait(0.1)
        sizes.append(sum(map(len, desk.surface.heard)))
    assert sum(sizes) > 400 and max(sizes) < 0.1 * BYTES_A_SECOND + 140


@on_each
@pytest.mark.parametrize("product", ["Launchkey MK4 49", "Launch Control XL"])
def test_a_controller_is_left_alone_for_good_and_taken_back(install, night, kind, product):
    system = install(kind)
    device, other = Plugged(system, product), Plugged(system, "MIDI Mix")
    stage = night(keys=device.ports[0].source.name)
    assert [layout.device for layout in stage.state().surfaces] == [product, "MIDI Mix"]
    stage.leave_alone(product)
    assert (device.firmware.state, device.is_held, stage.notices("unplugged")) == ({}, False, [])
    assert "left alone" in stage.lamps()[RigPart.KEYS][2] and other.firmware.state
    save_rig(stage.values.unsaved, pytest.fail)
    stage.board.close()

    device.unplug()
    device = Plugged(system, product, socket=1)
    left_alone = load_rig(pytest.fail)["midi.left_alone"]
    uses = dict.fromkeys(["keys", "midi_out", "clock_in", "clock_out"], product)
    stage = night(midi_left_alone=left_alone, **uses)
    do(stage.show, "learn=beta")
    stage.play(60)
    do(stage.show, "reconnect")
    stage.wait()
    state = stage.state()
    assert not device.was_touched and len(stage.notices("is left alone")) == 1
    assert not [port for port in (*state.inputs, *state.outputs) if "Launch" in port]

    device.unplug()
    stage.wait()
    device = Plugged(system, product)
    stage.wait()
    assert not device.was_touched
    stage.leave_alone("none")
    assert device.firmware.state and stage.lamps()[RigPart.KEYS][1]


def test_a_controller_that_is_taken_back_in_the_middle_of_its_goodbye_shows_everything(install, night):
    desk = Plugged(install(WinMM), "X-Touch")
    stage = night()
    shown = dict(desk.firmware.state)
    do(stage.show, "midi.left_alone=X-Touch")
    stage.rig.follow(stage.values, ())
    stage.wait(0.09)
    assert desk.firmware.state not in (shown, {})
    stage.leave_alone("none")
    assert desk.firmware.state == shown


def test_the_keys_of_a_launchkey_are_offered_though_alsa_gives_both_ports_one_name(install, night):
    keys = Plugged(install(Alsa), "Launchkey MK4 49").ports[0]
    stage = night(keys=night().state().keyboard_on_offer)
    stage.after(keys, "903C40")
    assert stage.keys == [(60, 64)]


def test_a_profile_with_a_hello_of_its_own_inherits_no_goodbye(tmp_path):
    def goodbye(lines):
        (tmp_path / "mine.toml").write_text(f'version = 1\nlike = "launchkey-mk3"\n{lines}')
        return layouts.load_profile(str(tmp_path / "mine.toml")).goodbye

    assert [goodbye(""), goodbye("hello = []"), goodbye('goodbye = "B0 00 00"')] == [
        (b"\x9f\x0c\0",),
        (),
        (b"\xb0\0\0",),
    ]
    for wrong in ('goodbye = ["bye"]', f"goodbye = {['B0 00 00'] * 65}"):
        with pytest.raises(UserError, match="goodbye"):
            goodbye(wrong)


def test_the_soundcheck_is_a_good_guest_too(install):
    windows = install(WinMM)
    left, used = Plugged(windows, "Launchkey MK4 49"), Plugged(windows, "Launchpad X")
    save_rig({"midi.left_alone": ("Launchkey MK4 49",)}, pytest.fail)
    lines = soundcheck.watch_messages("auto", None)
    next(line for line in lines if "is connected" in line)
    assert used.firmware.state["programmer mode"]
    lines.close()
    assert (used.firmware.state, left.was_touched) == ({}, False)
