"""Cuts what was heard into passages, each of which one scale can hold."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scaletor_engine import Scale

from ..theory.catalogue import has_common_name
from ..theory.common_names import familiar_scales
from ..theory.notes import TONICS, note_name, with_signs
from ..theory.spelling import easiest_tonic
from ..theory.tonality import Tonality
from .ear import FRAME_SECONDS, Frame
from .memory import Memory

_FADE_SECONDS = 4.0
_SHORTEST_SECONDS = 3.0
_SILENCE_SECONDS = 2.0
_MOST_SCALES = 3


class HeardPassage(NamedTuple):
    start: float
    end: float
    notes: frozenset[int]
    tonic: int

    @property
    def scales(self) -> list[Tonality]:
        """Those that hold its notes and the fewest others, on its own tonic first."""
        found: list[Tonality] = []
        for tonic in sorted(self.notes, key=lambda note: note != self.tonic):
            heard = Scale.from_notes((note - tonic) % 12 for note in self.notes)
            holding = [
                s for s in familiar_scales() if s.index & heard.index == heard.index and 5 <= s.length <= 8
            ]
            holding += [heard] * (
                heard not in holding and heard.length > 4 and (has_common_name(heard) or not found + holding)
            )
            found += [
                Tonality(note_name(easiest_tonic(tonic, s)), s)
                for s in sorted(holding, key=lambda s: s.length)
            ]
        return found[:_MOST_SCALES]

    @property
    def note_labels(self) -> list[str]:
        """As the first of its scales spells them, from that scale's tonic up."""
        for tonality in self.scales:
            named = zip(tonality.scale.notes, tonality.note_labels, strict=True)
            return [label for note, label in named if (tonality.root + note) % 12 in self.notes]
        return [with_signs(TONICS[note]) for note in sorted(self.notes)]


def passages(frames: Iterable[Frame]) -> Iterator[HeardPassage]:
    """A passage ends at a silence, or when a note takes the place of one of its own."""
    memory, passage = Memory(), None
    for frame in frames:
        if passage and frame.seconds - passage.end > _SILENCE_SECONDS:
            yield passage
            memory, passage = Memory(), None
        memory.add(frame.notes, FRAME_SECONDS, _FADE_SECONDS)
        if not (frame.notes and memory.notes):
            continue
        if (
            passage
            and len(passage.notes | memory.notes) > 7
            and frame.seconds - passage.start > _SHORTEST_SECONDS
        ):
            yield passage._replace(end=frame.seconds)
            passage = None
        notes = passage.notes | memory.notes if passage else memory.notes
        notes = notes if len(notes) <= 7 else memory.notes
        tonic = memory.tonic if memory.tonic in notes and memory.tonic is not None else min(notes)
        passage = HeardPassage(passage.start if passage else frame.seconds, frame.seconds, notes, tonic)
    if passage:
        yield passage
