"""The kinds of sound. To add one, write a `SoundSource` in a file here, and list it."""

from .analog import SynthBassSource, SynthLeadSource, SynthPadSource
from .bowed import StringsSource
from .drums import DrumSource
from .flute import FluteSource
from .fm import FmSource
from .modal import ModalSource
from .source import SoundSource

SOURCES: tuple[type[SoundSource], ...] = (
    FmSource,
    ModalSource,
    StringsSource,
    FluteSource,
    SynthBassSource,
    SynthPadSource,
    SynthLeadSource,
    DrumSource,
)
"""The first that plays a voice's tone is used."""
