"""Draws each instrument beside its sampled twin: python -m benchmarks.spectrograms PICTURE.png [KIT]"""

import sys

import numpy as np
from matplotlib.figure import Figure

from scaletor_live.music.notes.drums import Drum
from scaletor_live.sound.sources import SOURCES
from scaletor_live.sound.sources.drums import DrumSource
from tests.soundfonts import RATE, SETUP

from .bank import APART, BANKS, SAMPLED, by_fluidsynth, notes_of, played
from .kits import VELOCITIES, kit_by_fluidsynth, struck

DEPTH, TOP_HERTZ = 80, 8000  # decibels below the peak


def draw(axes, notes, title, top_hertz=TOP_HERTZ):
    audio = np.concatenate([np.pad(note.mean(axis=0), (0, APART * RATE - note.shape[1])) for note in notes])
    with np.errstate(divide="ignore"):  # in the silences
        *_, image = axes.specgram(audio, NFFT=2048, Fs=RATE, noverlap=1024, cmap="magma")
    peak = image.get_array().max()
    image.set_clim(peak - DEPTH, peak)
    axes.set(ylim=(0, top_hertz), xticks=[], yticks=[])
    axes.set_title(title, fontsize=9, pad=2)


def draw_kit(path, kit):
    """Each drum soft and then loud, and the envelopes of the loud strokes."""
    figure, twins = Figure((20, 12), layout="constrained"), kit_by_fluidsynth(BANKS[0], kit)
    for drum, (left, middle, right) in zip(
        Drum, figure.subplots(len(Drum) // 2, 6).reshape(-1, 3), strict=True
    ):
        ours = [struck(DrumSource(SETUP), kit, drum, velocity) for velocity in VELOCITIES]
        theirs = [next(twins) for _ in VELOCITIES]
        for axes, strokes, title in (left, ours, drum.name), (middle, theirs, f"{drum.name}, sampled"):
            draw(axes, strokes, title, 2 * TOP_HERTZ)
            power = np.square(strokes[-1][:, :RATE]).reshape(2, 100, -1).mean(axis=(0, 2))
            right.plot(10 * np.log10(power / power.max() + 1e-7))
    figure.savefig(path)


def draw_instruments(path):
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
    (draw_kit if sys.argv[2:] else draw_instruments)(*sys.argv[1:])
