"""What the instrument and the ports process say to each other about MIDI ports."""

from typing import NamedTuple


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
    reopenings: frozenset[tuple[str, int]] = frozenset()  # of each port whose twin has come or gone
    has_virtual: bool = True
    numbered: bool = False  # whether names end in a place in the list


class Reconnect(NamedTuple):
    """Close every MIDI port and open it again."""
