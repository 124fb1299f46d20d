"""The tune: its chart, as text and as bars, and its sections."""

from dataclasses import replace
from functools import partial

from ...controls.declared.form import (
    CHART,
    CHART_CHORUSES,
    CHART_TRANSPOSE,
    COUNT_IN,
    LOOP_FROM_BAR,
    LOOP_ON,
    LOOP_TO_BAR,
    SECTION,
    SECTION_QUANTIZE,
    SECTIONS,
)
from ...controls.kinds import Whole
from ...controls.sections import section_key
from ...errors import UserError, quote
from .. import theme, widgets
from ..canvas import Box
from ..panels import form
from ..scroll import Scroll
from ..sheet import Sheet
from ..spot import Spot
from ..state import Question
from ..text_box import TextBox
from ..tune import editor, section_settings
from ..tune.bars import BarGrid
from ..tune.draft import ChartDraft, without_section
from ..ui import Ui, target_of
from .parts import Action, ask_for_text, buttons, counter, paragraph, play_button, tabs
from .printing import PrintSheet

_TEXT_WIDTH, _LIST_WIDTH, _ROW = 330, 210, 29
_NEW_BARS = "4 bars"
_ABOUT_SECTIONS = (
    "A section keeps only what differs from its piece: who plays, their levels, β, and effects such as a "
    "filter sweep. One that is in the chart comes by itself, and needs no chords: "
    "[Break] 8 bars [Drop] 16 bars. Any other comes when you press its button."
)


class TuneSheet(Sheet):
    name, title = "tune", "Tune"
    tab_help = "Type a tune's chords, and arrange its sections."

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.draft, self.grid, self.text_scroll = ChartDraft(), BarGrid(), Scroll()
        self.is_typing = False

    @property
    def is_in_view(self) -> bool:
        return self.is_open or self.ui.sheet(SectionsSheet).is_open

    def open(self) -> None:
        """With a tune in hand, the keys go on playing until its text is clicked."""
        super().open()
        self.is_typing = not self.draft.area.text

    def follow(self) -> None:
        self.draft.follow(self.ui)

    def typed_in(self, text: TextBox) -> None:
        if text is self.draft.area:
            self.draft.changed(self.ui)

    def leave_text(self) -> None:
        self.is_typing = False
        self.draft.send(self.ui)

    def draw(self, box: Box) -> None:
        ui, begin = self.ui, partial(setattr, self, "is_typing", True)
        _heading(ui, box)
        if self.is_typing:
            ui.typing, ui.sheet_keys["escape"] = self.draft.area, self.leave_text
        else:
            ui.sheet_keys["return"] = begin
        body, foot = Box(box.x, box.y + 34, box.w, box.h - 68), Box(box.x, box.bottom - 26, box.w, 26)
        editor.draw(ui, body._replace(w=_TEXT_WIDTH), self.draft, self.text_scroll, begin)
        bars = Box(body.x + _TEXT_WIDTH + 16, body.y, body.w - _TEXT_WIDTH - 16, body.h)
        self.grid.draw(ui, bars, self.draft)
        if not self.draft.bars:
            advice = "The bars appear here as you type. With no chart, the band finds its own harmony."
            ui.canvas.text(advice, bars.centre, 13.5, theme.QUIET, align=0.5, room=bars.w)
        if self.draft.mistake:
            kept = " The old chart plays on." * bool(ui[CHART])
            said = self.draft.mistake.message
            text = f"{said[0].upper()}{said[1:].rstrip('.')}{'.' * (said[-1] != '?')}{kept}"
            paragraph(ui, foot._replace(y=foot.y - 4, w=foot.w - 390), text, theme.ALARM, 12.5)
        else:
            ui.canvas.text(self._advice(), (foot.x, foot.centre[1]), 12.5, theme.QUIET, room=foot.w - 390)
        self._loop(foot._replace(x=foot.right - 376, w=296))
        place = foot._replace(x=foot.right - 70, w=70)
        widgets.button(ui, place, "Print…", "Print", self._print, "A part of this tune, for any player.")

    def _print(self) -> None:
        self.leave_text()
        self.ui.sheet(PrintSheet).open_from(self)

    def _advice(self) -> str:
        if self.draft.typed_at is not None:
            return "The band takes it up when you pause."
        if self.is_typing:
            return "The keys type here until you press Esc or click elsewhere."
        return "Click a bar to go there, or drag across bars to loop them. Click the text to change it."

    def _loop(self, box: Box) -> None:
        ui, last = self.ui, self.ui[CHART].bars[-1].number if self.ui[CHART] else None
        widgets.switch(ui, box._replace(w=56), "Loop", LOOP_ON, theme.NEIGHBOUR)
        start, end = Box(box.x + 62, box.y, box.w - 62, box.h).columns(2, 6)
        first, most = ui[LOOP_FROM_BAR] or 1, last or 9999
        to = ui[LOOP_TO_BAR] or last or 0
        counter(ui, start, LOOP_FROM_BAR, "From {}", (1, to or most), first)
        counter(ui, end, LOOP_TO_BAR, "To {}" if to else "To end", (first, most), to)


