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

SEEDS = 1, 2, 3
BARS = 12
BETAS = 5, 2, 1.2, 0.6, 0.3, 0
CHORALES, SONGS = 20, 150


def span(values, digits=2):
    values = list(values)
    return f"{min(values):.{digits}f} to {max(values):.{digits}f}"


def written(stream):
    notes = stream.flatten().stripTies().notes
    return [Note(float(n.offset), float(n.offset + n.quarterLength), n.pitch.midi) for n in notes if n.isNote]


def corpora():
    chorales = [
        [note for part in score.parts for note in written(part)]
        for score in corpus.chorales.Iterator(1, CHORALES)
    ]
    songs = [written(song) for song in corpus.parse("essenFolksong/kinder0.abc").scores[:SONGS]]
    yield "Bach's chorales: share of time with a rub", "", f"{mean(map(rub_share, chorales)):.2f}"
    yield (
        "Essen songs: a step goes on; moves that are steps",
        "",
        f"{step_inertia(*songs):.2f}; {step_share(*songs):.2f}",
    )


def rubs(presets):
    by_beta = {
        preset: [
            [rub_share(rendered(preset, f"beta={beta}", bars=BARS, seed=seed)) for seed in SEEDS]
            for beta in BETAS
        ]
        for preset in presets
    }
    yield (
        "Rub, cold, in every 12-TET preset",
        "0.15 at most",
        span(x for rows in by_beta.values() for x in rows[0]),
    )
    yield (
        "Rub in first-light as it opens",
        "0.08 at most",
        span(rub_share(rendered("first-light", seed=s)) for s in SEEDS),
    )
    yield "Rub at β = 0", "0.5 or more", span(x for rows in by_beta.values() for x in rows[-1])
    yield (
        f"Rub in first-light at β = {BETAS}",
        "Rising",
        ", ".join(f"{mean(row):.2f}" for row in by_beta["first-light"]),
    )
    falls = (mean(cold) - mean(warm) for rows in by_beta.values() for cold, warm in pairwise(rows))
    yield "Largest fall of the rub in any preset as β falls", "None", f"{max(0, *falls):.2f}"


def lines(presets):
    played = [
        [solo(preset, busiest_column(preset), bars=32, seed=seed) for seed in SEEDS] for preset in presets
    ]
    yield "A step goes on, in one player's line", "0.55 or more", span(step_inertia(*each) for each in played)
    yield "Moves that are steps", "", span(step_share(*each) for each in played)
    basses = (on_channel(rendered("first-light", bars=32, seed=seed), BASS) for seed in SEEDS)
    yield (
        "Pitch classes in first-light's bass",
        "4 or more",
        span((len({n.pitch % 12 for n in b}) for b in basses), 0),
    )


def busiest_column(preset):
    chain = begun(preset, "beta=5", "sweep=40").instrument.chain
    counts = chain.space.count_by_length(chain.on)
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
    yield "Dead controls on a first page", "None", f"{shares.count(0)} of {len(shares)}"
    yield (
        "Share of a bar's notes that a control changes",
        "",
        f"{median(shares):.0%} median, {min(shares):.0%} at least",
    )


def characters(presets):
    for preset in presets:
        instrument = begun(preset).instrument
        scale, beats = instrument.tonality.scale, 16 * instrument.transport.beats_per_bar
        notes = [note for note in rendered(preset, "beta=5", "advance.rule=stay") if note.channel != DRUMS]
        heard = {(note.pitch - instrument.tonality.root) % 12 for note in notes} & set(scale.notes)
        between = mean(note.start % 1 > 0.01 for note in notes)
        yield (
            f"{preset}, cold: notes a second; between beats; middle pitch; notes of its scale",
            "Every note of its scale",
            f"{len(notes) / beats * instrument.transport.tempo / 60:.1f}; {between:.0%}; "
            f"{median(note.pitch for note in notes):.0f}; {len(heard)} of {scale.length}",
        )


def measure():
    presets = performance_presets()
    in_twelve = [preset for preset in presets if begun(preset).instrument.console.divisions == 12]
    yield from corpora()
    yield from rubs(in_twelve)
    yield from lines(in_twelve)
    yield from faders(presets)
    yield from characters(in_twelve)
