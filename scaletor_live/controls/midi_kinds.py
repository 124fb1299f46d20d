"""A MIDI controller's number, and a list of MIDI devices, as the values of controls."""

from dataclasses import dataclass

from ..errors import UserError
from .kinds import Kind, Ladder, Text

OFF = "off"
_MOST_DEVICES = 24
# The rest choose banks, set volume, hold pedals and the like. Stepping past one could leave a synth stuck.
_FREE = (1, 4), (12, 31), (70, 83), (85, 87), (89, 95), (102, 119)


@dataclass(frozen=True)
class ControllerNumbers(Ladder[str]):
    """The value is text, so that `off` needs no other kind. `controller_in` reads it."""

    allowed = "off, or a controller among " + ", ".join(f"{low} to {high}" for low, high in _FREE)
    rungs = (OFF, *(str(number) for low, high in _FREE for number in range(low, high + 1)))

    def read(self, given: object) -> str:
        is_plain = isinstance(given, str) or given in range(128)
        text = str(given).strip().lower().removesuffix(".0") if is_plain else ""
        if (text := OFF if text in ("0", "none", "false") else text) not in self.rungs:
            raise self._refuse(given)
        return text


class DeviceNames(Kind[tuple[str, ...]]):
    allowed = "none, or devices' names with ; between them"

    def read(self, given: object) -> tuple[str, ...]:
        if isinstance(given, str):
            given = [] if given.strip().lower() == "none" else [*filter(str.strip, given.split(";"))]
        if not isinstance(given, list | tuple):
            raise self._refuse(given)
        if len(given) > _MOST_DEVICES:
            raise UserError(f"there is room for {_MOST_DEVICES} devices; take one back first")
        return tuple(dict.fromkeys(map(Text(self.allowed).read, given)))

    def store(self, value: tuple[str, ...]) -> list[str]:
        return list(value)

    def show(self, value: tuple[str, ...]) -> str:
        return "; ".join(value) or "none"


def controller_in(text: str) -> int | None:
    return None if text == OFF else int(text)
