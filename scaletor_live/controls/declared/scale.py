"""The selected scale, its chords, and what leads it."""

from typing import Any

from scaletor_engine import Scale

from ..control import Control, Handler, InSteps, Scope, Undo, action, of_rig
from ..favourites_kind import Favourites, ScaleList
from ..group import Group
from ..kinds import AnyScale, Choice, NoteName, Number, NumberSet, Switch, Taper, Text, Whole
from .ranges import BEATS, SHARE

_CHAPTER = "The selected scale"

SELECTION = Group(_CHAPTER, "Scale", "chain")
TONIC = SELECTION.add(
    Control("tonic", NoteName(), "C", "The note that every scale starts on", Scope.KEPT, in_mix=True)
)
SELECTED: Control[Scale] = SELECTION.tuned(
    lambda n: Control("selected", AnyScale(n), Scale.diatonic(n), "The scale that is played", Scope.KEPT)
)
ANCHOR = SELECTION.add(
    Control("anchor", Switch(), True, "On, modes keep the tonic; off, they keep the notes")
)
NEXT_SCALE: Control[None] = SELECTION.add(action("next_scale", "Select the next On scale"))
PREVIOUS_SCALE: Control[None] = SELECTION.add(action("previous_scale", "Select the previous On scale"))
NEXT_MODE: Control[None] = SELECTION.add(action("next_mode", "Select the next mode of the scale"))
PREVIOUS_MODE: Control[None] = SELECTION.add(action("previous_mode", "Select the previous mode of the scale"))
NEXT: Control[Scale | None] = SELECTION.tuned(
    lambda n: Control("next", AnyScale(n), None, "The next scale, once it is known", Scope.READ_ONLY)
)

STUDY = Group(_CHAPTER, "Favourites")
PLAY_SCALE: Control[None] = STUDY.add(
    action(
        "play_scale", "Play the selected scale up and down, on Keys", in_steps=InSteps.NEVER, label="Scale"
    )
)
FAVOURITES: Control[Favourites] = STUDY.add(
    of_rig("favourites", ScaleList(), (), "The favourite scales, of any tuning")
)
FAVOURITE: Control[None] = STUDY.add(
    action("favourite", "Add the selected scale to the favourites, or take it out", handler=Handler.SESSION)
)
SUBSPACE_FAVOURITES: Control[None] = STUDY.add(
    action(
        "subspace_favourites",
        "Keep in play only the favourite scales",
        handler=Handler.SESSION,
        undo=Undo.FIELD,
        label="Only favourites",
    )
)

_RULES = Choice(("stay", "next", "random", "nearest", "mode"))
_STAYS = Number(0.25, 4096, notches=(1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64))
ADVANCE = Group(_CHAPTER, "Advance", "chain")
ADVANCE_RULE = ADVANCE.add(
    Control("advance.rule", _RULES, "stay", "How the selected scale moves through the On scales")
)
ADVANCE_BEATS = ADVANCE.add(Control("advance.beats", _STAYS, 8.0, "Beats between changes of scale"))
ADVANCE_NOTICE = ADVANCE.add(Control("advance.notice", BEATS, 4.0, "Beats of warning before a change"))
ADVANCE_REPEAT = ADVANCE.add(
    Control("advance.repeat", SHARE, 0.0, "The chance of an earlier scale again; 1 locks a loop")
)
ADVANCE_MEMORY = ADVANCE.add(Control("advance.memory", Whole(1, 16), 4, "How many changes make the loop"))
ADVANCE_FOLLOW = ADVANCE.add(
    Control("advance.follow", Switch(), False, "A scale that the mix turns against gives way")
)
ADVANCE_MODULATE = ADVANCE.add(
    Control("advance.modulate", SHARE, 0.0, "The chance that a change of scale moves the tonic too")
)
ADVANCE_HOME = ADVANCE.add(
    Control(
        "advance.home",
        Number(0, 4096, notches=(0, 8, 12, 16, 24, 32, 64)),
        0.0,
        "Bars after which the piece is back in its opening scale; 0 is never",
    )
)
ADVANCE_NAMED = ADVANCE.add(
    Control("advance.named", Switch(), False, "Whether scales with common names are preferred")
)

_CHORD_LENGTHS = Number(0, 4096, notches=(0, 1, 2, 3, 4, 6, 7, 8, 12, 16, 32))
HARMONY = Group(_CHAPTER, "Harmony", "sound")
HARMONY_BEATS = HARMONY.add(
    Control("harmony.beats", _CHORD_LENGTHS, 0.0, "Beats between chords; at 0 there is one, over the tonic")
)
HARMONY_NOTES = HARMONY.add(Control("harmony.notes", Whole(2, 4), 3, "How many notes a chord has"))
CHORD = HARMONY.add(
    Control("chord", Text("notes"), "", "The chord's notes above the tonic, root first", Scope.READ_ONLY)
)

LISTENING = Group("Listening", "Listen", "chain")
LISTEN_SECONDS = LISTENING.add(
    Control(
        "listen.seconds",
        Number(0.5, 60, Taper.LOG, decimals=1),
        6.0,
        "The time over which what was heard fades",
    )
)
LISTEN_TONIC = LISTENING.add(
    Control("listen.tonic", Switch(), False, "Whether what is heard leads the tonic too")
)
LISTEN_AMONG = LISTENING.add(
    Control(
        "listen.among",
        Choice(("all", "common", "modes", "favourites"), {"favorites": "favourites"}),
        "all",
        "The scales that what is heard may lead the band to",
    )
)

_HEARD: dict[str, Any] = {"scope": Scope.PASSING, "in_takes": True, "during_takes": False}
HEARD = Group("Listening", "Heard")
HEARD_NOTES = HEARD.add(
    of_rig(
        "heard.notes",
        NumberSet(0, 11),
        frozenset(),
        "The notes heard lately, where C is 0",
        in_mix=True,
        **_HEARD,
    )
)
HEARD_TONIC = HEARD.add(
    of_rig("heard.tonic", Whole(-1, 11), -1, "The tonic that they suggest, or -1 for none", **_HEARD)
)
# A take may be played where the favourites differ, so it holds those that what was heard could lead to.
HEARD_FAVOURITES: Control[Favourites] = HEARD.add(
    of_rig("heard.favourites", ScaleList(), (), "The favourites, while they limit the choice", **_HEARD)
)
UNHEARD: dict[Control, Any] = {each: each.default for each in (HEARD_NOTES, HEARD_TONIC, HEARD_FAVOURITES)}
