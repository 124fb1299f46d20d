"""A MIDI file's bar lines are the band's, and its seconds are the audio's."""

from itertools import pairwise

import mido
import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_live.library.take.take import Take
from scaletor_live.midi.clock_sender import ClockSender
from scaletor_live.music.events import TICKS, BarLine, Click, ClockPulse
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.takes.replay import Replay
from tests.support import begun, do, midi_notes, notes, play, record

QUIET = "field.level=0", "running=false"
STEPS = [f"beats_per_bar={n}" for n in (2, 3, 7)] + [f"beat_unit={n}" for n in (2, 4, 8)]
STEPS += ["playing=false", "playing=true", "playing=true", "rewind", "tempo=140", "recall=night-caravan"]


def bar_lines_in_seconds(path, count):
    """As a DAW would draw them."""
    file, time, signatures, tempos = mido.MidiFile(path), 0, {}, {}
    for message in file.tracks[0]:
        time += message.time
        if message.type == "time_signature":
            signatures[time] = 4 * file.ticks_per_beat * message.numerator // message.denominator
        elif message.type == "set_tempo":
            tempos[time] = message.tempo / 1e6 / file.ticks_per_beat
    lines, length = [0], None
    while len(lines) < count:
        lines.append(lines[-1] + (length := signatures.pop(lines[-1], length)))
    assert all(time >= lines[-1] for time in signatures), "a signature stands in mid-bar"
    turns = [*tempos, max(lines[-1], *tempos) + 1]
    return np.interp(lines, turns, np.cumsum([0, *((b - a) * tempos[a] for a, b in pairwise(turns))]))


@settings(max_examples=25, phases=["generate"])
@given(st.integers(0, 700), st.dictionaries(st.integers(1, 14 * TICKS), st.sampled_from(STEPS), max_size=5))
def test_bar_lines_fall_where_the_bands_did_whatever_happens_in_mid_bar(tmp_path, start, steps):
    session = begun(None, *QUIET)
    play(session, start / TICKS)
    began, script = session.now, {tick / TICKS: [step] for tick, step in steps.items()}
    folder, heard = record(session, tmp_path / "takes", script, 18)
    bands = sorted({0.0, *(round(event.seconds, 9) for event in heard if isinstance(event, BarLine))})
    assert began < 4 * 60 / 96, "so the file starts at the band's second 0"
    assert bar_lines_in_seconds(folder / "notes.mid", len(bands)) == pytest.approx(bands, abs=0.002)


def test_a_take_begun_in_mid_bar_lies_on_the_beat_and_its_audio_lines_up(tmp_path):
    session = begun(None, *QUIET, "arp.gate=0.2", "arp.rate=1", "reverb.mix=0")
    play(session, 5.693)
    folder, _ = record(session, tmp_path / "take", {}, 3)
    render(Replay(Take(folder)), Outputs(tmp_path / "a.wav", tmp_path / "a.mid"), None)
    assert [note[0] for note in midi_notes(folder / "notes.mid")][-3:] == [2 * 960, 3 * 960, 4 * 960]
    assert midi_notes(tmp_path / "a.mid") == midi_notes(folder / "notes.mid")
    audio, rate = soundfile.read(tmp_path / "a.wav")
    assert np.argmax(np.abs(audio[:, 0]) > 0.003) / rate == pytest.approx(2 * 60 / 96, abs=0.01)


@pytest.mark.parametrize(
    ("beats", "unit", "accents"), [(7, 8, [0, 2, 4]), (9, 8, [0, 3, 6]), (3, 2, [0, 1, 2])]
)
def test_the_clock_counts_quarter_notes_and_the_band_accents_the_groups(beats, unit, accents):
    session = begun(None, *QUIET, f"beats_per_bar={beats}", f"beat_unit={unit}", "click.level=1")
    do(session, "bass.level=1", "bass.pattern=pulse")
    events = play(session, beats)
    assert sum(isinstance(event, ClockPulse) for event in events) == 24 * 4 * beats / unit
    assert [e.tick / TICKS for e in events if isinstance(e, Click) and e.level == 1] == accents
    assert [note.tick / TICKS for note in notes(events, "bass")] == accents
    do(session, "locate=4")
    sender = ClockSender()
    assert next(m for event in play(session, 1) for m in sender.encode(event)) == bytes([0xF2, 64 // unit, 0])


def test_a_preset_that_gives_only_the_beats_is_in_quarter_notes():
    assert begun(None, "beat_unit=8", "recall=first-light").status.beat_unit == 4
