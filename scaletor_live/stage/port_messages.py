"""What the instrument and the ports process say to each other about MIDI ports."""

from typing import NamedTuple

from ..music.voices import VOICES

_USUAL_CHANNELS = tuple((voice.name, voice.channel - 1) for voice in VOICES)

Goodbye = tuple[str, tuple[bytes, ...]]
"""An output, and the messages that hand its surface back."""


class Routing(NamedTuple):
    """By voice: its channel from 0, and its port if it has one of its own."""

    channels: tuple[tuple[str, int], ...] = _USUAL_CHANNELS
    ports: tuple[tuple[str, str], ...] = ()
    tuning: str = "mpe"
    sends_programs: bool = False
    heat_controller: int | None = None
    on_share_controller: int | None = None


class WantedPorts(NamedTuple):
    inputs: frozenset[str] = frozenset()
    outputs: frozenset[str] = frozenset()
    midi_out: str | None = None
    clock_out: str | None = None
    routing: Routing = Routing()


class Send(NamedTuple):
    """For surfaces. Each one's goodbye comes along, since the instrument may not live to say it."""

    messages: list[tuple[str, bytes]]
    goodbyes: tuple[Goodbye, ...] = ()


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
    goodbyes: tuple[Goodbye, ...] = ()  # still to be said, by the next ports process if this one dies


class Reconnect(NamedTuple):
    """Close every MIDI port and open it again."""
