import mido
import pytest

from scaletor_live.controls.control import Step
from scaletor_live.controls.declared.rig import MIDI_HEAT
from scaletor_live.errors import UserError
from scaletor_live.midi.midi_file import MidiFile
from scaletor_live.music.events import FieldReading
from scaletor_live.stage.port_messages import Routing
from scaletor_live.stage.ports.note_port import NotePort
from scaletor_live.wires import Wires
from tests.support import begun, play

BAND = "field.timbre=flute", "arp.timbre=strings", "arp.program=none", "field.program=none"


def tracks_of(events, folder):
    file = MidiFile("", 0)
    for event in events:
        file.add(event)
    file.write(folder / "a.mid", round(events[-1].tick))
    file.close()
    return {track.name: track for track in mido.MidiFile(folder / "a.mid").tracks}


def programs_in(messages):
    """Each as its bank and its number from 1."""
    found, bank = [], None
    for message in messages:
        if message.is_cc(0):
            bank = message.value
        elif message.type == "program_change":
            found.append((bank, message.program + 1))
    return found


def sent_by_port(events, **routing):
    sent = {}

    class Ports:
        def send(self, port, data):
            sent.setdefault(port, []).append(mido.Message.from_bytes(data))

    port = NotePort(Ports(), Wires())
    port.move_to("main", Routing(**routing))
    for event in events:
        port.play(event)
    return sent


def values_of(messages, controller, channel):
    return [each.value for each in messages if each.is_cc(controller) and each.channel == channel]


def test_a_file_names_each_tracks_program_and_each_change_of_it(tmp_path):
    session = begun("first-light", *BAND)
    events = play(session, 1)
    for address, value in ("arp.level", 0.3), ("arp.program", "8:5"), ("arp.program", "none"):
        session.do(Step(address, value))
        events += play(session, 1)
    tracks = tracks_of(events, tmp_path)
    assert programs_in(tracks["Field"]) == [(0, 74)]
    assert programs_in(tracks["Arp"]) == [(0, 49), (8, 5), (0, 49)]
    assert programs_in(tracks["Pulse"]) == [(None, 1)]


@pytest.mark.parametrize("preset", ["first-light", "nineteen"])
def test_every_note_in_a_file_is_played_by_its_tracks_program(preset, tmp_path):
    tracks, timed = tracks_of(play(begun(preset, *BAND, "arp.level=1"), 16), tmp_path), []
    for name, track in tracks.items():
        time = 0
        timed += [(time := time + message.time, name, message) for message in track]
    programs, heard = {}, set()
    for _, name, message in sorted(timed, key=lambda each: each[0]):
        if message.type == "program_change":
            programs[message.channel] = name, message.program + 1
        elif message.type == "note_on":
            assert programs[message.channel][0] == name
            heard.add(programs[message.channel])
    assert {each for each in heard if each[0] in ("Field", "Arp")} == {("Field", 74), ("Arp", 49)}


def test_midi_out_sends_no_program_or_reading_until_it_is_asked():
    sent = sent_by_port(play(begun("first-light"), 2))["main"]
    assert not programs_in(sent)
    assert {each.control for each in sent if each.is_cc()} == {7}


def test_a_program_goes_only_to_its_voices_port():
    sent = sent_by_port(play(begun("first-light", *BAND), 1), sends_programs=True, ports=(("arp", "own"),))
    assert programs_in(sent["own"]) == [(0, 49)]
    assert {each.channel for each in sent["own"]} == {1}
    assert 1 not in {each.channel for each in sent["main"]}


def test_a_reading_goes_once_to_each_channel_and_only_when_it_changes():
    readings = [FieldReading(0, 0, *pair) for pair in ((0, 5), (0, 6), (127, 6))]
    channels, ports = (("field", 0), ("arp", 0), ("pad", 0), ("bass", 4)), (("pad", "own"),)
    sent = sent_by_port(readings, channels=channels, ports=ports, heat_controller=74, on_share_controller=20)
    for port, channel in ("main", 0), ("main", 4), ("own", 0):
        assert values_of(sent[port], 74, channel) == [0, 127]
        assert values_of(sent[port], 20, channel) == [5, 6]


@pytest.mark.parametrize(("preset", "channels"), [("first-light", {0, 1, 2, 3, 4, 9}), ("nineteen", {0})])
def test_a_melting_field_is_sent_as_it_is_read(preset, channels):
    session = begun(preset)
    events = play(session, 1)
    session.do(Step("beta", 0))
    events += play(session, 8)
    session.do(Step("running", False))
    events += play(session, 8)
    sent = sent_by_port(events, heat_controller=74, on_share_controller=20)["main"]
    assert {each.channel for each in sent if each.is_cc(74)} == channels
    for controller, address in (74, "heat"), (20, "on_share"):
        values = values_of(sent, controller, 0)
        assert values[0] < 10 and max(values) > 55
        assert values[-1] == pytest.approx(127 * session.instrument.read(address), abs=1)


def test_a_controller_that_could_leave_a_synth_stuck_is_refused():
    read = MIDI_HEAT.kind.read
    assert [read(given) for given in (74, 74.0, " 1", "Off", 0)] == ["74", "74", "1", "off", "off"]
    for given in 7, 32, 64, 101, 123, 128, -1, 1.5, True, "", [74], 10**30:
        with pytest.raises(UserError, match="12 to 31"):
            read(given)
