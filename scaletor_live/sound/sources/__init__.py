"""The kinds of sound. To add one, write a `Source` in a file here, and list it."""

from .analog import SynthBassSource, SynthLeadSource, SynthPadSource
from .bowed import StringsSource
from .flute import FluteSource
from .fm import FmSource
from .modal import ModalSource
from .source import Source

SOURCES: tuple[type[Source], ...] = (
    FmSource,
    ModalSource,
    StringsSource,
    FluteSource,
    SynthBassSource,
    SynthPadSource,
    SynthLeadSource,
)
"""The first that plays a voice's tone is used."""
