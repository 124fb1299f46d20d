"""Recalls presets: by name, by slot and through the set list, at once or on the beat."""

import math
from collections.abc import Callable
from dataclasses import replace

from ..controls.control import Undo
from ..errors import UserError, at
from ..library import presets, shelf
from ..library.set_lists import Entry, SetList
from ..music.capture import Place, Waiting
from ..music.events import TICKS
from ..music.scene import Preset, Recall, Scene
from ..music.settling import settle
from .editor import Editor
from .sender import LOCAL, AtOnce, Jobs, Notify, Sender


class Recalls:
    def __init__(self, editor: Editor, notify: Notify) -> None:
        self._editor, self._notify = editor, notify
        self.jobs: Jobs = AtOnce()
        self.set_list: SetList | None = None
        self.admit: Callable[[int], None] = lambda divisions: None  # readies a tuning, or refuses it
        self.most_visits = math.inf  # that settling a preset may take
        # What is being settled, so that a second press of Next goes on from the first.
        self._asked_entry: int | None = None
        self._asked_file = ""

    @property
    def entry(self) -> Entry | None:
        """The one that is playing."""
        return self._entry(self._place.entry) if self._place.is_on_list else None

    @property
    def ticks_to_next_entry(self) -> int | None:
        place, transport = self._place, self._editor.instrument.transport
        if place.entry is None or place.bars_left is None or not self._entry(place.entry + 1):
            return None
        return -transport.in_bar % transport.bar_ticks + place.bars_left * transport.bar_ticks

    @property
    def _place(self) -> Place:
        return self._editor.place

    def open(self, set_list: SetList | None, place: Place | None = None) -> None:
        """Take up a set list, and the place in it as far as that still fits."""
        self.set_list, path = set_list, str(set_list.path) if set_list else None
        place = place or Place()
        waiting, entry = place.waiting, self._entry(place.entry)
        if place.set_list != path or (place.entry is not None and entry is None):
            place, entry = Place(path, is_edited=place.is_edited), None
        if waiting and (waiting != place.waiting or not self._entry(waiting.entry)):
            waiting = waiting._replace(entry=None)
        bars = entry.bars if entry and place.is_on_list else None
        bars_left = bars and min(bars, bars if place.bars_left is None else place.bars_left)
        self._editor.place = replace(place, waiting=waiting, bars_left=bars_left)

    def change_to(self, set_list: SetList | None) -> None:
        """Open another set list, or a changed one, in which the entry that is playing may have moved."""
        before, place = self.set_list, self._place
        if before and set_list and before.path.name == set_list.path.name:
            entry, waiting = set_list.place_of(before, place.entry), place.waiting
            was, now = self._entry(place.entry), None if entry is None else set_list.entries[entry]
            is_on_list = place.is_on_list and now is not None
            if entry is None and place.entry:  # it was removed, so Next goes to what followed it
                entry = min(place.entry, len(set_list.entries)) - 1
            place = replace(
                place,
                set_list=str(set_list.path),
                entry=entry,
                is_on_list=is_on_list,
                bars_left=place.bars_left if was and now and was.bars == now.bars else None,
                waiting=waiting and waiting._replace(entry=set_list.place_of(before, waiting.entry)),
                upcoming=None,
            )
        self._asked_entry = None
        self.open(set_list, place)
        if self._place.bars_left == 0:
            self._settle_next_entry()

    def begin(self, preset: Preset, entry: int | None = None) -> None:
        """Set up the first preset, before the first beat."""
        scene = settle(self.admitted(preset), self._editor.capture(), self.most_visits)
        self._start(Waiting(Recall(scene), entry), undo=None)

    def by_name(self, name: str, sender: Sender) -> None:
        self._ask(lambda: presets.load(name, sender.folder, from_file=sender.is_file), None, sender)

    def by_slot(self, number: int, sender: Sender) -> None:
        self._ask(lambda: presets.load_file(shelf.in_slot(number).path), None, sender)

    def by_entry(self, number: int, sender: Sender) -> None:
        """From 1."""
        if self.set_list is None:
            self.by_slot(number, sender)
        elif entry := self._entry(number - 1):
            self._ask(lambda: entry.preset, number - 1, sender)
        elif number < 1:
            raise UserError("this is the first entry of the set list; there is none before it")
        else:
            raise UserError(
                f"the set list has no entry {number}; it runs from 1 to {len(self.set_list.entries)}"
            )

    def step(self, way: int, sender: Sender) -> None:
        """The next entry or preset, or with a `way` of -1 the one before."""
        waiting, is_settling = self._place.waiting, not self.jobs.idle
        if self.set_list:
            known = self._asked_entry if is_settling else None, waiting and waiting.entry, self._place.entry
            here = next((entry for entry in known if entry is not None), None)
            self.by_entry(1 if here is None else here + 1 + way, sender)
            return
        file = waiting.recall.scene.file if waiting else self._editor.instrument.file
        self._ask(lambda: _neighbour((is_settling and self._asked_file) or file, way), None, sender)

    def tick(self) -> None:
        instrument = self._editor.instrument
        if self._place.waiting and self._may_recall():
            self._start(self._place.waiting)
        instrument.follow_meter()
        if (
            self._place.bars_left is not None
            and instrument.transport.in_bar == 0
            and instrument.console["playing"]
        ):
            self._count_bar()

    def start_entry_again(self) -> None:
        if entry := self.entry:
            self._editor.place = replace(self._place, bars_left=entry.bars, upcoming=None)

    def take_up(self, saved: Preset) -> None:
        if self.set_list and self.set_list.take_up(saved):
            saved_again = self._place.saved_again | {saved.name}
            self._editor.place = replace(self._place, saved_again=saved_again, upcoming=None)

    def coming(self) -> tuple[Preset | None, int]:
        """A recall that is waiting, or the set list's next entry if it is near, and the ticks to go."""
        place, instrument = self._place, self._editor.instrument
        if place.waiting:
            return place.waiting.recall.scene, self._ticks_to_a_recall()
        ticks, following = self.ticks_to_next_entry, self._entry((place.entry or 0) + 1)
        notice = max(instrument.transport.bar_ticks, instrument.console["advance.notice"] * TICKS)
        if following and ticks is not None and ticks <= notice:
            return place.upcoming or following.preset, ticks
        return None, 0

    def admitted(self, preset: Preset) -> Preset:
        with at(preset.name):
            for divisions in preset.tunings:
                self.admit(divisions)
        return preset

    def _entry(self, number: int | None) -> Entry | None:
        entries = self.set_list.entries if self.set_list else []
        return entries[number] if number is not None and 0 <= number < len(entries) else None

    def _settle(self, load: Callable[[], Preset], then: Callable[[Scene], None], sender: Sender) -> None:
        start = self._editor.capture()
        self.jobs.run(lambda: settle(self.admitted(load()), start, self.most_visits), then, sender)

    def _ask(self, load: Callable[[], Preset], entry: int | None, sender: Sender) -> None:
        def noted() -> Preset:
            self._asked_file = (preset := load()).file
            return preset

        if entry is not None:
            self._asked_entry = entry
        asked_of = self.set_list

        def arrive(scene: Scene) -> None:
            now, place = self.set_list, entry
            if now is not asked_of:  # it was changed while the preset settled
                place = now.place_of(asked_of, entry) if now and asked_of else None
            self._arrive(scene, place)

        self._settle(noted, arrive, sender)

    def _arrive(self, scene: Scene, entry: int | None) -> None:
        if entry == self._asked_entry:
            self._asked_entry = None
        if scene.file == self._asked_file:
            self._asked_file = ""
        waiting = Waiting(self._recall_of(scene, entry), entry)
        if self._may_recall():
            self._start(waiting)
        else:
            self._editor.place = replace(self._place, waiting=waiting)
            self._editor.history.redo.clear()

    def _recall_of(self, scene: Scene, entry: int | None) -> Recall:
        listed = self._entry(entry)
        beats = listed.morph_beats if listed else None
        return Recall(scene, self._editor.instrument.console["recall.beats"] if beats is None else beats)

    def _start(self, waiting: Waiting, undo: Undo | None = Undo.SCENE) -> None:
        editor, listed = self._editor, self._entry(waiting.entry)
        editor.place = replace(self._place, waiting=None)
        editor.apply(waiting.recall, undo)
        editor.place = replace(
            self._place,
            entry=waiting.entry if listed else self._place.entry,
            is_on_list=bool(listed),
            bars_left=listed.bars if listed else None,
            upcoming=None,
            is_edited=False,
        )
        for notice in waiting.recall.scene.notices:
            self._notify(notice)

    def _may_recall(self) -> bool:
        return not self._editor.instrument.console["playing"] or self._ticks_to_a_recall() == 0

    def _ticks_to_a_recall(self) -> int:
        instrument = self._editor.instrument
        grids = {"now": 1, "beat": TICKS, "bar": instrument.transport.bar_ticks}
        return -instrument.transport.in_bar % grids[instrument.console["recall.quantize"]]

    def _count_bar(self) -> None:
        if self._place.bars_left == 0:
            self._move_on()
        if bars_left := self._place.bars_left:
            self._editor.place = replace(self._place, bars_left=bars_left - 1)
        if self._place.bars_left == 0:
            self._settle_next_entry()

    def _move_on(self) -> None:
        assert self._place.entry is not None
        number, upcoming = self._place.entry + 1, self._place.upcoming
        if following := self._entry(number):
            # Whoever undoes this wants to stay, and not to be moved on again at the next bar line.
            self.start_entry_again()
            if upcoming:
                self._start(Waiting(self._recall_of(upcoming, number), number))
            else:
                self._ask(lambda: following.preset, number, LOCAL)

    def _settle_next_entry(self) -> None:
        """A bar ahead, so that it comes in on the bar line."""
        entry, following = self._place.entry, self._entry((self._place.entry or 0) + 1)

        set_list = self.set_list

        def keep(scene: Scene) -> None:
            if (self._place.entry, self._place.bars_left) == (entry, 0) and self.set_list is set_list:
                self._editor.place = replace(self._place, upcoming=scene)

        if following:
            self._settle(lambda: following.preset, keep, LOCAL)


def _neighbour(file: str, way: int) -> Preset:
    listed = [item for item in shelf.listings() if item.readable]
    files = [item.file for item in listed]
    return presets.load_file(listed[(files.index(file) + way) % len(files) if file in files else 0].path)
