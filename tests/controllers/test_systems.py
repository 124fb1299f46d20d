"""The instrument's MIDI and the ports process together, on stand-ins for Windows and macOS."""

import sys
from types import SimpleNamespace

import pytest

from scaletor_controllers import systems
from scaletor_controllers.ports import Ports
from scaletor_live.controls.handling import handlers_of
from scaletor_live.library import layouts
from scaletor_live.music.cues import Key
from scaletor_live.music.events import NoteOff, NoteOn
from scaletor_live.session.rig import Rig
from scaletor_live.session.rig_state import RigPart, RigState
from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.inputs.midi_devices import MidiDevices
from scaletor_live.stage.instrument.inputs.midi_input import MidiInput
from scaletor_live.stage.messages import Timed
from scaletor_live.stage.ports import process as port_process
from scaletor_live.wires import Wires
from tests.controllers.stand_ins import CoreMidi, WinMM
from tests.support import begun, do

BETA_DOWN, BETA_UP, NEXT_PAGE = "B00700", "B0077F", ("B03E7F", "B03E00")
on_both = pytest.mark.parametrize("kind", [WinMM, CoreMidi])


def flag_address(flag):
    return "midi.keys" if flag == "keys" else flag.replace("_", ".", 1)


class Stage:
    """Both ends of the wires take turns, in time that is handed to them."""

    def __init__(self, **flags):
        self.time, self.said, self.keys, self.others = 1.0, [], [], []
        self.session, self.wires = begun(notify=self.said.append), Wires()
        self.wires.now = lambda: self.time
        do(self.session, "takeover=jump")
        self.board = port_process.Switchboard(Ports(clock=self.wires.now), self.wires)
        self.show = Show(self.session)
        self.rig = MidiDevices(self.show, self.wires, ())
        self.rig.follow(Rig({flag_address(flag): port for flag, port in flags.items()}), ())
        self.show.handlers |= handlers_of(self.rig, self.rig.learning)
        self.input = MidiInput(self.wires, self.rig, self.said.append)
        self.wait()

    def wait(self, seconds=0.8):
        for _ in range(round(seconds * 100)):
            self.time += 0.01
            self.board.turn()
            self.show.tend()
            while (batch := self.input.take_batch()) is not None:
                self.keys += [heard[:2] for heard in batch if isinstance(heard, Key)]
                self.others += [heard for heard in batch if not isinstance(heard, Key)]
            self.rig.tend(self.time)

    def state(self):
        self.rig.describe(state := RigState(), self.time)
        return state

    def lamps(self):
        return {part: lamp[:3] for part, lamp in self.state().lamps.items()}

    def play(self, *pitches):
        for pitch in pitches:
            for event in (NoteOn(0, 0, "arp", pitch, 64), NoteOff(0, 0, "arp", pitch)):
                self.wires.to_ports.put(Timed([(0.0, event)]))
                self.wait(0.05)

    def after(self, device, *messages, read="beta"):
        device.send(*messages)
        self.wait()
        return self.show.read(read)

    def notices(self, words):
        return [notice for notice in self.said if words in notice]


@pytest.fixture
def install(monkeypatch):
    def install(kind):
        monkeypatch.setitem(sys.modules, "rtmidi", system := kind())
        monkeypatch.setattr(systems, "sys", SimpleNamespace(platform=system.platform))
        monkeypatch.setattr(port_process, "_SETTLING_SECONDS", 0)
        return system

    return install


@pytest.mark.parametrize("flag", ["keys", "midi_out", "clock_in", "clock_out"])
@pytest.mark.parametrize("asked", ["virtual", "Minilogue"])
def test_a_port_that_windows_cannot_give_costs_one_notice(install, flag, asked):
    windows = install(WinMM)
    surface = windows.plug("nanoKONTROL2")
    stage = Stage(**{flag: asked})
    windows.plug("Pads")
    stage.play(60)
    assert stage.after(surface, BETA_DOWN) == -5
    (notice,) = set(stage.said) - {"Korg nanoKONTROL2 is connected."}
    assert "loopMIDI" in notice and flag.replace("_", " ").replace("keys", "keyboard") in notice.lower()
    assert len(stage.said) == 2


