"""Measures of music, taken from MIDI files as anyone else could take them. For tests and benchmarks."""

import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import mido

from scaletor_live.controls.control import Step
from scaletor_live.controls.declared.form import CHART
from scaletor_live.library.moves import Move
from scaletor_live.library.preset import shelf
from scaletor_live.music.events import TICKS
from scaletor_live.music.instrument import Instrument
from scaletor_live.offline.render import Outputs, perform, render
from scaletor_live.session.session import Session
from tests.support import begun, do, notes

FIELD, ARP, PAD, BASS, DRUMS = 1, 2, 3, 5, 10
FIRST_PAGE = [
    *((f"strip.{strip}.volume", (5, -5)) for strip in range(1, 8)),
    *((f"track.focus.eq.{band}", (1, -1)) for band in range(3, 11)),
]


class Note(NamedTuple):
    """In beats."""

    start: float
    end: float
    pitch: int
    channel: int = 0


def performance_presets():
    """Without the one that waits to hear a player."""
    return [
        item.key for item in shelf.listings() if not item.key.startswith(("paper-", "ising-", "listening-"))
    ]


def has_chords(preset):
    return any(change.chord for bar in begun(preset).instrument.console[CHART].bars for change in bar.changes)


def read_notes(path):
    file, notes = mido.MidiFile(path), []
    for track in file.tracks:
        ticks, began = 0, {}
        for message in track:
            ticks += message.time
            time = ticks / file.ticks_per_beat
            if message.type == "note_on" and message.velocity:
                began[message.channel, message.note] = time
            elif message.type in ("note_on", "note_off") and (message.channel, message.note) in began:
                notes.append(
                    Note(began.pop((message.channel, message.note)), time, message.note, message.channel + 1)
                )
    return sorted(notes)


def rendered(preset, *steps, bars=16, seed=1, moves=()):
    """`moves` are pairs of a beat and a step."""
    with tempfile.TemporaryDirectory() as name:
        timed = [Move(round(beat * TICKS), Step.read(step), "", Path(name)) for beat, step in moves]
        render(begun(preset, *steps, seed=seed), Outputs(midi=Path(name, "a.mid")), bars, timed)
        return read_notes(Path(name, "a.mid"))


def rub_share(notes):
    """The share of the sounding time in which two pitched notes lie 1 or 13 semitones apart."""
    pitched = [note for note in notes if note.channel != DRUMS]
    changes = sorted(
        [(note.start, 1, note.pitch) for note in pitched] + [(note.end, -1, note.pitch) for note in pitched]
    )
    held, sounding, rubbing = Counter(), 0.0, 0.0
    for (time, way, pitch), (following, *_) in pairwise(changes):
        held[pitch] += way
        pitches = {pitch for pitch, count in held.items() if count > 0}
        sounding += (following - time) * bool(pitches)
        rubbing += (following - time) * any(
            pitch + 1 in pitches or pitch + 13 in pitches for pitch in pitches
        )
    return rubbing / sounding


def step_inertia(*lines):
    """How often a step that follows a step goes the same way."""
    moves = ([high.pitch - low.pitch for low, high in pairwise(line)] for line in lines)
    pairs = [pair for line in moves for pair in pairwise(line) if all(1 <= abs(move) <= 2 for move in pair)]
    return sum(first * second > 0 for first, second in pairs) / len(pairs)


def step_share(*lines):
    moves = [abs(high.pitch - low.pitch) for line in lines for low, high in pairwise(line)]
    return sum(1 <= move <= 2 for move in moves) / len(moves)


def solo(preset, length, **options):
    """The line of one column's player."""
    divisions = begun(preset).instrument.console.divisions
    muted = (f"field.column.{other}=0" for other in range(1, divisions + 1) if other != length)
    return on_channel(rendered(preset, "beta=5", *muted, **options), FIELD)


def on_channel(notes, channel):
    return [note for note in notes if note.channel == channel]


def liveliness(preset, seed=1, at_bar=2):
    """For each control on a surface's first page, the share of the next bar's notes that it can change."""
    session = begun(preset, seed=seed)
    for _ in perform(session, at_bar - 1):
        pass
    moment = session.edits.capture()

    def bar(*steps):
        do(trial := Session(Instrument.revived(moment)), *steps)
        played = notes(event for events in perform(trial, 1) for event in events)
        return {(note.tick, note.drum or note.pitch) for note in played}

    before = bar()
    return {
        address: max(
            len(before ^ after) / len(before | after) for after in (bar(f"{address}={end}") for end in ends)
        )
        for address, ends in FIRST_PAGE
    }
