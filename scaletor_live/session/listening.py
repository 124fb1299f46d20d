"""Turns what the input hears and the keys play into steps, which a take then holds like any others."""

from collections.abc import Collection

from ..controls.declared.scale import (
    HEARD_FAVOURITES,
    HEARD_NOTES,
    HEARD_TONIC,
    LISTEN_AMONG,
    LISTEN_SECONDS,
    LISTEN_TONIC,
)
from ..controls.favourites_kind import Favourites
from ..hearing.ear import FRAME_SECONDS
from ..hearing.memory import Memory
from ..music.cues import Key
from ..music.fields.tracks import HEARD_ON
from ..music.instrument import Instrument

_STALE_SECONDS = 0.35  # an input that says nothing for so long has gone


class Listening:
    def __init__(self) -> None:
        self._memory = Memory()
        self._frame: tuple[float, Collection[int]] = 0.0, ()
        self._struck: list[int] = []  # a key counts for a moment, however short it was
        self._lately: list[int] = []
        self._held: set[int] = set()  # not those of a take, which holds what they led to
        self._at = 0.0

    def hear(self, notes: Collection[int], now: float) -> None:
        self._frame = now, notes

    def play(self, key: Key) -> None:
        self._struck += [key.number % 12] * bool(key.velocity)
        self._held = self._held | {key.number} if key.velocity else self._held

    def tick(self, instrument: Instrument, favourites: Favourites) -> None:
        now, console, memory = instrument.transport.now, instrument.console, self._memory
        if now - self._at < FRAME_SECONDS:
            return
        self._held &= {key for key, _ in instrument.keys.down}
        keys = {*self._struck, *self._lately, *(key % 12 for key in self._held)}
        is_wanted = console[HEARD_ON] or console[LISTEN_TONIC]
        had_notes = bool(memory.notes)
        if is_wanted or memory.notes:
            sounding = (
                {*keys, *(self._frame[1] if now - self._frame[0] < _STALE_SECONDS else ())}
                if is_wanted
                else ()
            )
            memory.add(sounding, min(now - self._at, 2 * FRAME_SECONDS), console[LISTEN_SECONDS])
        self._at, self._struck, self._lately = now, [], self._struck
        if had_notes or memory.notes:
            is_limited = memory.notes and console[LISTEN_AMONG] == "favourites"
            for step in (
                HEARD_FAVOURITES.step(favourites if is_limited else ()),
                HEARD_NOTES.step(memory.notes),
                HEARD_TONIC.step(-1 if memory.tonic is None else memory.tonic),
            ):
                # An undo or a change to the rig may have put it back, too.
                if console.values[step.address] != step.value:
                    instrument.apply(step)
