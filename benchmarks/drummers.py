"""Our drummer beside those of the Groove MIDI Dataset, whose quartiles over 150 takes are the limits."""

from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from statistics import mean, median
from tempfile import TemporaryDirectory

import numpy as np
import soundfile

from scaletor_live.music.events import SectionChange
from scaletor_live.music.rhythm.style import STYLES
from scaletor_live.offline.render import Outputs, render
from tests import drumming
from tests.drumming import ALONE, RHYTHM_PAGE, changes_a_stroke, drummed, read_hits
from tests.support import begun, outside_data, play

from .figure import ALL, NONE, Figure, Rising, above, at_least, between, under

SEEDS, BARS = (11, 12, 13), 48
BETAS = 0, 0.35, 0.5, 0.8, 1.1, 5
CLUB_PIECE = "basement"

KICK = Figure("Bars of cold `rock` and `funk` with a kick on 1", "%", between(72, 97))
BACKBEAT = Figure("Their beats 2 and 4 with a snare of velocity 60 or more", "%", between(51, 94))
GHOSTS = Figure("Ghost notes, under velocity 45, among their snare's strokes", "%", between(6, 43))
OVERLAP = Figure("Their overlap with the bar before", "", between(0.47, 0.66), 2)
STROKES = Figure("Their strokes in a bar", "", between(14, 20), 1)
HATS = Figure("Their hats' velocity on the beat, less that off it", "", above(0))
FOUR = Figure("Beats of `house` with a kick", "%", ALL)
SWING = Figure("Where in its beat the second eighth of `swing` comes", "%", between(58, 66), 1)
MELTING = Figure(
    "Overlap of `rock` with the bar before, as β rises from 0 to 5", "", Rising(), 2, is_series=True
)
HOT = Figure("Each style's overlap in noise, as a share of its cold one", "%", under(50))
DEAD = Figure("Faders of the Rhythm page that change no stroke within a bar", "", NONE)
DROP = Figure("How far the club piece's break lies below its drop", "dB", at_least(6), 1)

_BESIDE_DRUMMERS = {
    KICK: drumming.kick_on_one,
    BACKBEAT: drumming.backbeat,
    GHOSTS: drumming.ghost_notes,
    OVERLAP: drumming.overlap,
    STROKES: drumming.strokes_in_a_bar,
    HATS: drumming.hat_accent,
}


def drummers(style):
    """The sample's takes of this style."""
    return [read_hits(path) for path in sorted(outside_data("groove").glob(f"*_{style}_*_beat_4-4.mid"))]


def section_levels(piece):
    """The mean level of the sections of each name, in dB."""
    session = begun(piece, seed=SEEDS[0])
    bars = len(session.instrument.form.order.bars)
    events = play(begun(piece, seed=SEEDS[0]), 4 * bars)
    starts = [
        (event.name.lower().rstrip(" 0123456789"), event.seconds)
        for event in events
        if isinstance(event, SectionChange)
    ]
    with TemporaryDirectory() as folder:
        render(session, Outputs(wav=Path(folder, "piece.wav")), bars)
        audio, rate = soundfile.read(Path(folder, "piece.wav"))
    parts = defaultdict(list)
    for (name, start), (_, end) in pairwise([*starts, ("", events[-1].seconds)]):
        parts[name].append(audio[round(start * rate) : round(end * rate)])
    return {name: 10 * np.log10(np.mean(np.concatenate(each) ** 2)) for name, each in parts.items()}


def measure():
    styles = "rock", "funk"
    ours = {style: [drummed(style, bars=BARS, seed=seed) for seed in SEEDS] for style in styles}
    theirs = {style: drummers(style) for style in styles}
    for figure, of in _BESIDE_DRUMMERS.items():
        medians = (f"{median(map(of, theirs[style])):.{figure.digits}f}" for style in styles)
        values = [mean(map(of, ours[style])) for style in styles]
        yield figure, values, f"the sample's drummers have {' and '.join(medians)}"
    kicks = {hit.beat for hit in drummed("house", bars=BARS, seed=SEEDS[0]) if hit.kind == "kick"}
    yield FOUR, 100 * mean(beat in kicks for beat in range(4 * BARS))
    yield SWING, drumming.swing_ratio(hit.beat for hit in drummed("swing", seed=SEEDS[0]))

    def overlap(style, beta, bars):
        return drumming.overlap(drummed(style, f"beta={beta}", bars=bars, seed=SEEDS[0]))

    yield MELTING, [overlap("rock", beta, BARS) for beta in BETAS], f"at {', '.join(map(str, BETAS))}"
    yield HOT, [100 * overlap(style, 0, 16) / overlap(style, 5, 16) for style in STYLES]
    trials = [(style, *fader) for style in STYLES for fader in RHYTHM_PAGE]
    dead = [
        f"`{address}` in `{style}`"
        for style, address, ends in trials
        if not changes_a_stroke(None, (*ALONE, f"style={style}"), address, ends, SEEDS[0])
    ]
    yield DEAD, len(dead), "; ".join([f"of {len(trials)}", *dead])
    levels = section_levels(CLUB_PIECE)
    yield (
        DROP,
        levels["drop"] - levels["break"],
        f"{levels['break']:.1f} and {levels['drop']:.1f} dBFS".replace("-", "−"),
    )
