"""Playing a take."""

from ..control import Control, Handler, Scope, action, of_rig
from ..group import Group
from ..kinds import Kind, Switch, Text, Whole
from .ranges import MOST_BARS, PACE

_BAR = Whole(0, MOST_BARS)

TAKES = Group("Rehearsal", "Takes")
_NAME: Kind = Text("a take's name")
TAKE: Control[str | None] = TAKES.add(
    action(
        "take",
        "Play a take; alone, go back to the performance",
        _NAME,
        optional=True,
        handler=Handler.STAGE,
        during_takes=True,
    )
)
TAKE_FROM_BAR = TAKES.add(
    of_rig("take.from_bar", _BAR, 0, "The bar at which a take starts; 0 is its first", Scope.PASSING)
)
TAKE_TO_BAR = TAKES.add(
    of_rig("take.to_bar", _BAR, 0, "The bar after which a take ends; 0 is its last", Scope.PASSING)
)
TAKE_LOOP = TAKES.add(of_rig("take.loop", Switch(), False, "Whether a take goes round again", Scope.PASSING))
TAKE_PACE = TAKES.add(
    of_rig("take.pace", PACE, 1.0, "A take's tempo, as a share of the one that was recorded", Scope.PASSING)
)
TAKE_COUNT_IN = TAKES.add(
    of_rig("take.count_in", Whole(0, 8), 0, "Bars of clicks before a take", Scope.PASSING)
)
