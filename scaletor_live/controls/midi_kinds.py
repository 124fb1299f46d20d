"""A MIDI controller's number, as the value of a control."""

from dataclasses import dataclass

from .kinds import Ladder

OFF = "off"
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


def controller_in(text: str) -> int | None:
    return None if text == OFF else int(text)
