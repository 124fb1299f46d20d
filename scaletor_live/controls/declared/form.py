"""A piece from its count-in to its ending: the chart, the sections and the loop."""

from typing import Any

from ...theory.chart import Chart
from ..chart_kind import Charts
from ..control import Control, InSteps, Scope, action, of_rig
from ..group import Group
from ..kinds import Choice, Kind, Switch, Text, Whole
from ..sections import Arrangement, Sections
from .ranges import MOST_BARS

_BAR = Whole(0, MOST_BARS)
_FOR_NOW: dict[str, Any] = {"scope": Scope.PASSING, "in_takes": True, "during_takes": False}
_ON_ARRIVAL: dict[str, Any] = {"in_steps": InSteps.ON_ARRIVAL}
_WHEN: Kind = Choice(("phrase", "bar"))
_BARS_OF_CLICKS: Kind = Whole(1, 8)

FORM = Group("The piece", "Form")
CHART = FORM.add(Control("chart", Charts(), Chart(), "The tune's chords and form", is_of_whole_piece=True))
CHART_CHORUSES = FORM.add(
    Control(
        "chart.choruses",
        Whole(0, 99),
        0,
        "How often the chart goes round; 0 is until it is ended",
        is_of_whole_piece=True,
    )
)
CHART_TRANSPOSE = FORM.add(
    Control("chart.transpose", Whole(-12, 12), 0, "Semitones by which the chart is moved")
)
SECTIONS = FORM.add(
    Control(
        "sections",
        Sections(),
        Arrangement(),
        "What each section changes of the piece",
        is_of_whole_piece=True,
    )
)
SECTION = FORM.add(
    action(
        "section",
        "Go to a section at the next bar or phrase",
        Text("a section's name or number"),
        lit=lambda status, name: status.form.plays_section(name),
        **_ON_ARRIVAL,
    )
)
SECTION_QUANTIZE = FORM.add(
    of_rig(
        "section.quantize",
        Choice(("bar", "phrase")),
        "bar",
        "When a section that you ask for starts",
        in_takes=True,
    )
)
JUMP = FORM.add(action("jump", "Go on from this bar of the piece at the next bar line", _BAR, **_ON_ARRIVAL))
LOOP_ON = FORM.add(
    of_rig(
        "loop.on", Switch(), False, "Whether the piece goes round a few bars; a recall ends that", **_FOR_NOW
    )
)
LOOP_FROM_BAR = FORM.add(
    of_rig("loop.from_bar", _BAR, 0, "The first bar of the loop; 0 is the piece's first", **_FOR_NOW)
)
LOOP_TO_BAR = FORM.add(
    of_rig("loop.to_bar", _BAR, 0, "The last bar of the loop; 0 is the chart's last", **_FOR_NOW)
)
COUNT_IN = FORM.add(of_rig("count_in", Whole(0, 8), 0, "Bars of clicks before the music starts"))
COUNT_OFF: Control[int | None] = FORM.add(
    action(
        "count",
        "Count so many bars in, or one, and start",
        _BARS_OF_CLICKS,
        optional=True,
        in_steps=InSteps.NEVER,
        lit=lambda status, _: status.counting_in,
    )
)
END: Control[str | None] = FORM.add(
    action(
        "end",
        "Finish the chorus or the phrase, land on the last chord, and stop; asked again, at the next bar",
        _WHEN,
        optional=True,
        lit=lambda status, _: status.form.is_ending,
        **_ON_ARRIVAL,
    )
)
MUTE_QUANTIZE = FORM.add(
    of_rig(
        "mute.quantize", Choice(("now", "bar")), "now", "When a mute or a solo takes effect", in_takes=True
    )
)
