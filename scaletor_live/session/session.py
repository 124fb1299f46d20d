"""Takes every step, and turns those that need files or memory into cues for the instrument."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from scaletor_engine import Scale

from ..controls.control import Step
from ..errors import UserError, at, printable
from ..library import presets
from ..library.preset_file import read_preset
from ..library.sequences import first_symbol_rule
from ..library.set_lists import SetList
from ..music.cues import Key, Preset, Recall
from ..music.declarations import TEMPO
from ..music.events import TICKS, Event
from ..music.instrument import Instrument
from ..theory.tonality import Tonality
from .history import LOSING, History

Errand = Callable[[Callable[[], Any], Callable[[Any], None]], None]
"""Does slow work, then hands on its result. Live, the work is done away from the music."""

TRACE_LENGTH = 256
_TRACE_STRIDE = TICKS // 4
_TAPS = 5


def at_once(work: Callable[[], Any], then: Callable[[Any], None]) -> None:
    then(work())


@dataclass(frozen=True)
class Origin:
    """Where a step came from. Paths count from `folder`; without one, only names are allowed."""

    folder: Path | None = Path()
    errand: Errand = at_once


HERE = Origin()


class Session:
    def __init__(self, instrument: Instrument, notify: Callable[[str], None] = lambda text: None) -> None:
        self.instrument = instrument
        self.notify = notify
        self.history = History()
        self.set_list: SetList | None = None
        self.entry: int | None = None
        self.waiting: tuple[Recall, int | None] | None = None  # a recall and its entry, until the beat
        self.trace: deque[int] = deque(maxlen=TRACE_LENGTH)
        self.finished = False
        self.follows_clock = False
        self.wall_clock: Callable[[], float] = lambda: self.now
        self.admit: Callable[[int], None] = lambda divisions: None  # readies a tuning, or refuses it
        self.note = ""  # for the players, while the set list's entry is what plays
        self.bars_left: int | None = None  # of that entry, after the bar in hand
        self._taps: deque[float] = deque(maxlen=_TAPS)

    @property
    def now(self) -> float:
        """The time of the next tick, in seconds."""
        return self.instrument.transport.now

    @property
    def seconds_a_beat(self) -> float:
        return 60 / self.instrument.transport.tempo

    @property
    def seconds_a_tick(self) -> float:
        return self.seconds_a_beat / TICKS

    @property
    def playing(self) -> bool:
        """Whether beats are passing."""
        return bool(self.instrument.console["playing"])

    @property
    def next_change(self) -> tuple[Tonality, float] | tuple[None, None]:
        """The scale that comes next and the beats until it does, by the advance rule or by a recall."""
        instrument, (preset, ticks) = self.instrument, self._next_recall()
        coming, due = instrument.coming, instrument.progression.due - instrument.transport.position
        if preset and (coming is None or ticks <= due):
            left = coming if coming and ticks == due else instrument.tonality
            kept = (
                left.scale if preset.divisions == left.scale.divisions else Scale.diatonic(preset.divisions)
            )
            recalled = Tonality(preset.values.get("tonic", left.tonic), preset.values.get("selected", kept))
            if recalled != instrument.tonality:
                return recalled, ticks / TICKS
            if "selected" in preset.values:
                return None, None
        return (coming, due / TICKS) if coming else (None, None)

    def begin(self, preset: Preset, entry: int | None = None, most_visits: float = math.inf) -> None:
        """Set up the first preset, with its steps run before the first beat."""
        self._enter(Recall(preset), entry)
        self.instrument.settle(most_visits)

    def enter_quietly(self, entry: int | None) -> None:
        """Stand at an entry of the set list whose preset is already playing."""
        listed = self.set_list.entries[entry] if self.set_list and entry is not None else None
        self.entry = entry
        self.bars_left, self.note = (listed.bars, listed.note) if listed else (None, "")

    def do(self, step: Step, origin: Origin = HERE) -> None:
        instrument = self.instrument
        address, value = step = instrument.console.check(step)
        if address == "recall":
            origin.errand(lambda: self.admitted(presets.load(value, origin.folder)), self._recall)
        elif address in ("entry", "next_preset", "previous_preset"):
            self._turn(value - 1 if value else None, -1 if address == "previous_preset" else 1, origin)
        elif address == "save":
            self._save(value, origin)
        elif address == "first_symbol_rule":
            divisions = instrument.console.divisions
            origin.errand(lambda: first_symbol_rule(value, divisions, origin.folder), self._undoably)
        elif address in ("undo", "redo"):
            self._retrace(address)
        elif address in ("tempo", "tap") and self.follows_clock:
            raise UserError("the outside clock sets the tempo; change it there")
        elif address == "tap":
            self._tap()
        elif address == "quit":
            self.finished = True
        elif address == "divisions":
            origin.errand(lambda: self.admit(value), lambda _: self._undoably(step))
        elif address in LOSING:
            self._undoably(step)
        else:
            instrument.apply(step)
        if (
            address in ("stop", "rewind")
            and instrument.transport.position == 0
            and self.bars_left is not None
        ):
            self.enter_quietly(self.entry)  # from the top, the entry has all its bars again

    def admitted(self, preset: Preset) -> Preset:
        with at(preset.name):
            for divisions in preset.tunings:
                self.admit(divisions)
        return preset

    def play_key(self, key: Key) -> list[Event]:
        self.instrument.apply(key)
        return self.instrument.take_events()

    def tick(self) -> list[Event]:
        instrument, transport = self.instrument, self.instrument.transport
        if self.waiting and self._may_recall():
            self._start(*self.waiting)
        if self.bars_left is not None and transport.in_bar == 0 and instrument.console["playing"]:
            self._count_bar()
        if transport.tick % _TRACE_STRIDE == 0:
            self.trace.append(instrument.chain.on_count)
        instrument.tick()
        return instrument.take_events()

    def end(self) -> list[Event]:
        self.instrument.sounding.stop_all()
        return self.instrument.take_events()

    def _undoably(self, cue: Any) -> None:
        self.history.note(self.instrument, cue, self.entry)
        self.instrument.apply(cue)

    def _retrace(self, way: str) -> None:
        if way == "undo" and self.waiting:
            self.waiting = None
            return
        cue, entry = self.history.retrace(way, self.instrument, self.entry)
        if isinstance(cue, Recall):
            self._enter(cue, entry)
        else:
            self.instrument.apply(cue)

    def _recall(self, preset: Preset, entry: int | None = None, beats: float | None = None) -> None:
        beats = self.instrument.console["recall.beats"] if beats is None else beats
        self.waiting = Recall(preset, beats), entry
        if self._may_recall():
            self._start(*self.waiting)

    def _may_recall(self) -> bool:
        return not self.instrument.console["playing"] or self._ticks_to_a_recall() == 0

    def _ticks_to_a_recall(self) -> int:
        transport = self.instrument.transport
        grids = {"now": 1, "beat": TICKS, "bar": transport.bar_ticks}
        return -transport.in_bar % grids[self.instrument.console["recall.quantize"]]

    def _next_recall(self) -> tuple[Preset | None, int]:
        """A recall that is waiting, or the set list's next entry if it is near, and the ticks to go."""
        transport = self.instrument.transport
        if self.waiting:
            return self.waiting[0].preset, self._ticks_to_a_recall()
        if self.set_list and self.entry is not None and self.bars_left is not None:
            ticks = -transport.in_bar % transport.bar_ticks + self.bars_left * transport.bar_ticks
            notice = max(transport.bar_ticks, self.instrument.console["advance.notice"] * TICKS)
            if ticks <= notice and self.entry + 1 < len(self.set_list.entries):
                return self.set_list.entries[self.entry + 1].preset, ticks
        return None, 0

    def _start(self, recall: Recall, entry: int | None) -> None:
        self.history.note(self.instrument, recall, self.entry)
        self._enter(recall, entry)

    def _enter(self, recall: Recall, entry: int | None) -> None:
        if self.follows_clock:
            values = {address: value for address, value in recall.preset.values.items() if address != "tempo"}
            recall = Recall(replace(recall.preset, values=values), recall.beats)
        self.instrument.apply(recall)
        self.waiting, self.bars_left, self.note = None, None, ""
        if entry is not None:
            self.enter_quietly(entry)

    def _turn(self, number: int | None, way: int, origin: Origin) -> None:
        """Recall by number or, without one, the next or previous."""
        if self.set_list is None:
            name = self.waiting[0].preset.name if self.waiting else self.instrument.name
            origin.errand(lambda: self.admitted(_from_shelf(number, name, way)), self._recall)
            return
        here = self.waiting[1] if self.waiting and self.waiting[1] is not None else self.entry
        number = (0 if here is None else here + way) if number is None else number
        entries = self.set_list.entries
        if number < 0:
            raise UserError("this is the first entry of the set list; there is none before it")
        if number >= len(entries):
            raise UserError(f"the set list has no entry {number + 1}; it runs from 1 to {len(entries)}")
        self._recall(entries[number].preset, number, entries[number].morph_beats)

    def _count_bar(self) -> None:
        assert self.set_list and self.entry is not None
        if self.bars_left == 0 and self.entry + 1 < len(self.set_list.entries):
            following = self.set_list.entries[self.entry + 1]
            self._recall(following.preset, self.entry + 1, following.morph_beats)
        if self.bars_left:
            self.bars_left -= 1

    def _save(self, name: str | None, origin: Origin) -> None:
        playing = self.instrument.preset(self.instrument.name)

        def write() -> Preset:
            named = printable(name).strip() if name else ""
            preset = replace(playing, name=named or presets.fresh_name(playing.name))
            presets.save(preset)
            return preset

        origin.errand(write, lambda preset: self._saved(playing.name, preset))

    def _saved(self, old_name: str, preset: Preset) -> None:
        if self.instrument.name == old_name:
            self.instrument.name = preset.name
        if self.set_list:
            entries = self.set_list.entries
            entries[:] = [replace(e, preset=preset) if e.preset.name == preset.name else e for e in entries]
        self.notify(f'Saved "{preset.name}".')

    def _tap(self) -> None:
        now = self.wall_clock()
        if self._taps and not 0 < now - self._taps[-1] <= 60 / TEMPO.low:
            self._taps.clear()
        self._taps.append(now)
        if len(self._taps) > 1:
            tempo = round(60 * (len(self._taps) - 1) / (now - self._taps[0]), 1)
            self.instrument.apply(Step("tempo", min(TEMPO.high, max(TEMPO.low, tempo))))


def _from_shelf(number: int | None, playing: str, way: int) -> Preset:
    shelf = presets.listings()
    if number is None:
        # A factory preset behind a user's of the same name would send the walk round in a circle.
        names = list(dict.fromkeys(item.name for item in shelf if item.readable))
        return presets.load(names[(names.index(playing) + way) % len(names) if playing in names else 0])
    if number >= len(shelf):
        raise UserError(f"there is no preset number {number + 1}; use 1 to {len(shelf)}")
    return read_preset(shelf[number].path)
