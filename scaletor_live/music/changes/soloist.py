"""What the players who are heard ask of the band's scale."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from scaletor_engine import Mix, Scale
from scaletor_engine.space import Indices
from scaletor_engine.tables import Floats

from ...controls.declared.field import BETA, MASTER
from ...controls.declared.scale import HEARD_FAVOURITES, HEARD_NOTES, LISTEN_AMONG, UNHEARD
from ...controls.favourites_kind import favourites_in
from ...theory.tonality import Tonality
from ..console.console import Console
from ..fields.heard import most_notes
from ..fields.on_scales import candidates, named_scales
from ..voices.voice import FieldView
from .costs import against_the_mix, common_scales, distances, index_of, obscurity

_MOST_JUDGED = 4096
# Costs, as in `costs`.
_NEW_NOTE, _NO_MODE, _HOME, _OTHER_TONIC = 0.4, 1.2, -0.5, 4.0


@dataclass(frozen=True)
class Soloist:
    """The track Heard asks for all the notes or none. Here each note that a scale lacks counts."""

    console: Console
    field: FieldView
    is_here: bool = True  # or what was heard says nothing of the place that is chosen for

    @cached_property
    def notes(self) -> frozenset[int]:
        """Pitch classes, if the track takes part."""
        console, strip = self.console, self.console.strips["heard"]
        return console[HEARD_NOTES] if self.is_here and console[MASTER] and console[strip.on] else frozenset()

    @cached_property
    def allowed(self) -> Indices | None:
        """The scales in play that the player limits the choice to. None is no limit."""
        among, divisions = self.console[LISTEN_AMONG], self.field.divisions
        if among == "all" or not self.console[HEARD_NOTES]:
            return None
        if among == "favourites":
            favourites = favourites_in(self.console[HEARD_FAVOURITES], divisions)
            scales = np.array([scale.index for scale in favourites], np.intp)
        else:
            scales = common_scales(divisions) if among == "common" else _modes(divisions)
        scales = scales[self.field.pulls(scales) > -np.inf]
        return scales if len(scales) else None

    def allows(self, scale: Scale) -> bool:
        return self.allowed is None or scale.index in self.allowed

    def misses(self, scales: Indices, tonic: int) -> Indices:
        """How many of the notes each lacks on that tonic, and one more if it has too many others."""
        if not self.notes:
            return np.zeros(len(scales), np.intp)
        heard = index_of((note - tonic for note in self.notes), self.field.divisions)
        others = self.console[self.console.strips["heard"].terms["others"]]
        is_long = np.bitwise_count(scales) + 1 > most_notes(heard.bit_count() + 1, others)
        found: Indices = np.bitwise_count(heard & ~scales).astype(np.intp) + is_long
        return found

    def other_pulls(self, scales: Indices) -> Floats:
        """Those of the rest of the mix, which are the same on every tonic."""
        return self.field.pulls(scales, self._unheard_mix if self.console[HEARD_NOTES] else None)

    @property
    def pull_of_a_note(self) -> float:
        console, strip = self.console, self.console.strips["heard"]
        return console[BETA] * console[strip.volume] * (console[strip.favor] + console[strip.penalize])

    def choice(self, now: Tonality, tonic: int | None, home: tuple[int, int]) -> tuple[int, int]:
        """A scale, and the pitch class of its tonic, as `home` is given too.

        `tonic` is the one that was heard, if it leads. A few scales may fit only on another.
        """
        divisions, wanted = self.field.divisions, now.root % 12 if tonic is None else tonic
        scales = self._any_scales(now.scale) if self.allowed is None else self.allowed
        tonics = [wanted] if tonic is None or self.allowed is None else [*range(12)]
        pulls = self.other_pulls(scales)
        # A frozen scale is as good as the best, and no better, or it would win whatever was played.
        pulls = np.minimum(pulls, pulls[np.isfinite(pulls)].max(initial=0))
        costs = against_the_mix(
            np.array([pulls - self.pull_of_a_note * self.misses(scales, each) for each in tonics])
        )
        if self.allowed is None:
            costs += obscurity(scales, divisions)
        costs += _NO_MODE * ~np.isin(scales, _modes(divisions))
        for row, each in zip(costs, tonics, strict=True):
            held = index_of((now.pitch(note) - each for note in now.scale.notes), divisions)
            row += _NEW_NOTE * distances(scales, held) + _OTHER_TONIC * (each != wanted)
            row += _HOME * (each == home[1]) * (scales == home[0])
        place, column = divmod(int(costs.argmin()), len(scales))
        return int(scales[column]), tonics[place]

    @cached_property
    def _unheard_mix(self) -> Mix:
        return self.console.changed(UNHEARD).mix()

    def _any_scales(self, near: Scale) -> Indices:
        """Of very many, only those that are On and those with names are judged."""
        if self.field.size <= _MOST_JUDGED:
            return np.union1d(self.field.in_play(), [near.index])
        return np.union1d(candidates(self.field.on, near), [*named_scales(near.divisions), near.index])


def _modes(divisions: int) -> Indices:
    return np.array([mode.index for mode in Scale.diatonic(divisions).modes], np.intp)
