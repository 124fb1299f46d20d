"""Judges whether a key or a pedal that was down when MIDI was lost is still down.

A keyboard cannot be asked, so this goes by what its player does around the loss and after it.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

_CHORD_SECONDS = 0.1  # keys that are struck within this of each other are one chord
_BEFORE_SECONDS, _AFTER_SECONDS = 0.5, 2.0  # around a loss, in which a hand may have gone on to the next key
_LIKELY_LOST_SECONDS, _UNDECIDED_SECONDS = 10.0, 60.0


class KeyOrPedal(NamedTuple):
    port: str
    channel: int
    key: int | None  # None is the pedal


@dataclass
class _KeyHistory:
    struck: float
    followed: float | None = None  # when the next key was struck; a drone is followed long before it ends
    first_loss: float | None = None
    last_loss: float = -math.inf
    was_left: bool = False  # the next key came around a loss, as if the hand had gone on to it


class LostReleases:
    def __init__(self) -> None:
        self._down: dict[KeyOrPedal, _KeyHistory] = {}
        self._last: dict[str, tuple[float, bool]] = {}  # by port: when it was played, and if by a release

    def press(self, held: KeyOrPedal, now: float) -> None:
        self._down[held] = _KeyHistory(now)
        self.touch(held.port, now)
        for other, history in self._down.items() if held.key is not None else ():
            is_earlier = other.port == held.port and history.struck < now - _CHORD_SECONDS
            if is_earlier and other.key is not None and history.followed is None:
                history.followed, history.was_left = now, now < history.last_loss + _AFTER_SECONDS

    def release(self, held: KeyOrPedal, now: float) -> None:
        self.forget(held)
        self._last[held.port] = now, True

    def touch(self, port: str, now: float) -> None:
        self._last[port] = now, False

    def feel(self, port: str, channel: int, key: int | None) -> None:
        """Aftertouch proves a finger on its key or, if it names none, on the channel's only one."""
        keys = [held for held in self._down if held[:2] == (port, channel) and held.key is not None]
        named = keys if key is None else [held for held in keys if held.key == key]
        if len(named) == 1:
            history = self._down[named[0]]
            self._down[named[0]] = _KeyHistory(history.struck, history.followed)

    def forget(self, held: KeyOrPedal) -> None:
        self._down.pop(held, None)

    def note_loss(self, now: float) -> None:
        for history in self._down.values():
            history.last_loss = now
            if history.first_loss is None:
                history.first_loss = now
            history.was_left |= history.followed is not None and history.followed > now - _BEFORE_SECONDS

    def overdue(self, now: float) -> list[KeyOrPedal]:
        """Those that are now taken to have come up unheard."""
        return [held for held, history in self._down.items() if now > self._trusted_until(held, history)]

    def _trusted_until(self, held: KeyOrPedal, history: _KeyHistory) -> float:
        if history.first_loss is None:
            return math.inf
        if history.was_left and history.followed is not None:
            return history.followed + _LIKELY_LOST_SECONDS
        played, was_release = self._last[held.port]
        hands_are_off = was_release and played > history.first_loss - _BEFORE_SECONDS
        return max(played, history.first_loss) + (
            _LIKELY_LOST_SECONDS if hands_are_off else _UNDECIDED_SECONDS
        )
