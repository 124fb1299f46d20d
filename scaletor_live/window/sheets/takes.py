"""The takes: play one, loop and slow down a passage, and make files and parts of it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...controls.declared.rig import BANK
from ...controls.declared.takes import TAKE, TAKE_COUNT_IN, TAKE_FROM_BAR, TAKE_LOOP, TAKE_PACE, TAKE_TO_BAR
from ...library import deleted
from ...library.take import takes
from ...library.take.takes import ListedTake
from ...music.voices import VOICES
from ...session.sender import Notify
from ...theory.notes import with_signs
from ...theory.tonality import PARTS
from .. import exports, theme, widgets
from ..canvas import Box
from ..ui import Ui, target_of
from .listing import ListSheet
from .parts import Action, ask_for_text, buttons, cell, counter, paragraph, play_button

_SIDE = 250
_VOICES = "", *(voice.name for voice in VOICES)
_CLEFS = "treble", "alto", "bass"


class TakesSheet(ListSheet):
    name, title = "takes", "Takes"
    tab_help = "Play, loop and export what you have recorded."

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.written_for = "C", "treble", ""  # a part's key, its clef and its voice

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
                partial(_play, ui, take),
                "Play this take.   Enter",
                target_of(TAKE, take.name),
            )
            cell(ui, row, 42, 280, take.name, theme.ON if take.name == ui.status.take else theme.TEXT)
            cell(ui, row, 330, 200, f"{take.recorded.day} {take.recorded:%B %Y, %H:%M}", theme.QUIET)
            cell(ui, row, 540, row.w, f"bars {take.first_bar} to {take.last_bar}", theme.QUIET)

        table = Box(box.x, box.y, box.w - _SIDE - 20, box.h - 34)
        self.draw_rows(table, len(listed), line, lambda number: _play(ui, listed[number]))
        if not listed:
            paragraph(ui, table.inset(10, 4), "There is no take yet. Press Record, play, and press it again.")
        chosen = listed[self.cursor] if listed else None
        self._passage(Box(box.right - _SIDE, box.y, _SIDE, box.h - 34), chosen)
        buttons(ui, box._replace(y=box.bottom - 26), self._actions(chosen))

    def _passage(self, box: Box, take: ListedTake | None) -> None:
        ui = self.ui
        places = [Box(box.x, box.y + 31 * number, box.w, 26) for number in range(10)]
        first, last = (take.first_bar, take.last_bar) if take else (1, 1)
        ui.canvas.text("Rehearse", (box.x, places[0].centre[1]), 13, theme.ON, bold=True)
        start, end = _bars(ui, first, last)
        counter(ui, places[1], TAKE_FROM_BAR, "From bar {}", (first, end), start)
        counter(ui, places[2], TAKE_TO_BAR, "To bar {}", (start, last), end)
        widgets.stepper(ui, places[3], TAKE_PACE, f"Tempo {ui[TAKE_PACE]:.0%}")
        widgets.stepper(ui, places[4], TAKE_COUNT_IN, "Count in {} bar" + "s" * (ui[TAKE_COUNT_IN] != 1))
        widgets.switch(ui, places[5], "Loop", TAKE_LOOP)
        play, back = places[6].columns(2, 6)
        if take and not deleted.is_deleted(take.path):
            widgets.button(
                ui, play, "Play", "Play", partial(_play, ui, take), "Play these bars.", lit=theme.SELECTED
            )
        if ui.status.take:
            widgets.step_button(ui, back, "Back to live", TAKE)
        ui.canvas.text("Parts are written for", (box.x, places[7].centre[1] + 4), 13, theme.ON, bold=True)
        part, clef, voice = self.written_for
        choices = {
            "part": (f"Instruments in {with_signs(part)}", (_after(part, tuple(PARTS)), clef, voice)),
            "clef": (f"{clef.title()} clef", (part, _after(clef, _CLEFS), voice)),
            "voice": (
                f"With {voice.title()}'s notes" if voice else "With slashes",
                (part, clef, _after(voice, _VOICES)),
            ),
        }
        for place, (name, (label, following)) in zip(
            [*places[8].columns(2, 6), places[9]], choices.items(), strict=True
        ):
            press = partial(setattr, self, "written_for", following)
            widgets.button(ui, place, label, name, press, "Click for another.")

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
        part, clef, voice = self.written_for

        def printed(path: Path) -> Path:
            exports.show(page := exports.part(path, part, clef, voice, ".html"))
            return page

        audio, stems = (partial(self._export_sound, export) for export in (exports.audio, exports.stems))
        score = partial(exports.part, key=part, clef=clef, voice=voice, suffix=".musicxml")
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


def _after(present: str, options: tuple[str, ...]) -> str:
    return options[(options.index(present) + 1) % len(options)]


def _bars(ui: Ui, first: int, last: int) -> tuple[int, int]:
    """Bars that were set for another take may lie outside this one."""
    start = ui[TAKE_FROM_BAR] if first <= ui[TAKE_FROM_BAR] <= last else first
    return start, ui[TAKE_TO_BAR] if start <= ui[TAKE_TO_BAR] <= last else last


def _play(ui: Ui, take: ListedTake) -> None:
    if deleted.is_deleted(take.path):
        return
    start, end = _bars(ui, take.first_bar, take.last_bar)
    ui.do(TAKE_FROM_BAR, start if start > take.first_bar else 0)
    ui.do(TAKE_TO_BAR, end if end < take.last_bar else 0)
    ui.do(TAKE, take.name)


def _show_folder(ui: Ui) -> None:
    ui.worker.run_slowly(exports.show_folder, lambda _: None)