def test_a_busy_device_costs_one_notice_and_lights_up_once_it_is_free(install):
    windows = install(WinMM)
    busy, other = windows.plug("nanoKONTROL2"), windows.plug("MIDI Mix")
    busy.source.busy = busy.destination.busy = True
    stage = Stage()
    assert stage.after(other, "B03E00") == -5
    assert len(stage.notices("will not open")) == len(stage.notices("loopMIDI")) == 1
    busy.source.busy = busy.destination.busy = False
    stage.wait()
    assert stage.after(busy, BETA_UP) == 5
    assert bytes.fromhex("B0307F") in busy.heard or bytes.fromhex("B03000") in busy.heard


def test_an_unplugged_synth_costs_one_notice_and_gets_its_note_offs_when_it_is_back(install):
    windows = install(WinMM)
    synth, surface = windows.plug("Minilogue"), windows.plug("nanoKONTROL2")
    stage = Stage(midi_out="Minilogue")
    stage.wires.to_ports.put(Timed([(0.0, NoteOn(0, 0, "arp", 60, 64))]))
    stage.wait()
    stage.said.clear()
    windows.unplug(synth)
    stage.play(62)
    assert stage.after(surface, BETA_DOWN) == -5
    assert len(stage.said) == len(stage.notices("loopMIDI")) == 1
    synth = windows.plug("Minilogue")
    stage.wait()
    assert bytes.fromhex("813C00") in synth.heard


@on_both
def test_other_devices_come_and_go_without_touching_the_rest(install, kind):
    system = install(kind)
    first, surface, piano, synth = map(system.plug, ("Pads", "nanoKONTROL2", "Keystation 49", "Minilogue"))
    stage = Stage(keys="Keystation", midi_out="Minilogue")
    stage.wires.to_ports.put(Timed([(0.0, NoteOn(0, 0, "arp", 64, 64))]))
    stage.after(surface, *NEXT_PAGE)
    stage.after(piano, "903C40")
    before = list(stage.said), stage.lamps(), len(surface.heard)
    system.unplug(first)
    stage.wait()
    for name in ("Drums", "Wheel"):
        system.plug(name, first=True)
        stage.wait()
    assert (stage.said, stage.lamps(), len(surface.heard)) == before
    assert [end.openings for end in (surface.source, surface.destination, piano.source)] == [1, 1, 1]
    assert (stage.keys, synth.sounding()) == ([(60, 64)], {64})


@pytest.mark.parametrize("others", [0, 1, 3])
def test_full_windows_names_and_what_was_learnt_under_them_match_in_any_place(install, home, others):
    home.mkdir()
    (home / "learnt.toml").write_text(
        'version = 1\n[[binding]]\ndevice = "Keystation 49"\ntarget = "beta"\nkind = "knob"\ncc = 1\n'
    )
    windows = install(WinMM)
    for number in range(others):
        windows.plug(f"Keystation 6{number}")
    piano, synth = windows.plug("Keystation 49"), windows.plug("Minilogue")
    stage = Stage(keys="Keystation 49 1", midi_out="Minilogue 3")
    assert stage.after(piano, "B00100", "903C40") == -5
    stage.play(62)
    assert stage.keys == [(60, 64)]
    assert bytes.fromhex("913E40") in synth.heard


@on_both
@pytest.mark.parametrize("leaver", [0, 1])
def test_twins_have_their_own_pages_and_lights_and_either_works_alone(install, kind, leaver):
    system = install(kind)
    for name in ("Pads", "Pedal"):  # they only send, so the twins' inputs and outputs are numbered apart
        system.destinations.remove(system.plug(name).destination)
    twins = [system.plug("nanoKONTROL2"), system.plug("nanoKONTROL2")]
    stage = Stage()
    assert twins[0].heard == twins[1].heard != []
    for turned, other in (twins, twins[::-1]):
        assert stage.after(turned, BETA_DOWN) == -5
        assert stage.after(turned, BETA_UP) == 5
        turned.heard.clear(), other.heard.clear()
        stage.after(turned, *NEXT_PAGE)
        assert turned.heard and not other.heard
    system.unplug(twins.pop(leaver))
    twins[0].heard.clear()
    stage.wait()
    assert twins[0].heard and len(stage.notices("is unplugged")) == 1
    twins.append(system.plug("nanoKONTROL2", first=True))
    stage.wait()
    assert [stage.after(twins[0], BETA_DOWN), stage.after(twins[1], BETA_UP)] == [-5, 5]
    assert twins[1].heard


