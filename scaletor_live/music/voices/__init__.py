"""The voices. To add one, write a `Voice` and list it here."""

from .arp import Arp
from .bass import Bass
from .drums import Drums
from .field_voice import FieldVoice
from .keys import Keys
from .pad import Pad
from .pulse import Pulse
from .voice import Voice

__all__ = ["VOICES", "Arp", "Bass", "Drums", "FieldVoice", "Keys", "Pad", "Pulse", "Voice"]

VOICES: tuple[type[Voice], ...] = (FieldVoice, Arp, Pad, Pulse, Keys, Bass, Drums)