class SectionsSheet(Sheet):
    name, title = "sections", "Tune"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.chosen, self.scroll, self.others = "", Scroll(), Scroll()

    def draw(self, box: Box) -> None:
        ui, names = self.ui, self.ui.status.form.sections
        _heading(ui, box)
        body, foot = Box(box.x, box.y + 38, box.w, box.h - 70), Box(box.x, box.bottom - 26, box.w, 26)
        name = next((each for each in names if section_key(each) == section_key(self.chosen)), None)
        name = name or next(iter(names), None)
        remove = partial(self._ask_to_remove, name) if name else None
        actions = [
            Action("Add…", "A section with no bars in the chart, which you go to by hand.", self._ask_to_add),
            Action(
                "Add to the chart…",
                "A section that comes by itself, after the others, with chords or just a number of bars.",
                partial(self._ask_to_add, True, "" if not name or _is_in_chart(ui, name) else name),
            ),
            Action("Remove…", "Remove the chosen section.", remove),
        ]
        buttons(ui, foot, actions)
        place = foot._replace(x=foot.right - 220, w=220)
        widgets.cycler(ui, place, f"Sections start at the next {ui[SECTION_QUANTIZE]}", SECTION_QUANTIZE)
        if name is None:
            paragraph(ui, body._replace(w=620), _ABOUT_SECTIONS)
            return
        self._list(body._replace(w=_LIST_WIDTH), names, name)
        table = Box(body.x + _LIST_WIDTH + 24, body.y, body.w - _LIST_WIDTH - 24, body.h)
        section_settings.draw(ui, table, name, self.others)
        if (section := ui[SECTIONS].named(name)) and not _is_in_chart(ui, name):
            label, ask = (
                f"Its ramps take {section.bars} bars…",
                partial(self._ask_for_bars, name, section.bars),
            )
            place = place._replace(x=place.x - 186, w=180)
            widgets.button(ui, place, label, "sections bars", ask, "The chart does not give its length.")

    def _list(self, box: Box, names: tuple[str, ...], chosen: str) -> None:
        ui, shown = self.ui, int(box.h // _ROW)
        first, last = self.scroll.follow(names.index(chosen), shown, len(names)), max(0, len(names) - shown)
        ui.spots.append(
            Spot("section list", box, wheel=lambda by: self.scroll.move(-by, 0, last), is_stop=False)
        )
        editor.scroll_mark(ui, Box(box.right + 5, box.y, 3, box.h), first, shown, len(names))
        for number, name in enumerate(names[first : first + shown]):
            row, target = Box(box.x, box.y + number * _ROW, box.w, _ROW - 3), target_of(SECTION, name)
            play_button(ui, row, f"play {name}", partial(ui.do, SECTION, name), "Go to it.", target)
            place, lit = row._replace(x=row.x + 36, w=row.w - 36), theme.ON if name == chosen else None
            choose = partial(setattr, self, "chosen", name)
            widgets.button(
                ui, place, name, f"choose {name}", choose, "Show what it changes.", lit=lit, size=13
            )

    def _ask_to_add(self, in_chart: bool = False, offered: str = "") -> None:
        ui = self.ui

        def add(typed: str) -> None:
            name, tune = " ".join(typed.split()), ui.sheet(TuneSheet)
            is_known = section_key(name) in map(section_key, ui.status.form.sections)
            if is_known and not in_chart:
                raise UserError(f"There is a section {quote(name)} already; choose another name.")
            arrangement = SECTIONS.read({section_key(name): {}} | ui[SECTIONS].tables)
            self.chosen = name
            if in_chart:
                tune.open()
                tune.draft.rewrite(ui, f"{tune.draft.area.text.rstrip()}\n[{name}] {_NEW_BARS}".lstrip())
                tune.draft.area.go_to(len(tune.draft.area.text) - len(_NEW_BARS), selects=True)
                tune.is_typing = True
            else:
                ui.do(
                    SECTIONS, replace(arrangement, sections=(*ui[SECTIONS].sections, arrangement.sections[0]))
                )

        ask_for_text(ui, "New section", "What is it called?", offered, add, "Add it")

    def _ask_to_remove(self, name: str) -> None:
        ui, draft = self.ui, self.ui.sheet(TuneSheet).draft

        def remove(keeps_bars: bool) -> None:
            ui.state.ask(None)
            kept = tuple(each for each in ui[SECTIONS].sections if each.name != section_key(name))
            ui.do(SECTIONS, replace(ui[SECTIONS], sections=kept))
            draft.rewrite(ui, without_section(draft.area.text, name, keeps_bars))
            if draft.mistake:
                ui.sheet(TuneSheet).open()

        question = Question(f"Remove “{name}”?", "Its settings go with it.", "Remove", lambda _: remove(True))
        if _is_in_chart(ui, name):
            question.yes = "Remove, but keep its bars"
            question.other = "Remove its bars too", partial(remove, False)
        ui.state.ask(question)

    def _ask_for_bars(self, name: str, bars: int) -> None:
        def then(typed: str) -> None:
            section_settings.set_bars(self.ui, name, Whole(1, 1000).read(typed))

        ask_for_text(self.ui, f"Bars of “{name}”", "How many bars do its ramps take?", str(bars), then)


def _is_in_chart(ui: Ui, name: str) -> bool:
    return any(section_key(bar.mark) == section_key(name) for bar in ui[CHART].bars)


def _heading(ui: Ui, body: Box) -> None:
    row = Box(body.x + 70, body.y - 40, 180, 26)
    tabs(ui, row.columns(2, 4), {ui.sheet(TuneSheet): "Chart", ui.sheet(SectionsSheet): "Sections"})
    choruses, transpose, count = row._replace(x=body.right - 620, w=540).columns(3, 6)
    widgets.stepper(
        ui, choruses, CHART_CHORUSES, "Choruses: {}" if ui[CHART_CHORUSES] else "Choruses: until End"
    )
    widgets.stepper(ui, transpose, CHART_TRANSPOSE, f"Transpose: {'+' * (ui[CHART_TRANSPOSE] > 0)}{{}}")
    bars = ui[COUNT_IN]
    widgets.stepper(ui, count, COUNT_IN, f"Count-in: {form.bars_in_words(bars) if bars else 'none'}")
    form.draw_row(ui, body._replace(h=26))
