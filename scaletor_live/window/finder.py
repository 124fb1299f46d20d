"""The scales that a typed name or description finds."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Words

from ..errors import UserError
from ..music.finding.criteria import meeting
from ..music.finding.description import DescriptionError, Referents, read_description
from ..theory.catalogue import named_scales, search
from ..theory.keys import read_key
from ..theory.tonality import Tonality

_MOST_BY_NAME = 200


@dataclass(frozen=True, eq=False, slots=True)
class Findings:
    """`remark` says how a description was understood, or why nothing was found."""

    divisions: int = 0
    indices: Words = field(default_factory=lambda: np.zeros(0, np.uint32))
    key: Tonality | None = None  # for the first of them, if a tonic was typed
    remark: str = ""

    def __len__(self) -> int:
        return len(self.indices)

    def scale(self, number: int) -> Scale:
        return Scale(self.divisions, int(self.indices[number]))


def listed(
    scales: list[Scale] | tuple[Scale, ...], key: Tonality | None = None, remark: str = ""
) -> Findings:
    indices = np.array([scale.index for scale in scales], np.uint32)
    return Findings(scales[0].divisions if scales else 0, indices, key, remark)


def find(text: str, referents: Referents) -> Findings:
    """A whole name comes before a description, and that before a part of a name."""
    try:
        tonic, scale = read_key(text, referents.divisions)
    except UserError as error:
        problem = str(error)
    else:
        by_name = dict.fromkeys([scale, *search(text, referents.divisions, _MOST_BY_NAME)])
        return listed([*by_name], Tonality(tonic, scale) if tonic else None)
    try:
        return _described(text, referents)
    except DescriptionError as error:
        problem = str(error) if error.is_begun else problem
    with suppress(UserError):
        if scales := search(text, referents.divisions, _MOST_BY_NAME):
            return listed(scales)
    return Findings(remark=problem)


def _described(text: str, referents: Referents) -> Findings:
    """Those with a common name come first."""
    criteria = read_description(text, referents)
    indices, left = meeting(criteria, referents.divisions)
    remark = "  ·  ".join(criterion.words for criterion in criteria)
    if not len(indices):
        last = left.index(0)
        earlier = ", ".join(criterion.words for criterion in criteria[:last])
        before = f"“{earlier}” finds {left[last - 1]}, but " if last else ""
        return Findings(remark=f"No scale fits: {before}“{criteria[last].words}” leaves none.")
    named = np.array([scale.index for scale in named_scales(referents.divisions)], np.uint32)
    ordered = np.concatenate([named[np.isin(named, indices)], indices[~np.isin(indices, named)]])
    return Findings(referents.divisions, ordered, remark=remark)
