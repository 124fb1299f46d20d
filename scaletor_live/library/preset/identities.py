"""What makes a preset the same preset, whatever becomes of its name and of its file's.

A factory preset is `factory/` and its file's stem, which is never changed. One of the player's is `yours/`
and sixteen hexadecimal digits. Its file states them if we wrote it. A file that states none, or that is a
copy of another, is recognised by what the slots remember of it.
"""

import hashlib
import re
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from .. import deleted
from ..names import FACTORY, YOURS, folded
from .slots import Slot, Slots

_IDENTITY = re.compile(rf"{YOURS}/[0-9a-f]{{16}}|{FACTORY}/[a-z0-9-]+")


class Seen(NamedTuple):
    """A preset's file as it is now. The fields mean what those of a slot do."""

    file: str
    name: str
    about: str
    digest: str
    stated: str
    is_damaged: bool = False


def is_identity(text: str) -> bool:
    return bool(_IDENTITY.fullmatch(text))


def is_users(identity: str) -> bool:
    return is_identity(identity) and identity.startswith(YOURS)


def digits(identity: str) -> str:
    """As much of it as can stand in a file's name."""
    return re.sub("[^0-9a-f]", "", identity)


def fresh(content: str, taken: Collection[str]) -> str:
    """Not drawn by chance, so the same steps give the same take, and slots that cannot be written agree."""
    digests = (hashlib.sha256(f"{number} {content}".encode()).hexdigest() for number in count())
    return next(identity for digest in digests if (identity := f"{YOURS}/{digest[:16]}") not in taken)


def recognise(slots: Slots, files: Sequence[Seen]) -> tuple[Slots, list[int]]:
    """The slots brought up to date, and the number of each file. New files take free numbers in order."""
    numbers = _matched(slots, files)
    present = {*numbers.values()}
    now = {n: slot if n in present else slot._replace(is_gone=True) for n, slot in slots.items()}
    free = (number for number in count(1) if number not in slots)
    taken, first_files = {s.identity for s in slots.values()}, {s.first_file for s in slots.values()}
    for place in range(len(files)):
        if place not in numbers:
            numbers[place] = next(free)
    # A file manager makes a copy's name by adding to the original's, so the shortest name chooses first.
    for place in sorted(numbers, key=lambda place: len(files[place].file)):
        seen, slot = files[place], slots.get(number := numbers[place])
        if slot is None or not slot.digest:
            first_file = seen.file.replace(f"/{deleted.FOLDER}/", "/")
            first_file = "" if seen.stated or first_file in first_files else first_file
            slot = (slot or Slot("", seen.file, seen.name, first_file))._replace(identity=_new(seen, taken))
            taken.add(slot.identity)
            first_files.add(slot.first_file)
        now[number] = _updated(slot, seen)
    for number, slot in slots.items():
        if folded(slot.name) != folded(now[number].name):
            _note_former_name(now, number, slot.name)
    return now, [numbers[place] for place in range(len(files))]


# What a slot and a file must share, from the surest sign to the weakest. A slot that gives None is left out.
# Once a file has been seen to be gone, its name alone does not bring it back.
_SIGNS: Sequence[tuple[Callable[[Slot], Hashable], Callable[[Seen], Hashable]]] = (
    (lambda s: (s.file, s.digest), lambda f: (f.file, f.digest)),  # untouched
    (lambda s: (s.file, s.identity), lambda f: (f.file, f.stated)),  # saved
    (lambda s: None if s.is_gone else (s.file, s.stated, s.name), lambda f: (f.file, f.stated, f.name)),
    (lambda s: None if s.is_gone else s.digest, lambda f: f.digest),  # moved
    (lambda s: None if s.is_gone else (s.file, s.stated), lambda f: (f.file, f.stated)),  # edited
    (lambda s: s.identity, lambda f: f.stated),  # moved and edited
    (lambda s: s.digest, lambda f: f.digest),  # put back
    (lambda s: None if s.is_gone else s.file, lambda f: f.is_damaged and f.file),
    # Version 1 of the slots knew a file's name and its preset's, and no more.
    (lambda s: None if s.digest else s.file, lambda f: not is_users(f.stated) and f.file),
    (lambda s: None if s.digest else s.name, lambda f: not f.stated and f.name),
)


def _matched(slots: Mapping[int, Slot], files: Sequence[Seen]) -> dict[int, int]:
    """By a file's place, its slot's number."""
    numbers: dict[int, int] = {}
    left = dict(slots)
    for of_slot, of_file in _SIGNS:
        waiting: dict[Hashable, list[int]] = {}
        for number, slot in left.items():
            waiting.setdefault(of_slot(slot), []).append(number)
        for place, seen in enumerate(files):
            if place not in numbers and (found := waiting.get(of_file(seen))):
                numbers[place] = found.pop(0)
                del left[numbers[place]]
    return numbers


def _new(seen: Seen, taken: Collection[str]) -> str:
    if seen.stated and seen.stated not in taken:
        return seen.stated
    return fresh(f"{seen.file} {seen.digest}", taken)


def _updated(slot: Slot, seen: Seen) -> Slot:
    if (slot.file, slot.digest, slot.name, slot.is_gone) == (seen.file, seen.digest, seen.name, False):
        return slot
    if seen.is_damaged:  # it keeps its last known heading
        return slot._replace(file=seen.file, digest=seen.digest, is_damaged=True, is_gone=False)
    return slot._replace(**seen._asdict(), is_gone=False)


def _note_former_name(slots: Slots, number: int, name: str) -> None:
    """If two presets have had a name, it finds the one that had it last."""
    for each, slot in slots.items():
        if slot.was or each == number:
            others = tuple(was for was in slot.was if folded(was) != folded(name))
            slots[each] = slot._replace(was=(*others, name) if each == number else others)
