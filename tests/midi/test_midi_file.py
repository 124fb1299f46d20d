"""Where a MIDI file starts, and how its words are written."""

from contextlib import closing

import mido
import pytest

from scaletor_live.midi.midi_file import MidiFile
from scaletor_live.music.events import TICKS, BarLine, NoteOn
from scaletor_live.session.takes.take_writer import TakeLog
from tests.support import begun, do, midi_notes, play

from .test_bar_lines import QUIET, bar_lines_in_seconds


def record_from_a_stop(path, before, wait, during=(), key=False):
    """Returns the events, and the second of the session at which the file starts."""
    session, entries = begun(None, *QUIET), []
    play(session, 5.3)
    do(session, *before)
    play(session, 1)
    transport = session.instrument.transport
    with closing(MidiFile("Take", transport.tick, transport.in_bar, waits=True)) as file:
        log = TakeLog(session.instrument, entries.append)
        log.heard(transport.tick, play(session, wait))
        do(session, *during)
        if key:
            log.heard(transport.tick, [NoteOn(transport.tick, transport.now, "keys", 60, 90)])
        log.heard(transport.tick, play(session, 0.5))
        do(session, "playing=true")
        log.heard(transport.tick, play(session, 12))
        for _, happening in entries:
            if hasattr(happening, "seconds"):
                file.add(happening)
        file.write(path, transport.tick)
    return [happening for _, happening in entries], file.start_seconds


@pytest.mark.parametrize("wait", [1 / TICKS, 0.8, 41.37])
@pytest.mark.parametrize(
    ("before", "during", "starts_on_a_bar", "metre"),
    [
        (["stop", "stop"], [], True, (4, 4)),
        (["stop", "stop"], ["tempo=140", "beats_per_bar=7", "beat_unit=8"], True, (7, 8)),
        (["stop"], ["stop"], True, (4, 4)),
        (["stop"], ["locate=8"], True, (4, 4)),
        (["stop"], ["locate=9"], False, (4, 4)),
        (["stop"], [], False, (4, 4)),
    ],
)
def test_the_wait_for_play_is_left_out_and_the_audio_is_told_where_to_start(
    tmp_path, wait, before, during, starts_on_a_bar, metre
):
    events, start = record_from_a_stop(path := tmp_path / "a.mid", before, wait, during)
    signatures = [(m.numerator, m.denominator) for m in mido.MidiFile(path) if m.type == "time_signature"]
    assert signatures == [metre]
    lines = [0] * (not starts_on_a_bar) + [e.seconds - start for e in events if isinstance(e, BarLine)]
    assert bar_lines_in_seconds(path, len(lines)) == pytest.approx(lines, abs=0.002)


def test_a_note_before_play_is_kept_as_a_pickup(tmp_path):
    events, start = record_from_a_stop(path := tmp_path / "a.mid", ["stop", "stop"], 3.1, key=True)
    assert midi_notes(path)[0][::2] == (0, 60)
    lines = [0, *(e.seconds - start for e in events if isinstance(e, BarLine))]
    assert bar_lines_in_seconds(path, len(lines)) == pytest.approx(lines, abs=0.002)


@pytest.mark.parametrize(
    ("title", "charset"),
    [("Café", "latin-1"), *((title, "utf-8") for title in ("Рассвет", "夜明け 🌅", "Łódź é", "فجر" * 60))],
)
def test_a_title_in_any_script_can_be_read(tmp_path, title, charset):
    with closing(MidiFile(title, 0)) as file:
        file.write(tmp_path / "a.mid", 0)
    assert mido.MidiFile(tmp_path / "a.mid", charset=charset).tracks[0].name == title
