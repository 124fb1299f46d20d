"""Draws each style's piano roll beside a drummer's: python -m benchmarks.drum_rolls PICTURE.png"""

import sys

from matplotlib.figure import Figure

from tests.drumming import drummed, read_hits
from tests.support import outside_data

from .piano_roll import BACKDROP, INK

TWINS = {
    "none": "d3_s2_26_hiphop_92",
    "rock": "d3_s1_12_rock_120",
    "funk": "d7_s1_12_funk_102",
    "house": "d8_s2_27_dance-disco_137",
    "breakbeat": "d1_s1_80_dance-breakbeat_170",
    "swing": "d1_s1_49_jazz_125",
    "bossa": "d5_s1_3_latin-brazilian-samba_89",
    "waltz": "d1_s2_4_jazz_120",
    "twelve-eight": "d1_s1_51_rock-shuffle_125",
}
ROWS = {"kick": "#ff6fa8", "snare": "#f5d68a", "tom": "#4ade88", "hat": "#4a90ff", "crash": "#e8ebf2"}
FIRST_BEAT, BEATS = 12, 24


def draw(axes, hits, title):
    for row, (kind, colour) in enumerate(ROWS.items()):
        own = [hit for hit in hits if hit.kind == kind]
        axes.bar([hit.beat for hit in own], [hit.velocity / 140 for hit in own], 0.12, row, color=colour)
    axes.set(facecolor=BACKDROP, xlim=(FIRST_BEAT - 0.3, FIRST_BEAT + BEATS), ylim=(0, len(ROWS)), xticks=[])
    axes.set_yticks([row + 0.4 for row in range(len(ROWS))], ROWS)
    axes.set_title(title, color=INK, loc="left", fontsize=9)
    axes.tick_params(colors=INK, length=0, labelsize=7)


def main(picture):
    figure = Figure((18, 12), facecolor=BACKDROP, layout="constrained")
    for (ours, theirs), (style, take) in zip(figure.subplots(len(TWINS), 2), TWINS.items(), strict=True):
        draw(ours, drummed(style, bars=13), style)
        draw(theirs, read_hits(next(outside_data("groove").glob(f"{take}_*"))), take)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
