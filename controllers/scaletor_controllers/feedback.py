"""What goes back to a surface: only what changed, and no faster than a MIDI cable carries it."""

import unicodedata
from collections import deque
from collections.abc import Hashable

from .decoding import TOPS
from .profile import Element
from .targets import Light, Reading

BYTES_A_SECOND = 2500
"""Four fifths of a 31,250-baud link."""

_BURST_BYTES = 120
_ECHO_SECONDS = 0.25
_MACKIE = bytes.fromhex("F0 00 00 66")
_WRITE = 0x12
_CELL, _LINE = 7, 56
_IN_ASCII = str.maketrans({"β": "Beta", "♭": "b", "♯": "#", "≤": "<=", "≥": ">=", "≠": "!="})


class Outbox:
    def __init__(self) -> None:
        self._shown: dict[Hashable, tuple[bytes, ...]] = {}
        self._waiting: dict[Hashable, tuple[bytes, ...]] = {}  # oldest first, so that nothing starves
        self._recent: deque[tuple[float, bytes]] = deque()
        self._allowance, self._time = float(_BURST_BYTES), 0.0

    @property
    def waiting(self) -> list[bytes]:
        return [message for messages in self._waiting.values() for message in messages]

    def show(self, place: Hashable, *messages: bytes) -> None:
        """The messages of one place are sent together."""
        if self._shown.get(place) == messages:
            self._waiting.pop(place, None)
        else:
            self._waiting[place] = messages

    def forget(self, place: Hashable) -> None:
        """The surface may have changed this by itself, or a hand is on it."""
        self._shown.pop(place, None)
        self._waiting.pop(place, None)

    def due(self, now: float) -> list[bytes]:
        self._allowance = min(_BURST_BYTES, self._allowance + (now - self._time) * BYTES_A_SECOND)
        self._time, sent = now, list[bytes]()
        while self._recent and self._recent[0][0] < now - _ECHO_SECONDS:
            self._recent.popleft()
        while self._waiting and self._allowance > 0:
            place = next(iter(self._waiting))
            messages = self._shown[place] = self._waiting.pop(place)
            self._allowance -= sum(map(len, messages))
            self._recent.extend((now, message) for message in messages)
            sent += messages
        return sent

    def just_sent(self, message: bytes, now: float) -> bool:
        """Whether this could be an echo. Each message that was sent excuses one."""
        for entry in self._recent:
            if entry[1] == message and entry[0] >= now - _ECHO_SECONDS:
                self._recent.remove(entry)
                return True
        return False


def message_for(element: Element, reading: Reading | None) -> bytes:
    assert element.shown_by
    position = reading.position if reading else None
    if element.feedback == "light":
        value = element.lights[reading.light if reading else Light.OFF]
    elif reading is None or position is None:
        value = 0
    elif element.feedback == "ring":
        # A bar from the middle or from the left, on eleven lights.
        value = (16 if reading.centred else 32) + 1 + round(10 * position)
    elif element.feedback == "dot":
        value = 1 + round(12 * position)  # one of thirteen lights
    else:
        value = round(position * TOPS[element.shown_by.type])
    return element.shown_by.message(value)


def mackie_cell(device: int, line: int, strip: int, text: str) -> bytes:
    plain = unicodedata.normalize("NFKD", text.translate(_IN_ASCII)).encode("ascii", "ignore")
    cell = plain[: _CELL - 1].center(_CELL - 1) + b" "
    return _MACKIE + bytes([device, _WRITE, line * _LINE + strip * _CELL]) + cell + b"\xf7"
