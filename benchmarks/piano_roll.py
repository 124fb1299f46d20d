"""Draws a MIDI file as a piano roll: python -m benchmarks.piano_roll NOTES.mid PICTURE.png"""

import sys

from matplotlib.figure import Figure

from tests.measures import DRUMS, read_notes

VOICES = {1: ("Field", "#f5d68a"), 2: ("Arp", "#4ade88"), 3: ("Pad", "#4a90ff"), 5: ("Bass", "#ff6fa8")}
BACKDROP, INK = "#151921", "#aab2c5"


def draw(axes, notes, title, beats_per_bar=4):
    for channel in sorted({note.channel for note in notes} - {DRUMS}, reverse=True):
        name, colour = VOICES.get(channel, (None, "#e8ebf2"))
        own = [note for note in notes if note.channel == channel]
        widths = [(note.end - note.start) / beats_per_bar for note in own]
        starts = [1 + note.start / beats_per_bar for note in own]
        axes.barh([note.pitch for note in own], widths, 0.9, starts, color=colour, label=name, linewidth=0)
    octaves = range(
        12 * (min(note.pitch for note in notes) // 12 + 1), max(note.pitch for note in notes) + 1, 12
    )
    axes.set_yticks(octaves, [f"C{pitch // 12 - 1}" for pitch in octaves])
    axes.set_xticks(range(1, round(max(note.end for note in notes) / beats_per_bar) + 2, 2))
    axes.set(facecolor=BACKDROP, axisbelow=True, xmargin=0.003)
    axes.set_title(title, color=INK, loc="left", fontsize=10)
    axes.tick_params(colors=INK, length=0, labelsize=8)
    axes.grid(color="#262c3a", linewidth=0.6)
    axes.spines[:].set_visible(False)


def main(source, picture):
    figure = Figure((14, 4.6), facecolor=BACKDROP, layout="constrained")
    draw(figure.subplots(), read_notes(source), "Pitch, bar by bar")
    figure.legend(loc="upper right", ncols=4, frameon=False, labelcolor=INK, reverse=True, fontsize=9)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
