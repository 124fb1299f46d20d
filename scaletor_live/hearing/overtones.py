"""Takes each partial for a possible note, and finds which of the others would be its overtones."""

import numpy as np

from .partials import Partials
from .peaks import Floats

_LOWEST, _HIGHEST = 31, 97  # MIDI numbers
_COMPRESSION = 0.6  # so that a quiet player counts beside a loud one
_TILT = -0.4  # high partials count for less, since most of them are overtones
_FAINTEST = 0.03  # of the strongest
_TOO_HIGH = 24  # the number of a harmonic
_TRUEST = 6  # harmonics that give a note its pitch
_SPARSENESS = 0.15
_ROUNDS = 50
_THIRD_HARMONIC = 12 * np.log2(3)
_TELLING = 12 * np.log2([4, 5, 7])  # no chord holds the seventh harmonic, which lies between the keys
_HIGHEST_MISSING, _MISSING_SIZE = 60, 0.1


def _timbres() -> Floats:
    """Dull, bright, hollow as a clarinet, and with a weak fundamental. Each is indexed by harmonic."""
    numbers = np.arange(1.0, _TOO_HIGH)
    bright = numbers**-0.8
    hollow, thin = np.where(numbers % 2, 1, 0.25), np.minimum(1, numbers / 2.5) ** 1.5
    timbres = np.array([numbers**-2.2, bright, bright * hollow, bright * thin])
    return np.pad(timbres / np.linalg.norm(timbres, axis=1, keepdims=True), ((0, 0), (1, 1)))


_TIMBRES = _timbres()


class Candidates:
    """Possible notes. Each table has a row for each of them, and a column for each partial."""

    def __init__(self, heard: Partials) -> None:
        partials = _with_missing_fundamentals(heard)
        strengths = (partials.sizes * partials.hertz**_TILT) ** _COMPRESSION
        self.loudness = float(strengths.max(initial=1e-9))
        self.strengths = strengths / self.loudness
        self.is_candidate = (
            (partials.pitches > _LOWEST) & (partials.pitches < _HIGHEST) & (self.strengths > _FAINTEST)
        )
        self.fundamentals = roots = partials.where(self.is_candidate)
        self.harmonics = np.clip(np.rint(partials.hertz / roots.hertz[:, None]), 1, _TOO_HIGH).astype(np.intp)
        errors = partials.pitches - roots.pitches[:, None] - 12 * np.log2(self.harmonics)
        # A pitch is less sure when it wavers or is low, and high harmonics lie close together.
        leeway = 0.16 + 0.5 * np.maximum(partials.spreads, roots.spreads[:, None]) + 8 / roots.hertz[:, None]
        squares = (errors / np.minimum(leeway, 6 / self.harmonics)) ** 2
        self.matches = np.exp(-squares * squares) * (self.harmonics < _TOO_HIGH)
        votes = self.matches * self.strengths * (self.harmonics <= _TRUEST) * partials.presences**2
        corrections = (votes * errors).sum(axis=1) / votes.sum(axis=1)
        self.pitches: Floats = roots.pitches + corrections
        self.errors = errors - corrections[:, None]  # in semitones, from the exact harmonic

    def amounts(self) -> Floats:
        """How much of each explains the partials best, by non-negative least squares. The most is 1."""
        templates = (_TIMBRES[:, self.harmonics] * self.matches).reshape(-1, len(self.strengths))
        fits, overlaps = (
            np.einsum("np,p", templates, self.strengths),
            np.einsum("np,mp", templates, templates),
        )
        # A harmonic that is not heard counts against its template.
        np.fill_diagonal(overlaps, np.maximum(1, overlaps.diagonal()))
        amounts = fits.copy()
        for _ in range(_ROUNDS):
            amounts *= fits / (np.einsum("nm,m", overlaps, amounts) + _SPARSENESS)
        totals: Floats = amounts.reshape(len(_TIMBRES), -1).sum(axis=0)
        return totals / float(totals.max())


def _with_missing_fundamentals(partials: Partials) -> Partials:
    """A bassoon, or any low note through a small microphone, may have nothing below its third harmonic."""
    roots = partials.pitches - _THIRD_HARMONIC
    wanted = roots[:, None] + np.append(0, _TELLING)
    distances = abs(wanted[..., None] - partials.pitches).min(axis=2, initial=np.inf)
    thirds = partials.where(
        (distances[:, 0] > 0.5) & (distances[:, 1:] < 0.2).all(axis=1) & (roots < _HIGHEST_MISSING)
    )
    missing = thirds._replace(pitches=thirds.pitches - _THIRD_HARMONIC, sizes=_MISSING_SIZE * thirds.sizes)
    return Partials(*map(np.concatenate, zip(partials, missing, strict=True)))
