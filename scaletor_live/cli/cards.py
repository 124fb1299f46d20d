"""A controller's layout as a card: a table for each page, with a cell for each control."""

from itertools import groupby

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from scaletor_controllers.profile import Element, Profile

from ..errors import printable
from ..music.console.console import Console as Controls
from ..window.target_words import in_words

_WIDTH = 118
_ACROSS = 8


def print_card(profile: Profile) -> None:
    console = Console(width=_WIDTH, highlight=False)
    console.print(Text(f"\n{printable(profile.name)} ({printable(profile.key)})", style="bold"))
    if profile.note:
        console.print(Text(printable(profile.note)))
    rows = [list(row) for _, row in groupby(profile.elements.values(), lambda element: element.row)]
    pages = range(len(profile.pages))
    fixed = [row for row in rows if len({tuple(_labels(profile, row, page)) for page in pages}) == 1]
    for page in pages:
        _table(
            console,
            f"Page {page + 1}: {profile.pages[page].name}",
            profile,
            [r for r in rows if r not in fixed],
            page,
        )
    _table(console, "On every page", profile, fixed, 0)


def _table(console: Console, title: str, profile: Profile, rows: list[list[Element]], page: int) -> None:
    table = Table(
        title=Text(printable(title)), title_justify="left", box=box.SQUARE, show_lines=True, expand=True
    )
    for heading in ("", *map(str, range(1, _ACROSS + 1))):
        table.add_column(heading, ratio=1, overflow="fold", justify="center" if heading else "left")
    for row in rows:
        labels = _labels(profile, row, page)
        for start in range(0, len(labels) if any(labels) else 0, _ACROSS):
            name = "" if start else row[0].row.replace("_", " ")
            table.add_row(*(Text(printable(text)) for text in (name, *labels[start : start + _ACROSS])))
    if table.rows:
        console.print(table)


def _labels(profile: Profile, row: list[Element], page: int) -> list[str]:
    targets, controls = (profile.target(element, page, 0) for element in row), Controls()
    words = (in_words(controls, target, by_place=True) or target for target in targets)
    return [each.replace("β", "beta") for each in words]  # as it is typed in a terminal
