"""What every MIDI system offers."""

from collections.abc import Iterator
from typing import Protocol


class NoMidiError(Exception):
    """There is no MIDI system of the kind asked for."""


class PortError(Exception):
    """A port would not open."""


class InputPort(Protocol):
    def read(self) -> Iterator[bytes]: ...

    def close(self) -> None: ...


class OutputPort(Protocol):
    def send(self, message: bytes) -> None: ...

    def close(self) -> None: ...


class System(Protocol):
    api: str
    alive: bool
    """Once a server has gone, its ports cannot safely be used or even closed."""

    def names(self) -> tuple[list[str], list[str]]:
        """Inputs and outputs, without our own. A name stays with its port for as long as that is there."""

    def open_input(self, name: str) -> InputPort: ...

    def open_output(self, name: str) -> OutputPort: ...

    def doubtful(self) -> set[str]:
        """The names that may have passed to another device since we last asked."""

    def dropped_out(self) -> bool:
        """Whether messages may have been lost since we last asked."""

    def missed_input(self) -> bool:
        """The same for those that come in, which most dropouts leave whole."""

    def close(self) -> None: ...
