"""Recalls presets: by name, by slot and through the set list, at once or on the beat."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ..controls.control import Undo
from ..controls.declared.presets import (
    ENTRY,
    NEW,
    NEXT_PRESET,
    PREVIOUS_PRESET,
    RECALL,
    RECALL_BEATS,
    RECALL_GLIDE,
    RECALL_QUANTIZE,
    SET_LIST,
    SLOT,
    WITH_WARNING,
)
from ..controls.declared.time import PLAYING
from ..controls.handling import handles
from ..errors import UserError
from ..library.preset import presets, shelf, starts
from ..library.set_list.set_lists import Entry, SetList, load_set_list
from ..music.events import TICKS
from ..music.moments.capture import Place, Waiting
from ..music.moments.scene import Preset, Recall, Scene
from ..music.moments.settling import settle
from .edits import Edits
from .entry_bars import EntryBars
from .performance import Surroundings
from .sender import LOCAL, Sender


class Following(NamedTuple):
    """The next piece. It has no `ticks` to go while it waits to be asked for."""

    preset: Preset
    note: str | None
    ticks: int | None


class Recalls:
    def __init__(self, edits: Edits, around: Surroundings) -> None:
        self._edits, self._around = edits, around
        self.set_list: SetList | None = None
        self.bars = EntryBars(edits, lambda: self.entry, lambda: self._following)
        # What is being settled, so that a second press of Next goes on from the first.
        self._asked_entry: int | None = None
        self._asked_identity = ""

    @property
    def entry(self) -> Entry | None:
        """The one that is playing."""
        return self._entry(self._place.entry) if self._place.is_on_list else None

    @property
    def _gives_warning(self) -> bool:
        return self._around.rig[RECALL_QUANTIZE] == WITH_WARNING and self._edits.instrument[PLAYING]

    @property
    def _following(self) -> int | None:
        return None if self._place.entry is None else self._playable(self._place.entry + 1, 1)

    @property
    def _place(self) -> Place:
        return self._edits.place

    def open(self, set_list: SetList | None, place: Place | None = None) -> None:
        """Take up a set list, and the place in it as far as that still fits."""
        for notice in set_list.notices if set_list else ():
            if not self.set_list or notice not in self.set_list.notices:
                self._around.notify(notice)
        self.set_list, path = set_list, set_list.reference if set_list else None
        place = place or Place()
        waiting, entry = place.waiting, self._entry(place.entry)
        if place.set_list != path or (place.entry is not None and entry is None):
            place, entry = Place(path, is_edited=place.is_edited), None
        if waiting and (waiting != place.waiting or not self._entry(waiting.entry)):
            waiting = waiting._replace(entry=None)
        bars = entry.bars if entry and place.is_on_list else None
        bars_left = bars and min(bars, bars if place.bars_left is None else place.bars_left)
        self._edits.place = replace(place, waiting=waiting, bars_left=bars_left)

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
                set_list=set_list.reference,
                entry=entry,
                is_on_list=is_on_list,
                bars_left=place.bars_left if was and now and was.bars == now.bars else None,
                waiting=waiting and waiting._replace(entry=set_list.place_of(before, waiting.entry)),
                upcoming=None,
            )
        self._asked_entry = None
        self.open(set_list, place)
        self._forget_upcoming()
        if self._place.bars_left == 0:
            self._settle_next_entry()

    def begin(self, preset: Preset, entry: int | None = None) -> None:
        """Set up the first preset, before the first beat."""
        scene = settle(self.prepared(preset), self._edits.capture(), self._around.most_visits)
        self._start(Waiting(Recall(scene), entry), undo=None)

    @handles(RECALL)
    def by_name(self, name: str, sender: Sender) -> None:
        self._ask(lambda: presets.load(name, sender.folder, from_file=sender.is_file), None, sender)

    @handles(NEW)
    def _new(self, name: str | None, sender: Sender) -> None:
        """At once, since a morph would carry the last piece into it."""

        def start(scene: Scene) -> None:
            self._start(Waiting(Recall(starts.without_loop(scene)), None))

        self._settle(lambda: starts.load(name), start, sender)

    @handles(SLOT)
    def by_slot(self, number: int, sender: Sender) -> None:
        self._ask(lambda: presets.load_file(shelf.in_slot(number).path), None, sender)

    @handles(ENTRY)
    def by_entry(self, number: int, sender: Sender) -> None:
        """From 1."""
        if self.set_list is None:
            self.by_slot(number, sender)
        elif entry := self._entry(number - 1):
            if entry.is_missing:
                raise UserError(f"entry {number}: {entry.notice}")
            self._ask(lambda: entry.preset, number - 1, sender)
        elif number < 1:
            raise UserError("this is the first entry of the set list; there is none before it")
        else:
            raise UserError(
                f"the set list has no entry {number}; it runs from 1 to {len(self.set_list.entries)}"
            )

    @handles(NEXT_PRESET)
    def _next(self, _: None, sender: Sender) -> None:
        self._step(1, sender)

    @handles(PREVIOUS_PRESET)
    def _previous(self, _: None, sender: Sender) -> None:
        self._step(-1, sender)

    @handles(SET_LIST)
    def _open_by_name(self, name: str | None, sender: Sender) -> None:
        def read() -> SetList | None:
            return self.prepared_list(load_set_list(name, sender.folder)) if name else None

        self._around.jobs.run(read, self.change_to, sender)

    def reread(self, sender: Sender) -> None:
        """Its presets may have been renamed, deleted or brought back."""
        if before := self.set_list:

            def change(set_list: SetList) -> None:
                if self.set_list is before and set_list != before:
                    self.change_to(set_list)

            self._around.jobs.run(lambda: self.prepared_list(load_set_list(before.reference)), change, sender)

    def _step(self, way: int, sender: Sender) -> None:
        """The next entry or preset, or with a `way` of -1 the one before."""
        waiting, is_settling = self._place.waiting, not self._around.jobs.idle
        is_urgent = way == 1 and self._gives_warning
        if is_urgent and waiting:
            self._start(waiting)
            return
        # Asked for again, a preset that is still being settled comes at once.
        onward = 0 if is_urgent else way
        if self.set_list:
            known = self._asked_entry if is_settling else None, waiting and waiting.entry, self._place.entry
            here = next((entry for entry in known if entry is not None), None)
            wanted = 0 if here is None else here + (way if known[0] is None else onward)
            playable = self._playable(wanted, 1 if here is None else way)
            self.by_entry(1 + (wanted if playable is None else playable), sender)
            return
        playing = waiting.recall.scene.identity if waiting else self._edits.instrument.identity

        def load() -> Preset:
            asked = is_settling and self._asked_identity
            return _neighbour(asked, onward) if asked else _neighbour(playing, way)

        self._ask(load, None, sender)

    def tick(self) -> None:
        instrument = self._edits.instrument
        if self._place.waiting and self._may_recall():
            self._start(self._place.waiting)
        instrument.follow_meter()
        place = self._place
        is_warned = place.waiting is not None and (place.is_warned or instrument.transport.in_bar == 0)
        if is_warned != place.is_warned:
            self._edits.place = replace(place, is_warned=is_warned)
        if self.bars.one_begins:
            if self.bars.lead_on:
                self._move_on()
            self.bars.count_one()
            if self.bars.lead_on:
                self._settle_next_entry()

    def cue_next_entry(self) -> None:
        """A piece has ended."""
        self.bars.start_again()
        if self._place.is_on_list and not self._place.waiting and (following := self._entry(self._following)):
            self._ask(lambda: following.preset, self._following, LOCAL)

    def take_up(self, saved: Preset) -> None:
        if self.set_list and self.set_list.take_up(saved):
            self._forget_upcoming()
            if self._place.bars_left == 0:
                self._settle_next_entry()

    def coming(self) -> Following | None:
        """A recall that is waiting, or else the set list's next entry."""
        place = self._place
        if place.waiting:
            listed = self._entry(place.waiting.entry)
            return Following(
                place.waiting.recall.scene, listed.note if listed else None, self._ticks_to_a_recall()
            )
        if entry := self._entry(self._playable(0, 1) if place.entry is None else self._following):
            return Following(place.upcoming or entry.preset, entry.note, self.bars.ticks_to_next_entry)
        return None

    def prepared(self, preset: Preset) -> Preset:
        for divisions in preset.tunings:
            self._around.prepare(divisions)
        return preset

    def prepared_list(self, set_list: SetList) -> SetList:
        for entry in set_list.entries:
            self.prepared(entry.preset)
        return set_list

    def _forget_upcoming(self) -> None:
        self._edits.place = replace(self._place, upcoming=None)
        self._edits.history.forget_upcoming()

    def _entry(self, number: int | None) -> Entry | None:
        entries = self.set_list.entries if self.set_list else []
        return entries[number] if number is not None and 0 <= number < len(entries) else None

    def _playable(self, number: int, way: int) -> int | None:
        """That entry or, if its preset is missing, the first beyond it that can be played."""
        while (entry := self._entry(number)) and entry.is_missing:
            number += way
        return number if entry else None

    def _settle(self, load: Callable[[], Preset], then: Callable[[Scene], None], sender: Sender) -> None:
        start = self._edits.capture()
        self._around.jobs.run(
            lambda: settle(self.prepared(load()), start, self._around.most_visits), then, sender
        )

    def _ask(
        self, load: Callable[[], Preset], entry: int | None, sender: Sender, is_warned: bool = False
    ) -> None:
        def noted() -> Preset:
            self._asked_identity = (preset := load()).identity
            return preset

        if entry is not None:
            self._asked_entry = entry
        asked_of = self.set_list

        def arrive(scene: Scene) -> None:
            now, place = self.set_list, entry
            if now is not asked_of:  # it was changed while the preset settled
                place = now.place_of(asked_of, entry) if now and asked_of else None
            self._arrive(scene, place, is_warned)

        self._settle(noted, arrive, sender)

    def _arrive(self, scene: Scene, entry: int | None, is_warned: bool) -> None:
        if entry == self._asked_entry:
            self._asked_entry = None
        if scene.identity == self._asked_identity:
            self._asked_identity = ""
        before, waiting = self._place.waiting, Waiting(self._recall_of(scene, entry), entry)
        is_asked_again = before is not None and _is_same_piece(before, waiting)
        self._edits.place = replace(self._place, waiting=waiting, is_warned=is_warned)
        if self._may_recall() or (is_asked_again and self._gives_warning):
            self._start(waiting)
        else:
            self._edits.history.redo.clear()

    def _recall_of(self, scene: Scene, entry: int | None) -> Recall:
        listed = self._entry(entry)
        beats = listed.morph_beats if listed else None
        return Recall(
            scene, self._around.rig[RECALL_BEATS] if beats is None else beats, self._around.rig[RECALL_GLIDE]
        )

    def _start(self, waiting: Waiting, undo: Undo | None = Undo.SCENE) -> None:
        edits, listed = self._edits, self._entry(waiting.entry)
        edits.place = replace(self._place, waiting=None, is_warned=False)
        edits.apply(waiting.recall, undo)
        edits.place = replace(
            self._place,
            entry=waiting.entry if listed else self._place.entry,
            is_on_list=bool(listed),
            bars_left=listed.bars if listed else None,
            upcoming=None,
            is_edited=False,
        )
        for notice in waiting.recall.scene.notices:
            self._around.notify(notice)

    def _may_recall(self) -> bool:
        return not self._edits.instrument.console[PLAYING] or self._ticks_to_a_recall() == 0

    def _ticks_to_a_recall(self) -> int:
        """An entry that is due anyway has had its warning."""
        instrument, quantize = self._edits.instrument, self._around.rig[RECALL_QUANTIZE]
        grid = {"now": 1, "beat": TICKS}.get(quantize, instrument.transport.bar_ticks)
        ticks = -instrument.transport.in_bar % grid
        if quantize != WITH_WARNING or self._place.is_warned or self.bars.ticks_to_next_entry == ticks:
            return ticks
        form = instrument.form
        has_begun = not ticks and form.now.number == instrument.transport.bar
        return ticks + (grid if has_begun else form.ticks_of_next(1))

    def _move_on(self) -> None:
        number, upcoming = self._following, self._place.upcoming
        if following := self._entry(number):
            # Whoever undoes this wants to stay, and not to be moved on again at the next bar line.
            self.bars.start_again()
            if upcoming:
                self._start(Waiting(self._recall_of(upcoming, number), number))
            else:
                self._ask(lambda: following.preset, number, LOCAL, is_warned=True)

    def _settle_next_entry(self) -> None:
        """A bar ahead, so that it comes in on the bar line."""
        entry, following = self._place.entry, self._entry(self._following)

        set_list = self.set_list

        def keep(scene: Scene) -> None:
            if (self._place.entry, self._place.bars_left) == (entry, 0) and self.set_list is set_list:
                self._edits.place = replace(self._place, upcoming=scene)

        if following:
            self._settle(lambda: following.preset, keep, LOCAL)


def _is_same_piece(one: Waiting, other: Waiting) -> bool:
    first, second = one.recall.scene, other.recall.scene
    return (one.entry, first.identity, first.name) == (other.entry, second.identity, second.name)


def _neighbour(identity: str, way: int) -> Preset:
    listed = [item for item in shelf.listings() if item.readable]
    known = [item.identity for item in listed]
    return presets.load_file(
        listed[(known.index(identity) + way) % len(known) if identity in known else 0].path
    )
