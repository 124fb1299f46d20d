"""Drums on channel 10, beside Pulse and beside an MPE zone."""

from types import SimpleNamespace

import pytest

from scaletor_live.music.events import NoteOn
from scaletor_live.music.notes.drums import Drum
from scaletor_live.stage.port_messages import Routing
from scaletor_live.stage.ports.note_port import NotePort
from scaletor_live.wires import Wires
from tests.midi.test_programs import programs_in, sent_by_port, tracks_of, values_of
from tests.support import begun, play


def band(preset, *steps):
    return play(begun(preset, "style=rock", "drums.level=0.8", *steps), 8)


def notes(messages):
    return [(each.channel, each.note, each.velocity) for each in messages if each.type == "note_on"]


def strokes(events, voice="drums"):
    return [
        (9, each.drum, each.velocity) for each in events if isinstance(each, NoteOn) and each.voice == voice
    ]


@pytest.mark.parametrize("preset", ["first-light", "nineteen"])
@pytest.mark.parametrize(
    ("step", "kit"), [("timbre=acoustic-kit", 1), ("timbre=electronic-kit", 26), ("program=128:33", 33)]
)
def test_a_file_has_the_drums_and_their_kit_on_channel_10_in_any_tuning(preset, step, kit, tmp_path):
    events = band(preset, f"drums.{step}")
    tracks = tracks_of(events, tmp_path)
    assert notes(tracks["Drums"]) == strokes(events)
    assert {Drum.KICK, Drum.SNARE} <= {note for _, note, _ in strokes(events)}
    assert programs_in(tracks.pop("Drums")) == programs_in(tracks.pop("Pulse")) == [(None, kit)]
    assert 9 not in {getattr(each, "channel", 0) for track in tracks.values() for each in track}


def test_on_one_channel_the_louder_sets_the_volume_and_the_other_plays_more_softly():
    events = band("first-light", "drums.level=0.25", "pulse.level=1", "drums.timbre=electronic-kit")
    sent = [each for each in sent_by_port(events, sends_programs=True)["main"] if each.channel == 9]
    assert set(values_of(sent, 7, 9)) == {127} and set(programs_in(sent)) == {(None, 26)}
    assert [each for each in notes(sent) if each[1] > Drum.RIDE] == strokes(events, "pulse")
    softer = [velocity for _, note, velocity in notes(sent) if note <= Drum.RIDE]
    assert softer == pytest.approx([0.4 * velocity for *_, velocity in strokes(events)], abs=1.2)


def test_on_two_ports_each_has_its_own_volume_and_kit():
    events = band("first-light", "drums.level=0.25", "pulse.level=1", "drums.timbre=electronic-kit")
    sent = sent_by_port(events, sends_programs=True, ports=(("drums", "own"),))
    assert (values_of(sent["main"], 7, 9), values_of(sent["own"], 7, 9)) == ([127], [50])
    assert programs_in(each for each in sent["main"] if each.channel == 9) == [(None, 1)]
    assert notes(sent["own"]) == strokes(events)


@pytest.mark.parametrize("tuning", ["mpe", "sysex"])
def test_a_port_of_their_own_gets_plain_drums_in_another_tuning(tuning):
    events = band("nineteen")
    sent = sent_by_port(events, tuning=tuning, ports=(("drums", "own"),))
    assert notes(sent["own"]) == strokes(events)
    assert all(each.type in ("note_on", "note_off") or each.is_cc(7) for each in sent["own"])
    assert notes(sent["main"]) and 9 not in {channel for channel, *_ in notes(sent["main"])}


@pytest.mark.parametrize(
    ("preset", "ports", "is_told"),
    [
        ("nineteen", (), True),
        ("nineteen", (("drums", "main"),), True),
        ("nineteen", (("drums", "own"), ("bass", "own")), True),
        ("nineteen", (("drums", "own"),), False),
        ("first-light", (), False),
    ],
)
def test_one_notice_says_how_to_hear_drums_that_mpe_has_silenced(preset, ports, is_told):
    wires, told = Wires(), []
    wires.to_launcher["ports"].put = told.append
    port = NotePort(SimpleNamespace(send=lambda port, data: None), wires)
    port.move_to("main", Routing(ports=ports))
    for event in band(preset, "pulse.level=0"):
        port.play(event)
    assert ["Drums" in text and "a port of its own" in text for text in told] == [True] * is_told
