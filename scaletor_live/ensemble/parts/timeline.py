"""A take's bars as they were played, and the way from its ticks to their beats."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from ...controls.control import Step, Undo
from ...controls.declared.form import CHART, CHART_CHORUSES, CHART_TRANSPOSE, SECTIONS
from ...controls.declared.time import BEAT_GROUPS, BEAT_UNIT, BEATS_PER_BAR, PLAYING, STOP, TEMPO
from ...library.take.take import Take
from ...library.take.take_file import Bar, Happening
from ...music.events import TICKS
from ...music.moments.capture import Restore
from ...music.moments.scene import Preset, Recall
from ...music.rhythm.controls import STYLE, SWING, SWING_UNIT
from ...theory.metre import groups

_OF_TIME = TEMPO, BEATS_PER_BAR, BEAT_UNIT, BEAT_GROUPS
_OF_THE_TUNE = CHART, CHART_CHORUSES, CHART_TRANSPOSE, SECTIONS, STYLE, SWING, SWING_UNIT
_FOLLOWED = {control.address: control for control in (*_OF_TIME, *_OF_THE_TUNE)}


class WrittenBar(NamedTuple):
    number: int
    start: int
    beats: int
    unit: int
    tempo: int
    groups: tuple[int, ...]
    music: Preset  # that was being played
    is_remainder: bool  # of a bar that was begun otherwise


class _Turn(NamedTuple):
    """The music stopped or started."""

    tick: int
    played: int
    is_playing: bool


class Timeline:
    """Beats count from the first bar line, and the time that the music stood still has no room in them."""

    def __init__(self, take: Take) -> None:
        opening = take.start()
        self._turns = [_Turn(take.first_tick, take.first_tick, opening[PLAYING])]
        self._ticks, self._musics = [take.first_tick], list[Preset]([opening.scene])
        for _, (tick, happening) in take.lines():
            if music := _after(self._musics[-1], happening):
                self._ticks.append(tick)
                self._musics.append(music)
            if isinstance(happening, Step) and happening.is_for(PLAYING, STOP):
                self._turns.append(_Turn(tick, round(self._played(tick)), bool(happening.value)))
        self.bars: list[WrittenBar] = []
        self._lines: list[float] = []  # of each of those bars, in ticks that were played
        for (tick, bar), following in zip_longest(take.bars, take.bars[1:]):
            line = self._played(tick)
            if not self.bars and line == take.first_tick:
                line -= opening.transport.in_bar
            self._add(line, tick, bar, *(following or (take.last_tick, None)))

    def beat(self, tick: float) -> float:
        played = self._played(tick)
        place = max(0, bisect_right(self._lines, played) - 1)
        return self.bars[place].start + min(self.bars[place].beats, (played - self._lines[place]) / TICKS)

    def nearest_beat(self, tick: float) -> int:
        return math.floor(self.beat(tick) + 0.5)

    def _add(self, line: float, tick: int, bar: Bar, end: int, following: Bar | None) -> None:
        """A bar in which another piece or another kind of beat took over is written as two."""
        length = max(1, math.ceil((self._played(end) - line) / TICKS - 0.25))
        parts = {0: (bar, self._musics[bisect_right(self._ticks, tick) - 1])}
        whole, since = bar.beats, 0  # the transport's bar, and the beat at which that began
        for beat, music, time in self._changes(line, tick, end, following):
            now, before = parts[max(parts)]
            passed = (beat - since) // time.beats if time.beats != whole else 0
            whole, since = time.beats, since + passed * time.beats
            is_cut = passed or beat in parts or (music.name, time.unit) != (before.name, now.unit)
            if is_cut and beat < (length if following else since + whole):
                parts[beat] = time._replace(number=now.number + passed), music
        if not following:
            length = max(length, since + whole)
        for (beat, (time, music)), stop in zip(parts.items(), [*parts, length][1:], strict=True):
            start = self.bars[-1].start + self.bars[-1].beats if self.bars else 0
            grouped = groups(stop - beat, time.unit, time.grouping)
            self.bars.append(
                WrittenBar(
                    time.number, start, stop - beat, time.unit, round(time.tempo), grouped, music, beat > 0
                )
            )
            self._lines.append(line + beat * TICKS)

    def _changes(
        self, line: float, tick: int, end: int, following: Bar | None
    ) -> Iterator[tuple[int, Preset, Bar]]:
        """Those that were heard within a bar: the nearest beat, and the music and its time from there on."""
        last = bisect_right(self._ticks, end) - 1
        for place in range(bisect_right(self._ticks, tick), last + 1):
            music, played = self._musics[place], self._played(self._ticks[place])
            if played < self._played(end):
                tempo, beats, unit, grouping = (music.values[control.address] for control in _OF_TIME)
                # The next bar line knows better, since a chart or an outside clock can overrule the controls.
                time = following if following and place == last else Bar(0, beats, tempo, unit, grouping)
                yield math.floor((played - line) / TICKS + 0.5), music, time

    def _played(self, tick: float) -> float:
        turn = self._turns[max(0, bisect_right(self._turns, tick, key=lambda turn: turn.tick) - 1)]
        return turn.played + (tick - turn.tick) * turn.is_playing


def _after(music: Preset, happening: Happening) -> Preset | None:
    """The music, if this changes anything that a part shows of it."""
    match happening:
        case Step(address, value) if control := _FOLLOWED.get(address):
            return replace(music, values=music.values | {address: control.read(value)})
        case Recall(scene):
            return replace(scene, values=music.values | scene.values)
        case Restore(capture, Undo.SCENE):
            return replace(capture.scene, values=music.values | capture.scene.values)
    return None
