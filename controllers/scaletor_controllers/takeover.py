"""How a fader meets a value that has moved under it."""

from .targets import Reading

_NEAR = 1.5 / 127
"""A worn fader flickers by one step at rest; reacting would end an anneal that was left running."""


class Takeover:
    def __init__(self) -> None:
        self.position: float | None = None  # where the hardware stands, once it has said
        self._in_hand = False
        self._left: tuple[str, float | None] | None = None  # the control as this fader last left it
        self._exact = 0.0  # where we put it, before the control rounded that to one of its values

    def holds(self, reading: Reading) -> bool:
        return self._in_hand and self._is_as_left(reading)

    def move(self, position: float, reading: Reading, mode: str) -> float | None:
        """Where the value should go, if anywhere. Call `left_at` once it has."""
        assert reading.position is not None
        last, ours = self.position, self._is_as_left(reading)
        value = self._exact if ours else reading.position
        self._in_hand &= ours
        if reading.gliding and last is not None and abs(position - last) < _NEAR:
            return None
        self.position = position
        if last is None and reading.gliding:
            return None
        before = position if last is None else last
        crossed = min(before, position) - _NEAR <= value <= max(before, position) + _NEAR
        self._in_hand |= mode == "jump" or (crossed if mode == "pickup" else abs(before - value) < _NEAR)
        if self._in_hand:
            self._exact = position
        elif mode == "pickup" or position == before:
            return None
        else:
            # Both cover what is left of their travel together, and so meet at the end or in the detent.
            end = float(position > before)
            if reading.centred and (end - 0.5) * (before - 0.5) < 0 and (end - 0.5) * (value - 0.5) < 0:
                end = 0.5
            share = (position - end) / (before - end)
            self._in_hand = share <= 0 or abs(position - end) < _NEAR / 2
            self._exact = position if self._in_hand else end + (value - end) * share
        return self._exact

    def left_at(self, reading: Reading | None) -> None:
        self._left = reading and (reading.address, reading.position)

    def _is_as_left(self, reading: Reading) -> bool:
        return self._left == (reading.address, reading.position)
