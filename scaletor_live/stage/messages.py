"""What the processes of a performance say to each other."""

from typing import NamedTuple

from ..hearing.beat import HeardOnset
from ..library.wav import STEREO
from ..music.events import Event
from ..sound.output import Output

MTS_IS_TAKEN = (
    "MTS-ESP has another source, so nothing is retuned. Close that program and press Reconnect or, "
    "if none is running, press Reset MTS-ESP under Set-up, MIDI out."
)


class Timed(NamedTuple):
    """Events, each with its stage time. A time that has passed means at once."""

    events: list[tuple[float, Event]]


class Cut(NamedTuple):
    """An outside clock has stopped or started: drop the notes that were sent ahead."""


class ResetMtsEsp(NamedTuple):
    """The player says that its other source is dead."""


class SoundReport(NamedTuple):
    process: int
    device: str = ""  # empty if there is none
    latency: float = 0.0
    problem: str = ""
    losses: int = 0  # times that events did not fit the wire
    channels: int = STEREO  # that the device has
    bank_problems: tuple[str, ...] = ()
    block_seconds: float = 0.0


class Watch(NamedTuple):
    """What the sound process is looking out for. It outlasts the process, for the next one."""

    asked: str
    first: Output
    is_needed: bool
    only_pipewire: bool


class InputReport(NamedTuple):
    device: str = ""  # empty if there is none
    notes: tuple[int, ...] = ()
    level: float = 0.0
    problem: str = ""
    onsets: tuple[HeardOnset, ...] = ()  # the last few, in stage time, since a report may be missed


class TapeBlock(NamedTuple):
    time: float
    rate: int
    frames: bytes
