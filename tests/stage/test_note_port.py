import sys
from types import SimpleNamespace
from unittest.mock import create_autospec

import mtsespy
import pytest

from scaletor_controllers.port_names import virtual
from scaletor_live.music.events import NoteOff, NoteOn, Tone
from scaletor_live.music.fader_move import FaderMove
from scaletor_live.stage.port_messages import Routing
from scaletor_live.stage.ports.note_port import NotePort
from scaletor_live.wires import Wires
from tests.support import begun, play


class Cable:
    """Ports that drop out when they are told to, in time that is handed to them."""

    def __init__(self):
        self.time, self.sent = 0.0, []
        self.wires = Wires()
        self.wires.now = lambda: self.time
        self.start_a_process()

    def send(self, port, message):
        self.sent.append(message.hex())

    def start_a_process(self):
        self.notes = NotePort(self, self.wires)
        return self.connect("synth")

    def connect(self, name):
        self.sent = []
        self.notes.move_to(name)
        self.notes.end_all()
        return self.sent

    def play(self, *pitches):
        """A negative pitch ends that note."""
        for pitch in pitches:
            self.notes.play(NoteOn(0, 0, "arp", pitch, 64) if pitch > 0 else NoteOff(0, 0, "arp", -pitch))

    def repeats_after(self, seconds, dropout=False):
        self.time, self.sent = self.time + seconds, []
        self.wires.flags.dropouts += dropout
        self.notes.see_to_endings()
        return self.sent


def test_a_dropout_repeats_recent_note_offs_and_cuts_no_note_short():
    cable = Cable()
    cable.play(60, -60)
    assert cable.repeats_after(1) == []
    cable.play(62, -62, 64, -64, 64, 65)
    assert cable.repeats_after(0.1) == []
    assert cable.repeats_after(0.1, dropout=True) == ["813e00"]
    assert cable.repeats_after(1) == []
    assert cable.repeats_after(0.1, dropout=True) == []


def test_a_note_off_from_just_before_a_long_stall_is_repeated():
    cable = Cable()
    cable.play(60, -60)
    assert cable.repeats_after(2, dropout=True) == ["813c00"]


def test_notes_that_end_while_the_cable_is_out_are_ended_again_however_late_it_is_given_up():
    cable = Cable()
    cable.play(60, -60)
    cable.notes.see_outputs([])
    cable.repeats_after(5)
    assert not cable.notes.has_doubts  # or quitting would wait for ever
    cable.connect(virtual("synth"))
    cable.repeats_after(5)
    assert cable.connect("synth") == ["813c00"]


def test_a_dropout_repeats_the_note_offs_of_a_port_that_has_just_been_left():
    cable = Cable()
    cable.play(60)
    cable.notes.leave(lingering=True)
    cable.connect("sampler")
    cable.repeats_after(0.1)
    cable.play(60)
    assert cable.notes.leaving == {"synth"}
    assert cable.repeats_after(0.1, dropout=True) == ["813c00"]
    cable.repeats_after(1)
    assert not cable.notes.leaving


def test_a_new_process_ends_the_notes_whose_endings_may_have_died_with_the_old_one():
    cable = Cable()
    cable.play(60, -60)
    cable.repeats_after(1)
    cable.play(62, -62, 64)
    cable.repeats_after(0.05)
    cable.time += 5
    assert cable.start_a_process() == ["813e00", "814000"]
    cable.repeats_after(1)
    assert cable.start_a_process() == []


def test_a_synth_that_is_plugged_in_again_gets_the_endings_that_it_missed():
    cable = Cable()
    cable.play(62, -62, 64)
    cable.connect(None)
    cable.connect(virtual("synth"))
    cable.play(70, -70)
    cable.repeats_after(5)
    assert cable.connect("synth 2") == ["813e00", "814000"]
    cable.repeats_after(1)
    assert cable.connect("synth 3") == []


def test_ending_everything_ends_each_note_once():
    cable = Cable()
    cable.play(60, -60, 62)
    cable.notes.end_all()
    cable.notes.end_all()
    assert cable.sent == ["913c40", "813c00", "913e40", "813e00"]


def test_as_an_mts_esp_source_it_retunes_each_key_before_its_note_and_leaves(monkeypatch):
    """The library is a stand-in, since the real one does nothing without ODDSound's libMTS."""
    library, sent = create_autospec(mtsespy), []
    monkeypatch.setitem(sys.modules, "mtsespy", library)
    port = NotePort(SimpleNamespace(send=lambda name, data: sent.append(data)), Wires())
    port.move_to("Synth", Routing(tuning="mts-esp"))
    for event in play(begun("nineteen"), 6):
        port.play(event)
        if isinstance(event, NoteOn):
            table = {call.args[1]: call.args[0] for call in library.set_note_tuning.call_args_list}
            assert table[sent[-1][1]] == pytest.approx(440 * 2 ** ((event.pitch - 69) / 12), rel=5e-4)
    port.restore()
    assert not any(data[0] == 0xF0 for data in sent)
    assert (library.register_master.call_count, library.deregister_master.call_count) == (1, 1)


def test_a_fader_s_move_goes_out_as_the_channel_s_volume_and_nothing_else():
    cable, move = Cable(), FaderMove({"filter": 0.5}, {"arp": {"level": 1.0}})
    cable.notes.move(move)
    assert cable.sent == []  # there is no tone yet to change
    cable.notes.play(next(event for event in play(begun("first-light"), 1) if isinstance(event, Tone)))
    cable.sent = []
    cable.notes.move(move)
    assert cable.sent == ["b1077f"]
