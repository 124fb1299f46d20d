"""Explains partials as a few notes with their overtones, by non-negative least squares."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from .partials import Floats, Partials

_LOWEST, _HIGHEST, _TOP = 33, 96, 110  # MIDI numbers: of notes, and of partials
_HARMONICS = np.arange(1, 15)
_COMPRESSION = 0.6  # so that a quiet player counts beside a loud one
_TILT = -0.4  # high partials count for less, since most of them are overtones
_FALL = 0.8  # of a bright timbre's overtones
_SPARSENESS = 0.15
_ROUNDS = 80


def pitches_of(partials: Partials) -> Floats:
    """As MIDI numbers with fractions."""
    pitches: Floats = 69 + 12 * np.log2(partials.hertz / 440)
    return pitches


def class_strengths(partials: Partials, tuning: float) -> Floats:
    """For each pitch class from C, as a share of the strongest. `tuning` is in semitones above A = 440 Hz."""
    pitches = pitches_of(partials) - tuning
    keys = np.rint(pitches).astype(np.intp)
    inside = (keys >= _LOWEST) & (keys <= _TOP)
    heard = np.zeros(_TOP + 1 - _LOWEST)
    sizes = (partials.sizes * partials.hertz**_TILT) ** _COMPRESSION
    np.maximum.at(heard, keys[inside] - _LOWEST, sizes[inside])
    if not heard.any():
        return np.zeros(12)
    templates, notes = _templates()
    # A note needs its own fundamental, or a chord would be heard as the overtones of a note below it.
    is_possible = heard[notes - _LOWEST] > 0
    templates, notes = templates[:, is_possible], notes[is_possible]
    # einsum keeps to one thread. BLAS would start more, and they would crowd the audio out.
    fits = np.einsum("kn,k", templates, heard / heard.max())
    amounts = fits.copy()
    for _ in range(_ROUNDS):
        explained = np.einsum("kn,n", templates, amounts)
        amounts *= fits / (np.einsum("kn,k", templates, explained) + _SPARSENESS)
    strengths = np.bincount(notes % 12, amounts, 12)
    return strengths / max(strengths.max(), 1e-9)


@cache
def _templates() -> tuple[Floats, NDArray[np.intp]]:
    """Each note in four timbres: dull, bright, hollow as a clarinet, and with a weak fundamental."""
    bright = _HARMONICS**-_FALL
    timbres = (
        _HARMONICS**-2.2,
        bright,
        bright * np.where(_HARMONICS % 2, 1, 0.25),
        bright * np.minimum(1, _HARMONICS / 2.5) ** 1.5,
    )
    notes = np.repeat(np.arange(_LOWEST, _HIGHEST + 1), len(timbres))
    templates = np.zeros((_TOP + 1 - _LOWEST, len(notes)))
    for column, note in enumerate(notes):
        keys = note + np.rint(12 * np.log2(_HARMONICS)).astype(np.intp)
        templates[keys[keys <= _TOP] - _LOWEST, column] = timbres[column % len(timbres)][keys <= _TOP]
    templates /= np.linalg.norm(templates, axis=0)
    return templates, notes
