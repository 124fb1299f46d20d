"""A place where sound can go, or come from."""

import re
from typing import NamedTuple

from ..library.wav import STEREO

JACK, PIPEWIRE = "JACK", "PipeWire"
_CARD_NUMBER = re.compile(r"(?<=\(hw:)[0-9]+|(?<=\()[0-9]+- ")


class Output(NamedTuple):
    """`key` is what the host knows it by, which for PortAudio holds only until the list is read again."""

    name: str
    host: str
    key: str = ""
    rate: int = 48_000
    latency: float = 0.0  # in seconds, as the driver reports it
    is_default: bool = False
    least_block: int = 0
    channels: int = STEREO

    @property
    def title(self) -> str:
        return self.name if self.name == self.host else f"{self.name} ({self.host})"

    @property
    def identity(self) -> tuple[str, str]:
        """What stays the same when it is unplugged and plugged in again."""
        return self.host, self.key if self.host == PIPEWIRE else _CARD_NUMBER.sub("", self.name)

    def is_same(self, other: "Output | None") -> bool:
        return other is not None and self.identity == other.identity


class NoDeviceError(Exception):
    """Its text is the remedy, if there is more to say than that no device was found."""
