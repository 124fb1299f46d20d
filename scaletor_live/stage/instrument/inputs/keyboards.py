"""What the keyboards are doing, channel by channel, since a key or a pedal may be down on several at once."""

from collections.abc import Callable, Iterator

from ....controls.control import Control, Step
from ....music.cues import Key
from ....music.voices.keys import BEND, DAMP, PRESSURE, SUSTAIN, WHEEL
from .lost_releases import KeyOrPedal, LostReleases

_NOTE_OFF, _NOTE_ON, _KEY_PRESSURE, _CONTROL, _PRESSURE, _BEND = 0x80, 0x90, 0xA0, 0xB0, 0xD0, 0xE0
_WHEEL, _SUSTAIN, _ALL_SOUND_OFF, _RESET = 1, 64, 120, 121
_ALL_NOTES_OFF = range(123, 128)  # a change of mode ends the notes too
_EXPRESSION = BEND, WHEEL, PRESSURE

Channel = tuple[str, int]


class Keyboards:
    def __init__(self) -> None:
        self._down: dict[int, set[Channel]] = {}
        self._pedals: set[Channel] = set()
        self._expression = dict.fromkeys(_EXPRESSION, 0.0)
        self._lost = LostReleases()

    def lets_go(self, port: str, message: bytes) -> bool:
        """Whether this ends a key that is down."""
        is_off = len(message) == 3 and (message[0] >> 4, bool(message[2])) in (
            (8, False),
            (8, True),
            (9, False),
        )
        return is_off and (port, message[0] & 15) in self._down.get(message[1], ())

    def hear(self, port: str, message: bytes, time: float) -> Iterator[Key | Step]:
        kind, channel, data = message[0] & 0xF0, (port, message[0] & 15), message[1:]
        if len(data) != (1 if kind == _PRESSURE else 2) or max(data) > 127:
            return
        self._note_evidence(kind, channel, data, time)
        if kind == _NOTE_ON and data[1]:
            self._down.setdefault(data[0], set()).add(channel)
            yield Key(data[0], data[1])
        elif kind in (_NOTE_ON, _NOTE_OFF):
            yield from self._release(lambda key, held_on: (key, held_on) == (data[0], channel))
        elif kind == _BEND:
            yield from self._express(BEND, ((data[0] | data[1] << 7) - 8192) / 8192)
        elif kind == _PRESSURE or (kind == _KEY_PRESSURE and data[0] in self._down):
            yield from self._express(PRESSURE, data[-1] / 127)
        elif kind == _CONTROL:
            yield from self._control(channel, data[0], data[1])

    def forget(self, is_gone: Callable[[str], bool]) -> Iterator[Key | Step]:
        """These ports' keys may never be heard to come up."""
        for channel in [channel for channel in self._pedals if is_gone(channel[0])]:
            yield from self._pedal(channel, False)
        yield from self._release(lambda _, channel: is_gone(channel[0]))
        yield from self._rest()

    def doubt(self, now: float) -> None:
        """MIDI may have been lost, so what is down now may have come up unheard."""
        self._lost.note_loss(now)

    def give_up_doubtful(self, now: float) -> Iterator[Key | Step]:
        if overdue := self._lost.overdue(now):
            yield from self._release(lambda key, channel: KeyOrPedal(*channel, key) in overdue)
            for channel in [channel for channel in self._pedals if KeyOrPedal(*channel, None) in overdue]:
                yield from self._pedal(channel, False)

    def _note_evidence(self, kind: int, channel: Channel, data: bytes, time: float) -> None:
        if kind in (_NOTE_ON, _NOTE_OFF):
            is_down = kind == _NOTE_ON and data[1]
            (self._lost.press if is_down else self._lost.release)(KeyOrPedal(*channel, data[0]), time)
        elif (kind, data[0]) == (_CONTROL, _SUSTAIN):
            (self._lost.press if data[1] >= 64 else self._lost.release)(KeyOrPedal(*channel, None), time)
        elif kind not in (_PRESSURE, _KEY_PRESSURE):
            self._lost.touch(channel[0], time)
        elif data[-1]:
            self._lost.touch(channel[0], time)
            self._lost.feel(*channel, data[0] if kind == _KEY_PRESSURE else None)

    def _control(self, channel: Channel, number: int, value: int) -> Iterator[Key | Step]:
        if number == _WHEEL:
            yield from self._express(WHEEL, value / 127)
        elif number == _SUSTAIN:
            yield from self._pedal(channel, value >= 64)
        elif number == _RESET:
            yield from self._pedal(channel, False)
            yield from self._rest()
        elif number == _ALL_SOUND_OFF or number in _ALL_NOTES_OFF:
            yield from self._release(lambda _, held_on: held_on == channel)
            if number == _ALL_SOUND_OFF:
                yield DAMP.step()

    def _release(self, which: Callable[[int, Channel], bool]) -> Iterator[Key]:
        for key, channels in list(self._down.items()):
            for channel in [channel for channel in channels if which(key, channel)]:
                channels.remove(channel)
                self._lost.forget(KeyOrPedal(*channel, key))
            if not channels:
                del self._down[key]
                yield Key(key, 0)

    def _pedal(self, channel: Channel, is_down: bool) -> Iterator[Step]:
        if not is_down:
            self._lost.forget(KeyOrPedal(*channel, None))
        (self._pedals.add if is_down else self._pedals.discard)(channel)
        yield SUSTAIN.step(bool(self._pedals))

    def _rest(self) -> Iterator[Step]:
        for control in _EXPRESSION:
            if self._expression[control]:
                yield from self._express(control, 0.0)

    def _express(self, control: Control[float], value: float) -> Iterator[Step]:
        self._expression[control] = value
        yield control.step(value)
