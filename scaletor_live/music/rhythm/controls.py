"""The controls of the band's feel, and those that only the field of rhythms has."""

from ...controls.control import Control, Undo, action
from ...controls.declared.ranges import SHARE
from ...controls.group import Group
from ...controls.kinds import Choice, Switch
from ...controls.rhythm_kind import AnyRhythm
from ...controls.status import RHYTHM
from ...theory.rhythm_names import Gaps
from ..notes.drums import DRUM_NAMES
from .style import STYLES

FEEL = Group("Time", "Feel", "chain")
BASS_IN_STYLE, PAD_IN_STYLE = (
    Control(f"{name}.in_style", Switch(), True, f"Whether a style says what {name.title()} plays")
    for name in ("bass", "pad")
)
STYLE = FEEL.add(
    Control(
        "style",
        Choice(tuple(STYLES)),
        "none",
        "The backbone of the groove, and what Bass and Pad play against it",
        in_mix=True,
        also=((BASS_IN_STYLE, True), (PAD_IN_STYLE, True)),
    )
)
SWING = FEEL.add(Control("swing", SHARE, 0.0, "Swings every voice, from straight to triplets", glides=True))
SWING_UNIT = FEEL.add(Control("swing_unit", Choice(("eighths", "sixteenths")), "eighths", "What is swung"))

DRUMS_INTENSITY = Control(
    "drums.intensity", SHARE, 0.6, "How hard and how much Drums plays, from a whisper to full", glides=True
)

OF_RHYTHMS = Group("Rhythms", "Rhythms: the selected one", "rhythm")
RHYTHM_LINK = OF_RHYTHMS.add(
    Control(
        f"{RHYTHM}link", Switch(), True, "Whether the rhythms follow the main β", in_mix=True, label="Link"
    )
)
SELECTED_RHYTHM: Control[Gaps] = OF_RHYTHMS.add(
    Control(f"{RHYTHM}selected", AnyRhythm(), (), "A rhythm for one drum to keep, such as a clave")
)
RHYTHM_DRUM = OF_RHYTHMS.add(
    Control(f"{RHYTHM}drum", Choice(tuple(DRUM_NAMES)), "rim", "The drum that plays the selected rhythm")
)
NEXT_RHYTHM: Control[None] = OF_RHYTHMS.add(action(f"{RHYTHM}next", "Select the next On rhythm"))
PREVIOUS_RHYTHM: Control[None] = OF_RHYTHMS.add(action(f"{RHYTHM}previous", "Select the On rhythm before"))
TURN_RHYTHM: Control[None] = OF_RHYTHMS.add(
    action(f"{RHYTHM}turn", "Start the rhythm from its second stroke")
)
FREEZE_RHYTHM: Control[None] = OF_RHYTHMS.add(
    action(f"{RHYTHM}freeze_selected", "Hold the selected rhythm On", undo=Undo.FIELD)
)
DELETE_RHYTHM: Control[None] = OF_RHYTHMS.add(
    action(f"{RHYTHM}delete_selected", "Take the selected rhythm out of play", undo=Undo.FIELD)
)
