"""The takes: play one, loop and slow down a passage, and make files and parts of it."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from ...controls.control import Control
from ...controls.declared.rig import BANK
from ...controls.declared.takes import TAKE, TAKE_COUNT_IN, TAKE_FROM_BAR, TAKE_LOOP, TAKE_PACE, TAKE_TO_BAR
from ...library import deleted
from ...library.take import takes
from ...library.take.bar_numbers import TakeBar
from ...library.take.takes import ListedTake
from ...music.voices import VOICES, Drums
from ...session.sender import Notify
from ...theory.clefs import CLEFS
from ...theory.notes import with_signs
from ...theory.tonality import PARTS
from .. import exports, theme, widgets
from ..canvas import Box
from ..state import MenuItem
from ..ui import Ui, target_of
from . import take_timeline
from .listing import ListSheet
from .parts import Action, ask_for_text, buttons, cell, counter, paragraph, play_button
from .printing import PAPERS, PrintSheet
from .take_timeline import Passage, TakeTimeline

_SIDE = 250
_PART_CHOICES = {
    "key": {part: f"Instruments in {with_signs(part)}" for part in PARTS},
    "clef": {clef: f"{clef.title()} clef" for clef in CLEFS},
    "voice": {"": "With slashes"}
    | {each.name: f"Notes of {each.title}" for each in VOICES if each is not Drums},
    "paper": {paper: f"{label} paper" for paper, label in PAPERS.items()},
}


class TakesSheet(ListSheet):
    name, title = "takes", "Takes"
    tab_help = "Play, loop and export what you have recorded."

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.voice = ""  # whose notes a part has; its other choices are those of Print
        self.timeline = TakeTimeline(ui)

    @property
    def _chosen(self) -> ListedTake | None:
        listed = self.ui.files.listed.takes
        return listed[min(self.cursor, len(listed) - 1)] if listed else None

    def open(self) -> None:
        super().open()
        names = [take.name for take in self.ui.files.listed.takes]
        self.cursor = names.index(self.ui.status.take) if self.ui.status.take in names else 0

    def follow(self) -> None:
        if self.is_open:
            self.timeline.show(self._chosen)

    def draw(self, box: Box) -> None:
        ui = self.ui
        listed = ui.files.listed.takes

        def line(number: int, row: Box) -> None:
            take = listed[number]
            if deleted.is_deleted(take.path):
                cell(ui, row, 42, 280, take.name, theme.MUTED)
                cell(ui, row, 330, row.w, "Deleted. It can be brought back.", theme.MUTED)
                return
            play_button(
                ui,
                row,
                f"play {number}",
                partial(self._play, take),
                "Play this take.   Enter",
                target_of(TAKE, take.name),
            )
            cell(ui, row, 42, 280, take.name, theme.ON if take.name == ui.status.take else theme.TEXT)
            cell(ui, row, 330, 200, f"{take.recorded.day} {take.recorded:%B %Y, %H:%M}", theme.QUIET)
            bars = f"bars {take.first_bar} to {take.last_bar}"
            cell(
                ui, row, 540, row.w, bars if take.bars[-1].run == 1 else f"{len(take.bars)} bars", theme.QUIET
            )

        strip = Box(box.x, box.bottom - 34 - take_timeline.HEIGHT, box.w, take_timeline.HEIGHT)
        table = Box(box.x, box.y, box.w - _SIDE - 20, strip.y - 8 - box.y)
        self.draw_rows(table, len(listed), line, lambda number: self._play(listed[number]))
        if not listed:
            paragraph(ui, table.inset(10, 4), "There is no take yet. Press Record, play, and press it again.")
        chosen = self._chosen
        self._passage(table._replace(x=box.right - _SIDE, w=_SIDE), chosen)
        if chosen and chosen.path == self.timeline.take and (bars := self.timeline.outline.bars):
            self.timeline.draw(strip, _places(ui, bars), ui[TAKE_LOOP], partial(self._choose, chosen, bars))
        buttons(ui, box._replace(y=box.bottom - 26), self._actions(chosen))

    def _choose(self, take: ListedTake, bars: Sequence[TakeBar], first: int, last: int | None) -> None:
        """A take that is playing goes there at once. Otherwise the live music is left alone until Play."""
        ui = self.ui
        _ask_for(ui, bars, first, len(bars) - 1 if last is None else last)
        ui.do(TAKE_LOOP, last is not None)
        if take.name == ui.status.take:
            self._play(take)

    def _play(self, take: ListedTake) -> None:
        if deleted.is_deleted(take.path):
            return
        first, last = _places(self.ui, take.bars)
        _ask_for(self.ui, take.bars, first, last)
        self.ui.do(TAKE, take.name)

    def _passage(self, box: Box, take: ListedTake | None) -> None:
        ui, bars = self.ui, take.bars if take else (TakeBar(1, 1, 1),)
        places = box._replace(h=min(box.h, 305)).rows(10, 4)
        ui.canvas.text("Rehearse", (box.x, places[0].centre[1]), 13, theme.ON, bold=True)
        first, last = _places(ui, bars)
        _bar_counter(ui, places[1], TAKE_FROM_BAR, "From", bars[first], bars[: last + 1])
        _bar_counter(ui, places[2], TAKE_TO_BAR, "To", bars[last], bars[first:])
        widgets.stepper(ui, places[3], TAKE_PACE, f"Tempo {ui[TAKE_PACE]:.0%}")
        widgets.stepper(ui, places[4], TAKE_COUNT_IN, "Count in {} bar" + "s" * (ui[TAKE_COUNT_IN] != 1))
        widgets.switch(ui, places[5], "Loop", TAKE_LOOP)
        play, back = places[6].columns(2, 6)
        if take and not deleted.is_deleted(take.path):
            widgets.button(
                ui, play, "Play", "Play", partial(self._play, take), "Play these bars.", lit=theme.SELECTED
            )
        if ui.status.take:
            widgets.step_button(ui, back, "Back to live", TAKE)
        ui.canvas.text("Parts are written for", (box.x, places[7].centre[1] + 4), 13, theme.ON, bold=True)
        menus = *_split(places[8], 140), *_split(places[9], 140)
        for place, (name, labels) in zip(menus, _PART_CHOICES.items(), strict=True):
            owner = self if name == "voice" else ui.sheet(PrintSheet)
            present = getattr(owner, name)
            items = [
                MenuItem(label, partial(setattr, owner, name, value), value == present)
                for value, label in labels.items()
            ]
            widgets.menu(ui, place, labels[present], name, items, "For Print part and Export part.")

    def _actions(self, take: ListedTake | None) -> list[Action]:
        ui = self.ui
        is_deleted = take is not None and deleted.is_deleted(take.path)

        def on(
            act: Callable[[ListedTake], None], applies: bool = not is_deleted
        ) -> Callable[[], None] | None:
            return partial(act, take) if take and applies else None

        # Its files are open while it plays, and the latest may still be being written.
        is_free = (
            not is_deleted
            and ui.rig.recorded_seconds is None
            and take is not None
            and take.name != ui.status.take
        )
        choices, voice = ui.sheet(PrintSheet).choices, self.voice

        def part(suffix: str, path: Path) -> Path:
            return exports.part(path, *choices, voice, suffix)

        def printed(path: Path) -> Path:
            exports.show(page := part(".html", path))
            return page

        audio, stems = (partial(self._export_sound, export) for export in (exports.audio, exports.stems))
        score = partial(part, ".musicxml")
        return [
            Action("Rename…", "Give the take a name.", on(self._rename, is_free)),
            Action("Export audio", "As a WAV file.", on(audio)),
            Action("Export stems", "A WAV file for each voice.", on(stems)),
            Action(
                "Export MIDI",
                "As a MIDI file, with a track for each voice.",
                on(partial(self._export, exports.midi)),
            ),
            Action(
                "Print part", "Open the part in your browser, to print.", on(partial(self._export, printed))
            ),
            Action("Export part", "As MusicXML, for a notation program.", on(partial(self._export, score))),
            Action("Show exports", "Open the folder that exports go to.", partial(_show_folder, ui)),
            Action(
                "Delete",
                "It stays at the end of this list.",
                on(partial(self._move, deleted.delete), is_free),
            ),
            Action(
                "Bring back",
                "Undo its deletion.",
                on(partial(self._move, deleted.bring_back), is_deleted),
                theme.SELECTED,
            ),
        ]

    def _rename(self, take: ListedTake) -> None:
        def rename(name: str) -> None:
            self._move(partial(takes.rename, name=name), take)

        ask_for_text(
            self.ui, f"Rename “{take.name}”", "Its folder takes the name.", take.name, rename, "Rename"
        )

    def _move(self, work: Callable[[Path], Path], take: ListedTake) -> None:
        def follow(path: Path) -> None:
            paths = [each.path for each in self.ui.files.listed.takes]
            if self.is_open and path in paths:
                self.cursor = paths.index(path)

        self.ui.files.run(partial(work, take.path), follow)

    def _export(self, work: Callable[[Path], Path], take: ListedTake) -> None:
        ui = self.ui
        ui.say(f"Working on “{take.name}”…")
        ui.worker.run_slowly(partial(work, take.path), ui.say_where)

    def _export_sound(self, export: Callable[[Path, str, Notify], Path], take: ListedTake) -> None:
        ui, problems = self.ui, list[str]()
        ui.say(f"Working on “{take.name}”…")
        work = partial(export, take.path, ui[BANK], problems.append)
        ui.worker.run_slowly(work, lambda path: ui.say_where(path, *problems))


def _places(ui: Ui, bars: Sequence[TakeBar]) -> Passage:
    """Bars that were set for another take may lie outside this one."""
    places = {bar.address: place for place, bar in enumerate(bars) if bar.address}
    first, last = places.get(ui[TAKE_FROM_BAR], 0), places.get(ui[TAKE_TO_BAR], -1)
    return first, last if first <= last else len(bars) - 1


def _ask_for(ui: Ui, bars: Sequence[TakeBar], first: int, last: int) -> None:
    ui.do(TAKE_FROM_BAR, bars[first].address if first else 0)
    ui.do(TAKE_TO_BAR, bars[last].address if last < len(bars) - 1 else 0)


def _bar_counter(
    ui: Ui, box: Box, control: Control[int], word: str, bar: TakeBar, allowed: Sequence[TakeBar]
) -> None:
    """Its steps stay within one run of bars. The timeline reaches the others."""
    run = [each.address for each in allowed if each.run == bar.run]
    text = f"{word} bar {{}}" + f" of run {bar.run}" * (bar.run > 1)
    counter(ui, box, control, text, (run[0], run[-1]), bar.address, bar.address - bar.number)


def _split(box: Box, width: float) -> tuple[Box, Box]:
    return box._replace(w=width), box._replace(x=box.x + width + 6, w=box.w - width - 6)


def _show_folder(ui: Ui) -> None:
    ui.worker.run_slowly(exports.show_folder, lambda _: None)
