"""How the selected scale moves through the On set, with notice for those who read it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import Any, Self

import numpy as np

from scaletor_engine import Scale
from scaletor_engine.space import Indices

from ...controls.declared.field import DIVISIONS
from ...controls.declared.scale import (
    ADVANCE_BEATS,
    ADVANCE_FOLLOW,
    ADVANCE_HOME,
    ADVANCE_MEMORY,
    ADVANCE_MODULATE,
    ADVANCE_NAMED,
    ADVANCE_NOTICE,
    ADVANCE_REPEAT,
    ADVANCE_RULE,
    ANCHOR,
    HEARD_NOTES,
    HEARD_TONIC,
    LISTEN_TONIC,
    SELECTED,
)
from ...controls.kinds import AnyScale
from ...controls.values import Values
from ...errors import UserError, at
from ...theory.notes import TONICS, note_name, pitch_class, read_note
from ...theory.spelling import easiest_tonic
from ...theory.tonality import Tonality
from ..console.console import Console
from ..events import TICKS
from ..fields.on_scales import candidates, named_scales, next_on
from ..moments.captured import CapturedData, Recalling, Restoring
from ..moments.schema import COUNT, FLAG, TEXT, list_of, optional, stored
from ..transport import Transport
from ..voices.voice import InstrumentView
from .costs import common_scales, distances
from .soloist import Soloist

_LONGEST_MEMORY = 16
_SHUNNED = 6  # `nearest` avoids this many recent scales, or it would rock between two
_FIRM_PULL = 0.6  # a β·h that decides three updates in four; anything weaker is noise
_MOST_JUDGED = 4096
_LOOP = "loop"
_FOLLOW_STRIDE = TICKS // 2


@dataclass
class Progression(CapturedData):
    """Scales are held by index."""

    key = "progression"

    coming: int | None = stored("coming", optional(COUNT), None)
    due: int = stored("due", COUNT, 0)
    history: list[int] = stored("history", list_of(COUNT), [])  # the scales before the selected one
    shift: int = stored("shift", COUNT, 0)  # semitones by which the tonic moves with the coming scale
    is_held: bool = stored("is_held", FLAG, False)  # it was chosen by hand, and no fader has moved since
    is_by_ear: bool = stored("is_by_ear", FLAG, False)  # the coming scale follows what was heard
    # The scale that the piece opened in, and the ticks since it was last played.
    home_tonic: str = stored("home_tonic", TEXT, "")
    home: int = stored("home", COUNT, 0)
    ticks_away: int = stored("ticks_away", COUNT, 0)

    def saved(self, controls: Values) -> dict[str, Any]:
        """A loop of scales that is locked."""
        earlier = self.history[max(0, len(self.history) + 1 - controls[ADVANCE_MEMORY]) :]
        is_locked = controls[ADVANCE_REPEAT] == 1 and earlier
        return {_LOOP: [str(Scale(controls[DIVISIONS], index)) for index in earlier]} if is_locked else {}

    def check_saved(self, saved: Mapping[str, Any], divisions: int) -> Collection[str]:
        _saved_loop(saved, divisions)
        return (_LOOP,)

    def restore(self, kept: Self, how: Restoring) -> None:
        super().restore(kept, how)
        if how.has_moved:
            self.coming = None  # its beat has gone by

    def recall(self, how: Recalling) -> None:
        if how.scene.sets(SELECTED):
            self.forget()
        self.is_held, self.home_tonic = False, ""
        if loop := _saved_loop(how.scene.saved, how.scene.divisions):
            self.history = loop

    def retune(self) -> None:
        self.forget()

    def relocate(self) -> None:
        self.coming = None

    def choose_by_hand(self) -> None:
        """The scale stays until a fader moves, and is the one to come home to."""
        self.coming, self.is_held, self.home_tonic = None, True, ""

    def next_tonality(self, now: Tonality, console: Console) -> Tonality | None:
        if self.coming is None:
            return None
        scale = Scale(console.divisions, self.coming)
        if console[ADVANCE_HOME] and (self.coming, (now.root + self.shift) % 12) == self._home:
            return Tonality(self.home_tonic, scale)
        return shifted(now, scale, self.shift) if self.shift else now.moved_to(scale, console[ANCHOR])

    def arrive(self, transport: Transport, now: Tonality, console: Console) -> Tonality | None:
        """What to change to in this tick, if anything."""
        if self.coming is None or transport.position < self.due:
            return None
        change, self.coming = self.next_tonality(now, console), None
        self.history = [*self.history, now.scale.index][-_LONGEST_MEMORY:]
        return change

    def look_ahead(self, view: InstrumentView, console: Console) -> None:
        """Choose the next scale when its notice starts, or when the mix turns against the selected one."""
        transport, now = view.transport, view.tonality
        if not self.home_tonic:
            self.home_tonic, self.home = now.tonic, now.scale.index
        self.ticks_away = 0 if (now.scale.index, now.root % 12) == self._home else self.ticks_away + 1
        notice = max(1, round(console[ADVANCE_NOTICE] * TICKS))  # with none, it is chosen a tick before
        if self.coming is not None:
            if self.is_by_ear and console[ADVANCE_FOLLOW] and transport.in_bar % _FOLLOW_STRIDE == 0:
                self._think_again(view, console, notice)
            return
        self.is_by_ear = False
        period = round(console[ADVANCE_BEATS] * TICKS)
        left = period - transport.in_meter % period
        if console[ADVANCE_RULE] != "stay" and left == min(period, notice):
            if self._is_due_home(view, console, left + period):
                self.coming, self.due, self.shift = (
                    self.home,
                    transport.position + left,
                    (self._home[1] - now.root) % 12,
                )
            else:
                self._announce(view, console, self._by_rule(view, console), left)
        if self.coming is not None or transport.in_bar % _FOLLOW_STRIDE:
            return
        if console[HEARD_NOTES] or _heard_tonic(console) is not None:
            self._follow_soloist(view, console, _ticks_to_follow(transport, notice))
        elif console[ADVANCE_FOLLOW] and not self.is_held and _is_rejected(view, now.scale.index):
            self._announce(
                view, console, _nearest_favoured(view, console), _ticks_to_follow(transport, notice)
            )

    def _follow_soloist(self, view: InstrumentView, console: Console, ticks: int) -> None:
        now, tonic, soloist = view.tonality, _heard_tonic(console), Soloist(console, view.field)
        present = now.scale.index, now.root % 12
        if not console[ADVANCE_FOLLOW]:
            chosen = present[0], present[1] if tonic is None else tonic
        elif tonic in (None, present[1]) and (self.is_held or self._will_do(view, console, soloist)):
            return
        else:
            chosen = soloist.choice(now, tonic, self._home)
        if chosen != present:
            self.coming, self.shift = chosen[0], (chosen[1] - now.root) % 12
            self.due, self.is_by_ear = view.transport.position + ticks, True

    def _think_again(self, view: InstrumentView, console: Console, notice: int) -> None:
        """The first notes of a key say little. Once its notice has begun, only the tonic may still change."""
        now, announced = view.tonality, self.next_tonality(view.tonality, console)
        if not (announced and console[HEARD_NOTES]):
            return
        index, tonic = Soloist(console, view.field).choice(now, _heard_tonic(console), self._home)
        chosen = shifted(now, Scale(console.divisions, index), shift := (tonic - now.root) % 12)
        has_same_notes = not (chosen.notes_not_in(announced) or announced.notes_not_in(chosen))
        if has_same_notes or self.due - view.transport.position >= notice:
            self.coming, self.shift = index if shift or index != now.scale.index else None, shift

    def _will_do(self, view: InstrumentView, console: Console, soloist: Soloist) -> bool:
        """An obscure scale gives way as soon as it can, unless the piece or its rule chose it."""
        scale, tonic = view.tonality.scale, view.tonality.root % 12
        is_meant = console[ADVANCE_RULE] != "stay" or (scale.index, tonic) == self._home
        return (
            (is_meant or scale.index in common_scales(scale.divisions))
            and soloist.allows(scale)
            and not soloist.misses(np.array([scale.index]), tonic)[0]
            and not _is_rejected(view, scale.index)
        )

    @property
    def _home(self) -> tuple[int, int]:
        """Its scale, and the pitch class of its tonic."""
        return self.home, _pitch_class(self.home_tonic) if self.home_tonic else -1

    def _is_due_home(self, view: InstrumentView, console: Console, ticks_to_later_change: int) -> bool:
        """The faders have the last word."""
        most = console[ADVANCE_HOME] * view.transport.bar_ticks
        is_late = most and self.ticks_away and self.ticks_away + ticks_to_later_change > most
        return bool(is_late) and not (console[ADVANCE_FOLLOW] and _is_rejected(view, self.home))

    def _announce(self, view: InstrumentView, console: Console, index: int | None, ticks: int) -> None:
        luck = view.chance("modulate", view.transport.tick)
        self.coming, self.due, self.shift = index, view.transport.position + ticks, 0
        if index is not None and luck.random() < console[ADVANCE_MODULATE]:
            self.shift = _smoothest_shift(view.tonality, Scale(console.divisions, index), luck)

    def _by_rule(self, view: InstrumentView, console: Console) -> int | None:
        field, scale, luck = view.field, view.tonality.scale, view.chance("advance", view.transport.tick)
        on, rule = candidates(field.on, scale), console[ADVANCE_RULE]
        played, memory = [*self.history, scale.index], console[ADVANCE_MEMORY]
        if (allowed := Soloist(console, field).allowed) is not None:
            on = allowed[field.on[allowed]]
        if not len(on):
            return None
        repeats = len(played) >= memory and luck.random() < console[ADVANCE_REPEAT]
        if repeats and not (console[ADVANCE_FOLLOW] and _is_rejected(view, played[-memory])):
            return played[-memory]
        if rule == "next":
            return next_on(field.on, scale.index, 1) if allowed is None else _after(on, scale.index)
        if rule == "mode":
            modes = np.array([mode.index for mode in scale.modes[1:] if field.on[mode.index]], np.intp)
            modes = modes if allowed is None else modes[np.isin(modes, allowed)]
            return next(iter(_preferred(modes, console).tolist()), None)
        on = np.union1d(_preferred(on[on != scale.index], console), on[on == scale.index])
        for shunned in (played[-_SHUNNED:] if rule == "nearest" else [], [scale.index]):
            if shunned and len(others := on[~np.isin(on, shunned)]):
                on = others
                break
        if rule == "nearest":
            apart = distances(on, scale.index)
            on = on[apart == apart.min()]
        return int(on[luck.randrange(len(on))])


def _after(scales: Indices, index: int) -> int:
    return int(min(scales, key=lambda each: (each <= index, each)))


def _preferred(scales: Indices, console: Console) -> Indices:
    """Players who are heard have to find each scale by ear, so they get the common ones."""
    is_heard = bool(console[HEARD_NOTES])
    for is_wanted, known in (is_heard, common_scales), (is_heard or console[ADVANCE_NAMED], named_scales):
        if is_wanted and (is_known := np.isin(scales, known(console.divisions))).any():
            preferred: Indices = scales[is_known]
            return preferred
    return scales


def _saved_loop(saved: Mapping[str, Any], divisions: int) -> list[int]:
    with at(_LOOP):
        if not isinstance(given := saved.get(_LOOP, []), list) or len(given) > _LONGEST_MEMORY:
            raise UserError(f"use a list of up to {_LONGEST_MEMORY} scales")
        scales = map(AnyScale(divisions).read, given)
        return [(each.scale if isinstance(each, Tonality) else each).index for each in scales]


def _is_rejected(view: InstrumentView, index: int) -> bool:
    """By the pull and not by one flip, or noise would change the scale at every chance."""
    return bool(view.field.pulls(np.array([index]))[0] < -_FIRM_PULL)


def _nearest_favoured(view: InstrumentView, console: Console) -> int | None:
    """Of very many, only the nearest On scales are judged. Among equals it keeps the number of notes."""
    field, scale = view.field, view.tonality.scale
    scales = field.in_play() if field.size <= _MOST_JUDGED else candidates(field.on, scale)
    if len(scales) > _MOST_JUDGED:
        scales = np.sort(scales[np.argpartition(distances(scales, scale.index), _MOST_JUDGED)[:_MOST_JUDGED]])
    pulls = field.pulls(scales)
    firm = pulls > _FIRM_PULL
    scales = _preferred(scales[firm if firm.any() else pulls > 0], console)
    if not len(scales):
        return None
    apart = 32 * distances(scales, scale.index) + np.abs(
        np.bitwise_count(scales).astype(int) + 1 - scale.length
    )
    nearest = scales[apart == apart.min()]
    return int(nearest[view.chance("follow", view.transport.tick).randrange(len(nearest))])


def _heard_tonic(console: Console) -> int | None:
    """If it is to lead."""
    return console[HEARD_TONIC] if console[LISTEN_TONIC] and console[HEARD_TONIC] >= 0 else None


def _ticks_to_follow(transport: Transport, notice: int) -> int:
    """To the first bar line after the notice or, if that is far off, the half bar or the beat."""
    bar, at = transport.bar_ticks, transport.in_bar + notice
    half = bar // 2 if transport.beats_per_bar % 2 == 0 else TICKS
    return notice + (-at % bar if -at % bar <= max(2 * TICKS, bar // 2) else -at % half)


def _smoothest_shift(now: Tonality, scale: Scale, luck: Random) -> int:
    """The move of the tonic that keeps the most notes, and of those the nearest on the circle of fifths."""
    old = now.cents

    def kept(shift: int) -> int:
        new = (cents + 100 * shift for cents in Tonality(now.tonic, scale).cents)
        return sum(any(abs((cents - other + 600) % 1200 - 600) < 30 for other in old) for cents in new)

    return max(range(1, 12), key=lambda shift: (kept(shift), abs(shift * 7 % 12 - 6) + 2 * luck.random()))


def shifted(now: Tonality, scale: Scale, shift: int) -> Tonality:
    if not shift:
        return Tonality(now.tonic, scale)
    pitch = (now.root + shift) % 12
    return Tonality(note_name(easiest_tonic(pitch, scale)) if scale.divisions == 12 else TONICS[pitch], scale)


@lru_cache(maxsize=32)
def _pitch_class(tonic: str) -> int:
    return pitch_class(read_note(tonic))
