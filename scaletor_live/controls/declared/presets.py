"""Presets, set lists and undo."""

from typing import Any

from ..control import Control, Handler, action, of_rig
from ..group import Group
from ..kinds import Choice, Kind, Switch, Text, Whole
from .form import FORM
from .ranges import BEATS, MOST_ENTRIES, MOST_SLOTS

WITH_WARNING = "warn"

RECALLING = Group("Presets", "Recall", "chain")


def _action(address: str, help: str, argument: Kind | None = None, **more: Any) -> Control:
    return RECALLING.add(action(address, help, argument, handler=Handler.SESSION, **more))


RECALL: Control[str] = _action("recall", "Recall a preset", Text("a preset's name"))
_START: Kind = Text("plain, ambient or a style")
NEW: Control[str | None] = FORM.add(
    action("new", "Start a new piece, which inherits nothing", _START, optional=True, handler=Handler.SESSION)
)
SAVE: Control[str | None] = _action(
    "save",
    "Save a preset; without a name it gets one",
    Text("a name"),
    optional=True,
    during_takes=True,
    local_only=True,
)
NEXT_PRESET: Control[None] = _action(
    "next_preset", "Recall the next entry of the set list, or the next preset"
)
PREVIOUS_PRESET: Control[None] = _action(
    "previous_preset", "Recall the previous entry, or the previous preset"
)
ENTRY: Control[int] = _action(
    "entry",
    "Recall an entry of the set list by its number; with no set list, a slot",
    Whole(1, MOST_ENTRIES),
    lit=lambda status, number: status.plays_entry(number),
)
SLOT: Control[int] = _action(
    "slot",
    "Recall the preset in a slot, with or without a set list",
    Whole(1, MOST_SLOTS),
    lit=lambda status, number: status.plays_slot(number),
)
SET_LIST: Control[str | None] = _action(
    "set_list",
    "Open a set list, or take up its changes; alone, close it",
    Text("a set list's name"),
    optional=True,
)
REREAD: Control[None] = _action("reread", "Read the names and slots of the presets again", during_takes=True)
UNDO: Control[None] = _action(
    "undo", "Take back the last recall or operation", lit=lambda status, _: status.can_undo
)
REDO: Control[None] = _action("redo", "Do again what was undone", lit=lambda status, _: status.can_redo)
RECALL_BEATS = RECALLING.add(of_rig("recall.beats", BEATS, 0.0, "Beats over which a recall morphs"))
RECALL_QUANTIZE = RECALLING.add(
    of_rig(
        "recall.quantize",
        Choice(("now", "beat", "bar", WITH_WARNING)),
        "now",
        "When a recall starts; warn gives the band a whole bar, unless you ask again",
    )
)
RECALL_GLIDE = RECALLING.add(of_rig("recall.glide", Switch(), False, "Whether the tempo glides in a morph"))
