"""From MIDI bytes to the control that moved and its value."""

from collections.abc import Callable, Container
from typing import NamedTuple

TOPS = {"cc": 127, "note": 127, "program": 127, "cc14": 16383, "nrpn": 16383, "bend": 16383}
"""The highest value of each type of source."""

ENCODINGS: dict[str, Callable[[int], int]] = {
    "twos-complement": lambda v: v if v < 64 else v - 128,
    "offset": lambda v: v - 64,
    "offset-16": lambda v: v - 16,
    # Some units send a step of 0 for a step of 1.
    "sign-bit": lambda v: max(1, v) if v < 64 else min(-1, 64 - v),
    "sign-bit-up": lambda v: -v if v < 64 else v - 64,
    # One turn to the right cannot tell the four apart, but it can tell these two, and they cover all four.
    "low-is-up": lambda v: v if v < 64 else 64 - v if v < 96 else v - 128,
    "high-is-up": lambda v: -v if v < 32 else v - 64,
}
"""The ways in which an endless encoder says how many clicks it has turned."""

_NRPN_HIGH, _NRPN_LOW, _RPN, _DATA_HIGH, _DATA_LOW, _UP, _DOWN = 99, 98, (100, 101), 6, 38, 96, 97


class Source(NamedTuple):
    type: str
    channel: int  # from 1
    number: int = 0

    def __str__(self) -> str:
        return f"{self.type}{'' if self.type == 'bend' else f' {self.number}'} on channel {self.channel}"

    def message(self, value: int) -> bytes:
        """What sets this control's light or motor."""
        channel = self.channel - 1
        if self.type == "bend":
            return bytes([0xE0 | channel, value & 127, value >> 7])
        # Always note-on: some surfaces leave a light burning after a note-off.
        return bytes([(0x90 if self.type == "note" else 0xB0) | channel, self.number, value])


class Signal(NamedTuple):
    source: Source
    value: int


class Decoder:
    """Controllers are taken as pairs or NRPN only where `known` says so.

    On many surfaces unrelated controls sit 32 apart, and 6, 38 and 99 are plain knobs.
    """

    def __init__(self, known: Container[Source]) -> None:
        self._known = known
        self._values: dict[Source, int] = {}
        self._fine: set[Source] = set()
        self._lows: dict[Source, int] = {}  # of the pairs whose low half comes first
        self._selected: dict[int, dict[int, int]] = {}

    def decode(self, message: bytes) -> Signal | None:
        if len(message) < 2 or not 0x80 <= message[0] < 0xF0 or max(message[1:]) > 127:
            return None
        status, channel = message[0] & 0xF0, (message[0] & 15) + 1
        if status == 0xC0:
            return Signal(Source("program", channel, message[1]), 127)
        if len(message) != 3:
            return None
        if status in (0x80, 0x90):
            return Signal(Source("note", channel, message[1]), message[2] if status == 0x90 else 0)
        if status == 0xE0:
            return Signal(Source("bend", channel), message[1] | message[2] << 7)
        return self._control(channel, message[1], message[2]) if status == 0xB0 else None

    def _control(self, channel: int, number: int, value: int) -> Signal | None:
        plain, pair = Source("cc", channel, number), Source("cc14", channel, number % 32)
        if plain in self._known:
            return Signal(plain, value)
        selected = self._selected.setdefault(channel, {})
        if number in (_NRPN_HIGH, _NRPN_LOW):
            selected[number] = value
        elif number in _RPN:
            selected.clear()
        elif len(selected) == 2 and number in (_DATA_HIGH, _DATA_LOW, _UP, _DOWN):
            source = Source("nrpn", channel, selected[_NRPN_HIGH] << 7 | selected[_NRPN_LOW])
            if number in (_UP, _DOWN):
                stride = 1 if source in self._fine else 129
                moved = self._values.get(source, 0) + (stride if number == _UP else -stride)
                return self._keep(source, min(16383, max(0, moved)))
            return self._half(source, number == _DATA_HIGH, value)
        elif number < 64 and pair in self._known:
            if pair in self._lows or (number >= 32 and pair not in self._values):
                return self._low_first(pair, number < 32, value)
            return self._half(pair, number < 32, value)
        return Signal(plain, value)

    def _low_first(self, source: Source, is_high: bool, value: int) -> Signal:
        """A low half that has wrapped round waits for its high half, or the value would jump back."""
        if is_high:
            return self._keep(source, value << 7 | self._lows[source])
        before, self._lows[source] = self._values.get(source), value
        if before is None or abs(value - (before & 127)) >= 64:
            return Signal(source._replace(type="low half"), value)
        return self._keep(source, before & ~127 | value)

    def _half(self, source: Source, is_high: bool, value: int) -> Signal:
        if not is_high:
            self._fine.add(source)
            return self._keep(source, self._values.get(source, 0) & ~127 | value)
        # The low half is optional, and a control that never sends it must still reach the top.
        return self._keep(source, value << 7 | (127 if value == 127 and source not in self._fine else 0))

    def _keep(self, source: Source, value: int) -> Signal:
        self._values[source] = value
        return Signal(source, value)
