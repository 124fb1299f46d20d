"""Whether the band keeps to a chart, and whether a piece with no chords comes home."""

from fractions import Fraction
from itertools import count, groupby, pairwise

from scaletor_live.music.events import TICKS
from scaletor_live.theory import common_names
from scaletor_live.theory.chord_reading import read_chord
from scaletor_live.theory.chord_scales import usual_tensions
from tests.measures import BASS, PAD, has_chords, on_channel, performance_presets, rendered
from tests.support import begun, play

from .figure import NONE, Figure, at_least, at_most

FIRST_SEED = 211  # each run takes the next
BARS = 128
# Each bar is a metre and the chords that share it. The changes' times are worked out here, not by the reader.
CHARTS = (
    "4/4 Ebmaj7 | 4/4 Gm7/D C7b9 | 4/4 Fm9 | 4/4 Abm6 Db9 | 4/4 Eb/G F#dim7 | 4/4 Fm7 Bb13 | 4/4 Eb6/9",
    "4/4 E | 4/4 B/D# | 4/4 C#m A | 2/4 E/G# | 4/4 Aadd9 F#m7 | 4/4 D/A | 4/4 Bsus4 B | 4/4 E5",
    "3/4 Am Am/G D/F# | 3/4 Fmaj7#11 | 3/4 Bm7b5 E7#9 | 3/4 AmMaj7 | 3/4 Dm6 E7 F | 3/4 G/F | 3/4 E7alt",
    "6/8 Dm | 6/8 C/E F | 9/8 Gm Bb A7 | 6/8 Dm/A A7sus4 | 12/8 Bbmaj7 C Dm C/G | 6/8 Eb/D",
    "5/4 F#m11 | 5/4 Dmaj9 C#7#5 | 7/8 Bm9 | 7/8 G13#11 | 4/4 A/B Caug Db/C | 3/4 G#m7b5 | 2/4 C#7b13",
    "4/4 Bmaj7 G7 | 4/4 Cmaj7 Ab7 | 4/4 Dbmaj7 Em7 A7 | 4/4 Dmaj7 Bb7 Ebm7 Ab7/Gb | 4/4 Gb/Ab | 4/4 F#7b5",
)
PLAYING = (
    *(("root", "hold"), ("fifths", "beats"), ("pulse", "offbeats"), ("tresillo", "push")),
    *(("walk", "push"), ("bossa", "bossa"), ("waltz", "waltz")),
)
NEAR = 1 / 16  # of a quarter note

WRITTEN_BASS = Figure("Changes at which Bass has the written bass note, in each chart", "%", at_least(95))
FOREIGN_NOTES = Figure("Notes of Pad that are neither the chord's nor its usual tensions", "", NONE)
SILENT_CHORDS = Figure("Chords in which Pad plays nothing")
AWAY = Figure("Longest time that a piece is away from its opening scale", "bars", at_most(32))
NAMED = Figure("Share of a piece's time in scales with common names", "%", at_least(80))


def changes_of(chart):
    """Each chord with its start and end, in quarter notes."""
    starts, chords, now = [], [], Fraction()
    for metre, *names in map(str.split, chart.split("|")):
        for name in names:
            starts.append(float(now))
            chords.append(read_chord(name))
            now += 4 * Fraction(metre) / len(names)
    return [(chord, *span) for chord, span in zip(chords, pairwise([*starts, float(now)]), strict=True)]


def kept_to(chart, pattern, rhythm, seed):
    """For each change: whether the bass is right, Pad's notes, and how many of those are foreign."""
    steps = f"chart={chart}", f"bass.pattern={pattern}", f"pad.rhythm={rhythm}", "beta=5"
    notes = rendered("first-light", *steps, bars=chart.count("|") + 1, seed=seed)
    for chord, start, end in changes_of(chart):
        bass = [note.pitch % 12 for note in on_channel(notes, BASS) if abs(note.start - start) < NEAR]
        pad = [note for note in on_channel(notes, PAD) if note.start < end - NEAR and note.end > start + NEAR]
        allowed = {(chord.root_class + note) % 12 for note in (*chord.quality.notes, *usual_tensions(chord))}
        yield bass == [chord.bass_class], len(pad), sum(note.pitch % 12 not in allowed for note in pad)


def charts():
    seeds = count(FIRST_SEED)
    played = [[change for way in PLAYING for change in kept_to(chart, *way, next(seeds))] for chart in CHARTS]
    _, pad, foreign = zip(*(change for changes in played for change in changes), strict=True)
    shares = [100 * sum(is_right for is_right, *_ in changes) / len(changes) for changes in played]
    yield WRITTEN_BASS, shares, f"{len(pad):,} changes in all"
    yield FOREIGN_NOTES, sum(foreign), f"of {sum(pad):,}"
    yield SILENT_CHORDS, pad.count(0)


def wandering(preset, seed):
    """The most bars on end away from the opening scale and tonic, and the share of beats in named scales."""
    session, heard = begun(preset, seed=seed), []
    beats = session.instrument.transport.beats_per_bar
    for _ in range(BARS * beats):
        session.tick()
        heard.append((session.instrument.tonality.root % 12, session.instrument.tonality.scale))
        play(session, 1 - 1 / TICKS)
    absences = [len([*run]) for is_home, run in groupby(heard, heard[0].__eq__) if not is_home]
    named = common_names.table()
    return max(absences, default=0) / beats, 100 * sum(scale in named for _, scale in heard) / len(heard)


def pieces():
    presets = [
        preset
        for preset in performance_presets()
        if begun(preset).instrument.console.divisions == 12 and not has_chords(preset)
    ]
    runs = [(preset, *wandering(preset, seed)) for seed, preset in enumerate(presets, FIRST_SEED)]
    yield AWAY, [away for _, away, _ in runs], f"longest in `{max(runs, key=lambda run: run[1])[0]}`"
    yield NAMED, [named for *_, named in runs], f"least in `{min(runs, key=lambda run: run[2])[0]}`"


def measure():
    yield from charts()
    yield from pieces()
