"""What the factory presets play, from rendered MIDI, beside Bach's chorales and the Essen folk songs."""

from itertools import pairwise
from statistics import mean, median

from music21 import corpus

from tests.measures import (
    BASS,
    DRUMS,
    Note,
    liveliness,
    on_channel,
    performance_presets,
    rendered,
    rub_share,
    solo,
    step_inertia,
    step_share,
)
from tests.support import begun

from .figure import NONE, Figure, Rising, at_least, at_most

SEEDS = 1, 2, 3
BARS = 12
BETAS = 5, 2, 1.2, 0.6, 0.3, 0
CHORALES, SONGS = 20, 150

COLD_RUB = Figure("Share of the sounding time with a rub, cold, in every 12-TET preset", "", at_most(0.15), 2)
OPENING_RUB = Figure("The same in `first-light` as it opens", "", at_most(0.08), 2)
HOT_RUB = Figure("The same in every 12-TET preset at β = 0", "", at_least(0.5), 2)
RUB_BY_BETA = Figure(
    "The same in `first-light` at β = 5, 2, 1.2, 0.6, 0.3 and 0", "", Rising(), 2, is_series=True
)
BACH_RUB = Figure("The same in Bach's chorales", digits=2)
RUB_FALL = Figure("The largest fall of that share in any preset as β falls, to a hundredth", "", NONE, 2)
INERTIA = Figure(
    "How often a step that follows a step goes the same way, in one player's line", "", at_least(0.55), 2
)
ESSEN_INERTIA = Figure("The same in the Essen songs", digits=2)
STEPS = Figure("Share of a line's moves that are steps", digits=2)
ESSEN_STEPS = Figure("The same in the Essen songs", digits=2)
BASS_NOTES = Figure("Pitch classes in the bass of `first-light`, in 32 bars", "", at_least(4))
DEAD_CONTROLS = Figure("Controls on a surface's first page that change no note in the next bar", "", NONE)
CHANGED = Figure("Share of a bar's notes that such a control changes, in the median", "%")
UNHEARD = Figure("Notes of its scale that a 12-TET preset leaves out of 16 cold bars", "", NONE)
DENSITY = Figure("Notes a second when cold, without the drum", digits=1)
OFF_BEAT = Figure("Share of those notes that start between beats", "%")
REGISTER = Figure("Their middle pitch, as a MIDI note")


def written(stream):
    notes = stream.flatten().stripTies().notes
    return [Note(float(n.offset), float(n.offset + n.quarterLength), n.pitch.midi) for n in notes if n.isNote]


def corpora():
    chorales = [
        [note for part in score.parts for note in written(part)]
        for score in corpus.chorales.Iterator(1, CHORALES)
    ]
    songs = [written(song) for song in corpus.parse("essenFolksong/kinder0.abc").scores[:SONGS]]
    yield BACH_RUB, mean(map(rub_share, chorales))
    yield ESSEN_INERTIA, step_inertia(*songs)
    yield ESSEN_STEPS, step_share(*songs)


def rubs(presets):
    by_beta = {
        preset: [
            [rub_share(rendered(preset, f"beta={beta}", bars=BARS, seed=seed)) for seed in SEEDS]
            for beta in BETAS
        ]
        for preset in presets
    }
    yield COLD_RUB, [share for rows in by_beta.values() for share in rows[0]]
    yield OPENING_RUB, [rub_share(rendered("first-light", seed=seed)) for seed in SEEDS]
    yield HOT_RUB, [share for rows in by_beta.values() for share in rows[-1]]
    yield RUB_BY_BETA, [mean(row) for row in by_beta["first-light"]]
    falls = (mean(cold) - mean(warm) for rows in by_beta.values() for cold, warm in pairwise(rows))
    yield RUB_FALL, round(max(0, *falls), 2)


def lines(presets):
    played = [
        [solo(preset, busiest_column(preset), bars=32, seed=seed) for seed in SEEDS] for preset in presets
    ]
    yield INERTIA, [step_inertia(*each) for each in played]
    yield STEPS, [step_share(*each) for each in played]
    basses = (on_channel(rendered("first-light", bars=32, seed=seed), BASS) for seed in SEEDS)
    yield BASS_NOTES, [len({note.pitch % 12 for note in bass}) for bass in basses]


def busiest_column(preset):
    chain = begun(preset, "beta=5", "sweep=40").instrument.field.chain
    counts = chain.count_by_length()
    return counts.index(max(counts)) + 1


def faders(presets):
    """Five whole tones is the paper's first example, with one track on."""
    shares = [
        share
        for preset in presets
        if preset != "five-whole-tones"
        for seed in SEEDS
        for share in liveliness(preset, seed, at_bar=2 + seed % 2).values()
    ]
    yield DEAD_CONTROLS, shares.count(0), f"of {len(shares)}"
    yield CHANGED, 100 * median(shares), f"{min(shares):.0%} at least"


def characters(presets):
    unheard, density, off_beat, register = [], {}, {}, {}
    for preset in presets:
        instrument = begun(preset).instrument
        scale, beats = instrument.tonality.scale, 16 * instrument.transport.beats_per_bar
        notes = [note for note in rendered(preset, "beta=5", "advance.rule=stay") if note.channel != DRUMS]
        heard = {(note.pitch - instrument.tonality.root) % 12 for note in notes} & set(scale.notes)
        unheard.append(scale.length - len(heard))
        density[preset] = len(notes) / beats * instrument.transport.tempo / 60
        off_beat[preset] = 100 * mean(note.start % 1 > 0.01 for note in notes)
        register[preset] = median(note.pitch for note in notes)
    yield UNHEARD, unheard
    for figure, values in ((DENSITY, density), (OFF_BEAT, off_beat), (REGISTER, register)):
        least, most = min(values, key=values.get), max(values, key=values.get)
        yield figure, [*values.values()], f"from `{least}` to `{most}`"


def measure():
    presets = performance_presets()
    in_twelve = [preset for preset in presets if begun(preset).instrument.console.divisions == 12]
    yield from corpora()
    yield from rubs(in_twelve)
    yield from lines(in_twelve)
    yield from faders(presets)
    yield from characters(in_twelve)
