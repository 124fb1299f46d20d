"""A sheet that is mainly a list, with a cursor and a search."""

from collections.abc import Callable
from functools import partial

from .. import theme
from ..canvas import Box
from ..scroll import Scroll
from ..shapes import Point
from ..sheet import Sheet
from ..spot import Spot
from ..text_box import TextBox
from ..ui import Ui
from .parts import text_box

_ROW = 27


class ListSheet(Sheet):
    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.cursor, self.scroll, self.search = 0, Scroll(), TextBox()

    def open(self) -> None:
        super().open()
        self.cursor, self.scroll, self.search = 0, Scroll(), TextBox()

    def typed_in(self, text: TextBox) -> None:
        if text is self.search:
            self.cursor = 0

    def is_wanted(self, label: str) -> bool:
        """It holds every word that has been typed, in any order."""
        return all(word in label.casefold() for word in self.search.text.casefold().split())

    def draw_search(self, body: Box, prompt: str) -> None:
        """Beside the sheet's title."""
        text_box(self.ui, Box(body.x + 220, body.y - 40, 480, 26), self.search, prompt)

    def draw_rows(
        self,
        box: Box,
        count: int,
        draw: Callable[[int, Box], None],
        enter: Callable[[int], None] | None = None,
        *,
        enters_on_click: bool = False,
        move: Callable[[int, int], None] | None = None,
    ) -> None:
        """The arrow keys move the cursor and, with `move`, a drag or Ctrl moves the row too."""
        ui, shown = self.ui, max(1, int(box.h // _ROW))
        last, self.cursor = max(0, count - shown), min(max(0, self.cursor), max(0, count - 1))
        first = self.scroll.follow(self.cursor, shown, count)

        def go(to: int, carries: bool = False) -> None:
            to = min(count - 1, max(0, to))
            if carries and move and to != self.cursor:
                move(self.cursor, to)
            self.cursor, ui.state.focus = to, ""

        def click(number: int, _: Point) -> None:
            go(number)
            if enter and enters_on_click:
                enter(number)

        def carry(point: Point) -> None:
            go(self.scroll.first + min(shown, max(-1, int((point[1] - box.y) // _ROW))), carries=True)

        for name, way in (("up", -1), ("down", 1)):
            ui.sheet_keys[name] = partial(lambda way: go(self.cursor + way), way)
            ui.sheet_keys[f"ctrl+{name}"] = partial(lambda way: go(self.cursor + way, carries=True), way)
        if enter and count:
            ui.sheet_keys["return"] = lambda: enter(min(self.cursor, count - 1))
        ui.spots.append(
            Spot("rows", box, wheel=lambda clicks: self.scroll.move(-3 * clicks, 0, last), is_stop=False)
        )
        for number in range(first, min(count, first + shown)):
            row, name = Box(box.x, box.y + (number - first) * _ROW, box.w - 10, _ROW - 2), f"row {number}"
            if number == self.cursor or ui.is_hovered(name):
                ui.canvas.rounded(row, theme.BUTTON if number == self.cursor else theme.RAISED)
            ui.spots.append(
                Spot(name, row, click=partial(click, number), carry=move and carry, is_stop=False)
            )
            draw(number, row)
        if last:
            height = max(24, box.h * shown / count)
            ui.canvas.rounded(
                Box(box.right - 4, box.y + (box.h - height) * first / last, 4, height), theme.MUTED, 2
            )
