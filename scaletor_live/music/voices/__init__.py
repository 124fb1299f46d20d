"""The voices. To add one, write a `Voice` and list it here."""

from .arp import Arp
from .bass import Bass
from .field import Field
from .keys import Keys
from .pad import Pad
from .pulse import Pulse
from .voice import Voice

__all__ = ["VOICES", "Arp", "Bass", "Field", "Keys", "Pad", "Pulse", "Voice"]

VOICES: tuple[type[Voice], ...] = (Field, Arp, Pad, Pulse, Keys, Bass)
