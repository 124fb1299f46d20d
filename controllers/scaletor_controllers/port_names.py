"""What ports are called: our own, those that a player asks for, and those that a system renumbers."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import count

CLIENT = "scaletor"
_OWN = re.compile(rf"{CLIENT}-(in|out|live)(-[0-9]+)?:")
_TWIN = re.compile(r" \(no\. [0-9]+\)$")
_PLACE = re.compile(r" [0-9]+$")
_NUMBERS = re.compile(r"^[0-9]+- |(?<=\()[0-9]+- | [0-9]+:[0-9]+$| [0-9]+$")
_ALSA_CLIENT = re.compile(r" [0-9]+(?=:[0-9]+$)")


def virtual(name: str) -> str:
    """A port of our own, for other programs to find."""
    return f"{CLIENT}:{name}"


def is_virtual(name: str) -> bool:
    return name.startswith(virtual(""))


def virtual_label(name: str) -> str:
    return name.removeprefix(virtual(""))


def is_own(name: str) -> bool:
    """On the systems that list a port with its client."""
    return bool(_OWN.match(name))


def without_twin(port: str) -> str:
    return _TWIN.sub("", port)


def device_name(port: str) -> str:
    """A port's name without the numbers that change from one plugging to the next."""
    return _NUMBERS.sub("", without_twin(port))


def without_place(port: str) -> str:
    """A port's name without the ending that only says where it comes in the list."""
    return _PLACE.sub("", without_twin(port))


def matching(asked: str, names: Sequence[str], numbered: bool) -> list[str]:
    """The ports that a player may mean, the likeliest first.

    Where names are `numbered` by their place, a full name finds its device in any other place too. So does
    one with ALSA's numbers, of which only the last stays with the port.
    """
    found = [name for name in names if asked.casefold() in name.casefold()]
    if numbered and not found:
        found = [name for name in names if without_place(name).casefold() == without_place(asked).casefold()]
    if not found and _ALSA_CLIENT.search(asked):
        wanted = _ALSA_CLIENT.sub(" ", asked).casefold()
        found = [name for name in names if _ALSA_CLIENT.sub(" ", name).casefold().endswith(wanted)]
    return sorted(found, key=len)


class PortList:
    """A system's inputs or its outputs, each under the name that it had when it was plugged in.

    WinMM's names are `numbered`: they end in a place in the list, which changes as other devices come and
    go. CoreMIDI gives two devices of one model the same name, so the second is called `NAME (no. 2)`.
    """

    def __init__(self, numbered: bool) -> None:
        self._numbered = numbered
        self._models: list[str] = []
        self.names: list[str] = []

    def update(self, listed: Sequence[str]) -> set[str]:
        """Returns the names of twins that have gained or lost one, since no list says which that was."""
        models = [_PLACE.sub("", name) if self._numbered else name for name in listed]
        if models == self._models:
            return set()
        kept = self._carried_over(models)
        doubtful = {
            name
            for place, name in kept.items()
            if models.count(models[place]) != self._models.count(models[place])
        }
        for place, name in enumerate(listed):
            if place not in kept:
                twins = (f"{name} (no. {number})" for number in count(2))
                taken = set(kept.values())
                kept[place] = next(twin for twin in twins if twin not in taken) if name in taken else name
        self._models, self.names = models, [kept[place] for place in range(len(models))]
        return doubtful

    def _carried_over(self, models: list[str]) -> dict[int, str]:
        """Names by their new places: first by their neighbours, and then any others of the same model."""
        blocks = SequenceMatcher(None, self._models, models, autojunk=False).get_matching_blocks()
        kept = {new + step: self.names[old + step] for old, new, size in blocks for step in range(size)}
        for name, model in zip(self.names, self._models, strict=True):
            free = [place for place, other in enumerate(models) if other == model and place not in kept]
            if free and name not in kept.values():
                kept[free[0]] = name
        return kept
