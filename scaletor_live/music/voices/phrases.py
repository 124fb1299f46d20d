"""The rhythm of a phrase: a motif, the motif again up to a long last note, and a rest."""

from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from random import Random
from typing import NamedTuple

from ..events import TICKS

_SHORTEST_BEATS = 8
_LONGEST_NOTE = 4 * TICKS
_DEPTHS = {0: 0.15, TICKS // 2: 0.38, 2 * TICKS // 3: 0.38}


class PhraseRole(Enum):
    CALL = auto()
    ANSWER = auto()  # it comes in half way, with the same motif
    BACKING = auto()  # a few long notes


class Stroke(NamedTuple):
    ticks: float
    in_motif: int  # its tick there, which the melody's luck hangs on
    is_last: bool = False


def phrase_ticks(beats_per_bar: int, rate: float) -> int:
    """Two bars, or four if two would be too short to say anything."""
    is_short = 2 * beats_per_bar < _SHORTEST_BEATS or 2 * beats_per_bar * rate < 12
    return (4 if is_short else 2) * beats_per_bar * TICKS


@lru_cache(maxsize=64)
def strokes(
    motif: int, role: PhraseRole, length: int, onsets: tuple[int, ...], density: float
) -> dict[int, Stroke]:
    """By tick in the phrase. `onsets` are those of the grid. More density only ever adds notes."""
    luck, half = Random(motif), length // 2
    by_beat = [luck.uniform(-0.3, 0.3) for _ in range(length // TICKS)]
    rest = max(TICKS, length // 8) // luck.choice((2, 1, 1))
    cadence = TICKS * round(length / TICKS * 0.75)
    start, end = (half - TICKS * (motif % 2), length) if role is PhraseRole.ANSWER else (0, length - rest)
    cadence = length - TICKS if role is PhraseRole.ANSWER else cadence
    before = [tick for tick in onsets if start <= tick < cadence]
    if role is PhraseRole.BACKING:
        chosen = [
            tick for tick in before if tick % TICKS == 0 and by_beat[tick // TICKS] < 0.6 * density - 0.3
        ]
    else:
        chosen = [tick for tick in before if _need((tick - start) % half, by_beat) < density]
        chosen += [tick for tick in onsets if tick >= cadence][:1]
    return {
        tick: Stroke(min(_LONGEST_NOTE, max(1, following - tick)), (tick - start) % half, following == end)
        for tick, following in pairwise([*chosen, end])
    }


def _need(in_motif: int, by_beat: list[float]) -> float:
    """The density at which a step sounds: beats come first, then the halves of a beat, then the rest."""
    beat, within = divmod(in_motif, TICKS)
    depth = _DEPTHS.get(within, 0.7 - 0.1 * within / TICKS)
    return depth + by_beat[beat] if in_motif else 0.0
