"""The transport, the tempo and the metre."""

from ...theory.metre import GROUPINGS, UNITS
from ..control import Control, Handler, InSteps, Scope, action, of_rig
from ..group import Group
from ..kinds import Choice, Number, OneOf, Switch, Whole
from .ranges import MOST_BARS, SHARE, TEMPI

TIME = Group("Time", "Time", "chain")
PLAYING = TIME.add(
    of_rig("playing", Switch(), True, "Whether beats pass and the voices play", Scope.PASSING, in_takes=True)
)
TEMPO = TIME.add(Control("tempo", TEMPI, 96.0, "Beats a minute", Scope.KEPT, handler=Handler.SESSION))
BEATS_PER_BAR = TIME.add(Control("beats_per_bar", Whole(1, 16), 4, "Beats in a bar", Scope.KEPT))
BEAT_UNIT = TIME.add(
    Control("beat_unit", OneOf(UNITS), 4, "The note that is a beat: 4 is a quarter, 8 an eighth", Scope.KEPT)
)
BEAT_GROUPS = TIME.add(
    Control("beat_groups", Choice(GROUPINGS), "usual", "Where the groups of three eighths come", Scope.KEPT)
)
CLICK_LEVEL = TIME.add(
    of_rig(
        "click.level", SHARE, 0.0, "A click on every beat, in the audio only", in_takes=True, label="Click"
    )
)
STOP: Control[None] = TIME.add(
    action(
        "stop",
        "Stop the transport; once stopped, rewind",
        in_steps=InSteps.NEVER,
        during_takes=True,
        lit=lambda status, _: not status.playing,
    )
)
REWIND: Control[None] = TIME.add(
    action("rewind", "Go back to bar 1", in_steps=InSteps.ON_ARRIVAL, during_takes=True)
)
LOCATE = TIME.add(
    action("locate", "Go to a beat, counted from 0", Number(0, 16 * MOST_BARS), in_steps=InSteps.ON_ARRIVAL)
)
TAP: Control[None] = TIME.add(action("tap", "Tap a few beats to set the tempo", handler=Handler.SESSION))
BEAT = TIME.add(Control("beat", Number(0, 1e9), 0.0, "Beats since bar 1", Scope.READ_ONLY))
