"""The takes in the data folder. A take goes by the name of its folder."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ...errors import UserError, printable, quote, suggest
from .. import deleted, folders
from ..names import folded
from .bar_numbers import TakeBar, addressed
from .take_file import JOURNAL, is_take

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*]|^[. ]|[. ]$')
_LONGEST_NAME = 60


class ListedTake(NamedTuple):
    path: Path
    recorded: datetime
    bars: tuple[TakeBar, ...]  # one at least

    @property
    def first_bar(self) -> int:
        return self.bars[0].address

    @property
    def last_bar(self) -> int:
        return self.bars[-1].address

    @property
    def name(self) -> str:
        return printable(self.path.name)


def folder() -> Path:
    return folders.home() / "takes"


def listings() -> list[ListedTake]:
    """The latest first, and then the deleted."""
    places = folder(), folder() / deleted.FOLDER
    return [take for place in places for take in sorted(_in(place), key=lambda t: t.recorded, reverse=True)]


def locate(name: str, relative_to: Path | None) -> Path:
    """A path counts from `relative_to`; without it, only names are allowed."""
    known = {take.name: take.path for take in _in(folder())}
    path = known.get(name) or (relative_to and folders.existing(name, relative_to))
    path = path or next((known[each] for each in known if folded(each) == folded(name)), None)
    if path is None or not is_take(path):
        raise UserError(f"there is no take {quote(name)}; {suggest(name, known, 'choose one under Takes')}")
    return path


def rename(path: Path, name: str) -> Path:
    name = printable(name).strip()
    if not 0 < len(name) <= _LONGEST_NAME or _NOT_IN_FILE_NAMES.search(name) or folders.is_reserved(name):
        raise UserError(
            f"{quote(name)} cannot name a folder; use up to {_LONGEST_NAME} letters, "
            'with none of < > : " / \\ | ? * and no full stop at either end'
        )
    wanted = path.with_name(name)
    others = (take.name for take in _in(path.parent) if take.path != path)
    taken = {deleted.FOLDER, *map(folded, others)}
    if folded(name) in taken or (wanted.exists() and not wanted.samefile(path)):
        raise UserError(f"the name {quote(name)} is taken; choose another")
    with folders.writing(path):
        return path.rename(wanted)


def _in(place: Path) -> Iterator[ListedTake]:
    with suppress(OSError):
        for path in place.iterdir():
            with suppress(OSError):
                yield _listing(path, (stat := (path / JOURNAL).stat()).st_mtime, stat.st_size)


@lru_cache(maxsize=1024)
def _listing(path: Path, changed: float, _size: int) -> ListedTake:
    """Only the bar lines are read. The rest is checked when the take is played."""
    bars = []
    with (path / JOURNAL).open("rb") as file:
        for line in file:
            with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
                if b'"bar"' in line:
                    bars.append(int(json.loads(line)["bar"][0]))
    return ListedTake(path, datetime.fromtimestamp(changed), addressed(bars or [1]))
