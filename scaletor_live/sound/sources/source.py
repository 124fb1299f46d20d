"""What every kind of sound has to do: start a note, release it, follow expression, and fill a block."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from random import Random
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...music.events import VoiceTone

Block = NDArray[np.float32]
"""Audio, as a row for the left and a row for the right."""


class SourceSetup(NamedTuple):
    rate: int
    block: int
    polyphony: int


class NoteStart(NamedTuple):
    """A note as it starts, `offset` samples into the block to come."""

    pitch: float  # by which it is released
    hertz: float
    force: float  # from 0 to 1
    pan: float  # from 0, left, to 1
    offset: int
    luck: Random  # so that no two notes are quite alike, yet a take sounds the same each time


class Expressed(NamedTuple):
    """What acts on notes while they sound. It changes smoothly from block to block."""

    bend: float = 1.0  # what every frequency is multiplied by
    heat: float = 0.0
    brightness: float = 0.0  # from -1 to 1


class SoundSource(ABC):
    """One voice's notes of one kind. All its methods run in the audio thread, so they must be quick."""

    timbres: ClassVar[Collection[str]] = ()
    is_dulled: ClassVar[bool] = False  # by its voice's high cut, which suits sounds that have no body

    def __init__(self, setup: SourceSetup) -> None:
        self.setup = setup

    def plays(self, tone: VoiceTone) -> bool:
        return tone.timbre in self.timbres

    @property
    @abstractmethod
    def is_sounding(self) -> bool: ...

    @abstractmethod
    def start(self, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None: ...

    @abstractmethod
    def release(self, pitch: float) -> None:
        """It may have no such note."""

    @abstractmethod
    def fade(self) -> None:
        """End every note, as fast as can be done without a click."""

    @abstractmethod
    def add_to(self, block: Block, expressed: Expressed) -> None: ...


def attack_seconds(usual: float, tone: VoiceTone) -> float:
    """A voice's `attack` makes it down to a quarter as long, or adds up to a second."""
    return float(usual * 4**tone.attack if tone.attack <= 0 else usual + tone.attack**2)


def decay_seconds(usual: float, tone: VoiceTone) -> float:
    """A voice's `decay` makes it from a quarter to four times as long. That goes for a release too."""
    return float(usual * 4**tone.decay)
