"""What only a live performance has: its devices, and what they are doing."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from scaletor_controllers.surface import Layout

ACTIVE_SECONDS = 0.15


class RigPart(Enum):
    """What has a status light."""

    SOUND = "Sound"
    INPUT = "Input"
    KEYS = "Keyboard"
    SURFACE = "Controller"
    MIDI_OUT = "MIDI out"
    CLOCK_IN = "Clock in"
    CLOCK_OUT = "Clock out"
    DRUMMER = "Drummer"
    LINK = "Link"
    OSC = "OSC"
    STANDS = "Stands"


class Lamp(NamedTuple):
    """`well` is None for a part that is switched off. `remedy` says what to do if it is not well."""

    state: str = "Off"
    well: bool | None = None
    remedy: str = ""
    is_active: bool = False


class Learnt(NamedTuple):
    device: str
    control: str
    target: str
    is_connected: bool


@dataclass
class RigState:
    lamps: dict[RigPart, Lamp] = field(default_factory=dict)
    notice: str = ""
    sequences: list[str] = field(default_factory=list)
    inputs: tuple[str, ...] = ()  # MIDI ports, by the names that find them again after a restart
    outputs: tuple[str, ...] = ()
    has_virtual_ports: bool = True
    mts_is_taken: bool = False  # by another source, which may be dead
    keyboard_on_offer: str = ""  # while none is chosen
    surfaces: list[Layout] = field(default_factory=list)
    learnt: list[Learnt] = field(default_factory=list)
    # By address: which fader holds the control, and where it stands if it has not caught the value.
    holders: dict[str, tuple[str, float | None]] = field(default_factory=dict)
    learning: str | None = None
    recorded_seconds: float | None = None
    stands_address: str = ""
    meters: dict[str, float] = field(default_factory=dict)  # each voice's peak, where 1 is full scale
    sound_channels: int = 0  # that the sound device has
    input_level: float = 0.0
    input_notes: tuple[int, ...] = ()
    beat_sureness: float = 0.0  # of the beat at the input, from 0 to 1

    def lamp(self, part: RigPart) -> Lamp:
        return self.lamps.get(part, Lamp())
