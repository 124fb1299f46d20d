"""Draws each instrument beside its sampled twin: python -m benchmarks.spectrograms PICTURE.png"""

import sys

import numpy as np
from matplotlib.figure import Figure

from scaletor_live.sound.sources import SOURCES
from tests.soundfonts import RATE, SETUP

from .bank import APART, BANKS, SAMPLED, by_fluidsynth, notes_of, played

DEPTH, TOP_HERTZ = 80, 8000  # decibels below the peak


def draw(axes, notes, title):
    audio = np.concatenate([np.pad(note.mean(axis=0), (0, APART * RATE - note.shape[1])) for note in notes])
    with np.errstate(divide="ignore"):  # in the silences
        *_, image = axes.specgram(audio, NFFT=2048, Fs=RATE, noverlap=1024, cmap="magma")
    peak = image.get_array().max()
    image.set_clim(peak - DEPTH, peak)
    axes.set(ylim=(0, TOP_HERTZ), xticks=[], yticks=[])
    axes.set_title(title, fontsize=9, pad=2)


def main(path):
    """Low, middle and high, each of them soft and then loud."""
    figure, twins = Figure((20, 12), layout="constrained"), by_fluidsynth(BANKS[0])
    places = iter(figure.subplots((len(SAMPLED) + 1) // 2, 4).flat)
    for name, timbre in SAMPLED.items():
        kind, notes = next(kind for kind in SOURCES if name in kind.timbres), notes_of(timbre)
        draw(next(places), [played(kind(SETUP), name, *note) for note in notes], name)
        draw(next(places), [next(twins) for _ in notes], f"{name}, sampled")
    for spare in places:
        spare.remove()
    figure.savefig(path)


if __name__ == "__main__":
    main(sys.argv[1])
