"""A fixed number of notes, for a source whose kernel computes each in a slot of its own."""

import math
from abc import abstractmethod
from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from ...music.events import VoiceTone
from ..compiling import inlined
from .source import Block, Expressed, NoteStart, SoundSource, SourceSetup

Table = NDArray[np.float64]

# The columns of the table that all such kernels share. A slot sounds while its GAIN is above 0.
GAIN, FADE, WAIT, LEFT, RIGHT = range(5)
_SPARE = 4  # kept free by fading the oldest notes, so that a new one never cuts into another
_QUICK_FADE, _SLOW_FADE = 0.008, 0.12


class SlotSource(SoundSource):
    """The kernel makes the samples of each sounding slot from its WAIT on, and hands them to `spread`.

    It sets the slot's GAIN to 0 when the note has died away.
    """

    def __init__(self, setup: SourceSetup) -> None:
        super().__init__(setup)
        self.count = setup.polyphony + _SPARE
        self.slots: Table = np.zeros((self.count, 5))
        self.samples = np.zeros((2, setup.block), np.float32)  # room for one note's, in one row or both
        self._pitches: list[float | None] = [None] * self.count  # while the note is held
        self._groups: list[Hashable] = [None] * self.count  # of notes that choke each other
        self._by_age: list[int] = []

    @abstractmethod
    def begin(self, slot: int, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None: ...

    @abstractmethod
    def damp(self, slot: int) -> None:
        """Its key has come up."""

    @property
    def is_sounding(self) -> bool:
        if self._by_age and not self.slots[:, GAIN].any():
            self._by_age = []
        return bool(self._by_age)

    def start(self, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        gains, fades = self.slots[:, GAIN].tolist(), self.slots[:, FADE].tolist()
        sounding = [slot for slot in self._by_age if gains[slot] and not fades[slot]]
        if len(sounding) >= self.setup.polyphony:
            self._fade(min(sounding, key=lambda slot: self._pitches[slot] is not None))
        slot = min(range(self.count), key=lambda slot: gains[slot] + (slot in sounding))
        angle = note.pan * math.pi / 2
        self.slots[slot] = 1.0, 0.0, note.offset, math.cos(angle), math.sin(angle)
        self._pitches[slot], self._groups[slot] = note.pitch, None
        self._by_age = [*(other for other in self._by_age if gains[other] and other != slot), slot]
        self.begin(slot, note, tone, expressed)

    def release(self, pitch: float) -> None:
        for slot in self._by_age:
            if self._pitches[slot] == pitch:
                self._pitches[slot] = None
                self.damp(slot)

    def fade(self) -> None:
        for slot in self._by_age:
            self._fade(slot)

    def choke(self, slot: int, group: Hashable, most: int = 1) -> None:
        """Put the note that is beginning in a group, of which only the latest `most` go on.

        Where several do, the oldest is not stopped by the new one but lost in it, so it goes slowly.
        """
        self._groups[slot] = group
        for other in [other for other in self._by_age if self._groups[other] == group][:-most]:
            self._groups[other] = None
            self._fade(other, _QUICK_FADE if most == 1 else _SLOW_FADE)

    def _fade(self, slot: int, seconds: float = _QUICK_FADE) -> None:
        self._pitches[slot] = None
        self.slots[slot, FADE] = max(self.slots[slot, FADE], 1 / (seconds * self.setup.rate))


@inlined
def spread(left: Block, right: Block, slot: Table, block: Block) -> None:
    """Add a note to the block, at its place in the stereo image. A mono note gives one row twice."""
    first, gain, fade = int(slot[WAIT]), np.float32(slot[GAIN]), np.float32(slot[FADE])
    to_left, to_right = np.float32(slot[LEFT]), np.float32(slot[RIGHT])
    for at in range(first, block.shape[1]):
        level = max(np.float32(0), gain - fade * np.float32(at))
        block[0, at] += to_left * level * left[at]
        block[1, at] += to_right * level * right[at]
    slot[GAIN], slot[WAIT] = max(0.0, slot[GAIN] - slot[FADE] * block.shape[1]), 0.0