def test_our_virtual_ports_are_not_listed_on_macos_but_a_namesake_is(install):
    mac = install(CoreMidi)
    stage = Stage(keys="Minilogue", midi_out="Minilogue", clock_in="virtual", clock_out="virtual")
    assert [end.name for end in mac.sources] == ["Minilogue", "clock out"]
    do(stage.show, "learn=next_preset")
    stage.wait()
    stage.play(60, 62)
    assert not stage.rig.hub.bindings and not stage.keys
    assert not [end for end in (*mac.sources, *mac.destinations) if end.openings]
    do(stage.show, "learn")
    synth = mac.plug("Minilogue")
    stage.wait()
    stage.after(synth, "903C40")
    stage.play(64)
    assert stage.keys == [(60, 64)]
    assert bytes.fromhex("914040") in synth.heard


@on_both
def test_learn_and_keys_hear_the_player_and_not_ourselves_on_a_bus(install, kind):
    system = install(kind)
    bus, pads = system.plug_bus("From the DAW", "To the synths"), system.plug("Pads")
    stage = Stage(keys="From the DAW", midi_out="To the synths")
    stage.play(60, 62)
    do(stage.show, "learn=next_preset")
    stage.wait()
    stage.play(64, 65, 65)
    assert not stage.rig.hub.bindings and not stage.keys
    stage.after(pads, "914140", "814100")
    assert [binding.device for binding in stage.rig.hub.bindings] == ["Pads"]
    stage.play(67)
    stage.after(bus, "914340", "814300")  # another program plays the same note on the same bus
    assert stage.keys == [(67, 64), (67, 0)]


def test_notes_are_ended_if_their_note_offs_did_not_fit_the_wire(install):
    synth = install(CoreMidi).plug("Minilogue")
    stage = Stage(midi_out="Minilogue")
    stage.wires.to_ports.put(Timed([(0.0, NoteOn(0, 0, "arp", 60, 64))]))
    stage.wait()
    assert synth.sounding() == {60}
    while stage.wires.to_ports.put(Timed([(0.0, NoteOff(0, 0, "arp", 1))])):
        pass
    assert not stage.wires.to_ports.put(Timed([(0.0, NoteOff(0, 0, "arp", 60))]))
    stage.wait()
    assert not synth.sounding()
    assert "fell too far behind" in next(stage.wires.to_launcher["ports"].take())


def test_a_keyboard_is_offered_even_if_a_knob_of_it_was_learnt_and_its_light_waits_for_it(install):
    mac = install(CoreMidi)
    mac.plug("nanoKONTROL2")
    keyboard, stage = mac.plug("Keystation 49"), Stage()
    do(stage.show, "learn=beta")
    stage.wait()
    stage.after(keyboard, "B04A10", "B04A11")
    assert stage.state().keyboard_on_offer == "Keystation 49"
    stage = Stage(keys="Nord")
    assert (stage.state().keyboard_on_offer, stage.lamps()[RigPart.KEYS][:2]) == (
        "",
        ("Waiting for Nord", False),
    )
    mac.plug("Nord Stage")
    stage.wait()
    assert stage.lamps()[RigPart.KEYS] == ("Nord Stage", True, "")


def test_learning_says_what_it_displaces_and_any_binding_can_be_changed_or_removed(install):
    surface, stage = install(CoreMidi).plug("nanoKONTROL2"), Stage()
    for step, knob in (("learn=volume", "07"), ("learn=tempo", "10"), ("relearn=1", "11")):
        do(stage.show, step)
        stage.after(surface, f"B0{knob}10", f"B0{knob}11")
    assert stage.notices("is volume, in place of beta")
    do(stage.show, "reassign=1 pad.level")
    assert [row[1:3] for row in stage.state().learnt] == [("knob 1", "pad.level"), ("knob 2", "volume")]
    do(stage.show, "unlearn=1")
    assert [binding.target for binding in layouts.load_learnt(print)] == ["volume"]
    assert stage.after(surface, BETA_DOWN) == -5


def test_one_device_is_both_keys_and_knobs(install):
    minilab = install(CoreMidi).plug("Minilab3 MIDI")
    state = Stage().state()
    assert (state.keyboard_on_offer, len(state.surfaces)) == ("Minilab3 MIDI", 1)
    stage = Stage(keys=state.keyboard_on_offer)
    stage.after(minilab, "903C40")
    assert (stage.keys, len(stage.state().surfaces)) == ([(60, 64)], 1)
