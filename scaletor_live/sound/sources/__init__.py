"""The kinds of sound. To add one, write a `Source` in a file here, and list it."""

from .fm import FmSource
from .modal import ModalSource
from .source import Source

SOURCES: tuple[type[Source], ...] = (FmSource, ModalSource)
"""The first that plays a voice's tone is used."""
