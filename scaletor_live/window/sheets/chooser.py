"""A list that is narrowed by typing, and that closes when one line is chosen."""

from abc import abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple

from .. import theme
from ..canvas import Box
from .listing import ListSheet
from .parts import cell


class Option(NamedTuple):
    label: str
    detail: str
    take: Callable[[], None]
    target: str | None = None  # for MIDI learn


class Chooser(ListSheet):
    prompt: ClassVar[str]

    @abstractmethod
    def options(self) -> list[Option]:
        """Those that the search leaves."""

    def why_empty(self) -> str:
        return "Nothing matches."

    def draw(self, box: Box) -> None:
        ui, options = self.ui, self.options()
        self.draw_search(box, self.prompt)
        if not options:
            ui.canvas.text(self.why_empty(), (box.x + 10, box.y + 12), 13.5, theme.QUIET, room=box.w - 20)

        def line(number: int, row: Box) -> None:
            ui.spots[-1].target = options[number].target
            cell(ui, row, 10, 260, options[number].label)
            cell(ui, row, 280, row.w, options[number].detail, theme.QUIET)

        def choose(number: int) -> None:
            self.close()
            options[number].take()

        self.draw_rows(box, len(options), line, choose, enters_on_click=True)
