"""What the processes of a performance say to each other."""

from typing import NamedTuple

from ..music.events import Event


class Timed(NamedTuple):
    """Events, each with its stage time. A time that has passed means at once."""

    events: list[tuple[float, Event]]


class Cut(NamedTuple):
    """An outside clock has stopped or started: drop the notes that were sent ahead."""


class SoundReport(NamedTuple):
    process: int
    device: str = ""  # empty if there is none
    latency: float = 0.0
    problem: str = ""


class TapeBlock(NamedTuple):
    time: float
    rate: int
    frames: bytes


class WantedPorts(NamedTuple):
    inputs: frozenset[str] = frozenset()
    outputs: frozenset[str] = frozenset()
    midi_out: str | None = None
    clock_out: str | None = None


class Send(NamedTuple):
    messages: list[tuple[str, bytes]]


class PortReport(NamedTuple):
    opening: tuple[int, int]  # changes whenever the ports have all been opened afresh
    has_midi: bool = False
    inputs: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()
    wanted: WantedPorts | None = None
    failed: tuple[str, ...] = ()


class Reconnect(NamedTuple):
    """Close every MIDI port and open it again."""
