"""A set list: presets in order, all read and checked before the show."""

from dataclasses import dataclass, replace
from pathlib import Path

from ...errors import UserError, at, quote
from ...music.moments.scene import Preset
from ..preset import shelf
from ..preset.preset_file import preset_from
from ..preset.sources import read_source
from . import set_list_file, set_list_places
from .meanings import Meaning, Meanings, note_all


@dataclass(frozen=True)
class Entry:
    preset: Preset  # if it is missing, a placeholder with its last known name and its identity
    bars: int | None = None
    morph_beats: float | None = None
    note: str = ""
    is_missing: bool = False
    notice: str = ""  # why it is missing or in doubt, and the remedy
    end: bool = False

    @property
    def likeness(self) -> tuple[object, ...]:
        return self.preset.identity or self.preset.name, self.bars, self.morph_beats, self.note


@dataclass
class SetList:
    name: str
    path: Path
    entries: list[Entry]
    reference: str  # by which `load_set_list` finds it again, wherever the data folder then is

    @property
    def notices(self) -> tuple[str, ...]:
        numbered = enumerate(self.entries, 1)
        return tuple(f"{quote(self.name)}, entry {n}: {e.notice}." for n, e in numbered if e.notice)

    def take_up(self, saved: Preset) -> bool:
        """Let its entries play a preset that has been saved again. Says whether it has any."""
        self.entries = [
            replace(e, preset=saved, is_missing=False, notice="")
            if saved.identity and e.preset.identity == saved.identity
            else e
            for e in self.entries
        ]
        return any(entry.preset is saved for entry in self.entries)

    def place_of(self, before: "SetList", number: int | None) -> int | None:
        """Where an entry of this list as it was `before` now stands, if it is still there."""
        if number is None or number >= len(before.entries):
            return None
        wanted, (old, new) = (
            before.entries[number].likeness,
            ([e.likeness for e in s.entries] for s in (before, self)),
        )
        same = [place for place, likeness in enumerate(new) if likeness == wanted]
        if len(same) == old.count(wanted):
            return same[old[:number].count(wanted)]
        if len(old) == len(new) and new[number][0] == wanted[0]:  # its bars, morph or note were changed
            return number
        return min(same, key=lambda place: abs(place - number), default=None)


def load_set_list(name: str, folder: Path | None = Path()) -> SetList:
    """By its name, its reference or its path. A path counts from `folder`; without one, none is allowed.

    An entry whose preset has gone or cannot be read is marked. One that never had a preset is refused.
    """
    path = set_list_places.locate(name, folder)

    def entry(table: object) -> Entry:
        row = set_list_file.row_from(table)
        return _entry(row, meanings.of(row), meanings.shelf)

    with at(path):
        title, tables = set_list_file.read_tables(path)
        meanings = Meanings(path)
        entries = set_list_file.each_entry(tables, entry)
    meanings.note()
    return SetList(title, path.absolute(), entries, set_list_places.reference_to(path))


def lists_using(identity: str) -> list[str]:
    """The names of the set lists in the data folder and the factory's that have an entry for a preset."""
    return [
        set_list_places.title_of(path) for path, used in note_all(shelf.survey()).items() if identity in used
    ]


def _entry(row: set_list_file.Row, meaning: Meaning, on_shelf: shelf.Shelf) -> Entry:
    if meaning.path:
        try:
            preset = replace(read_source(meaning.path), identity=meaning.identity)
            return Entry(preset, row.bars, row.morph_beats, row.note, notice=meaning.doubt, end=row.end)
        except UserError as error:
            cause = f"cannot be read: {error}"
    elif meaning.identity in on_shelf.deleted:
        cause = "is deleted; bring it back under Presets, or remove the entry"
    else:
        cause = "is missing; put its file back, or replace the entry under Set list"
    placeholder = replace(preset_from({}, Path("missing")), name=meaning.name, identity=meaning.identity)
    return Entry(
        placeholder, row.bars, row.morph_beats, row.note, True, f"{quote(meaning.name)} {cause}", row.end
    )
