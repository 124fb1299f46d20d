"""The tracks of the field of rhythms, by a drummer's names."""

from dataclasses import replace
from functools import partial

from ...controls.control import Control
from ...controls.declared.field import DIVISIONS
from ...controls.kinds import Whole
from ..rhythm.conditions import Backbone, Evenness, Gap, LikeScales, Syncopation
from ..rhythm.controls import STYLE
from ..rhythm.style import STYLES
from .tracks import Strip, comparison, scale_strips

# Every track of the first page is on and additive, so that at 0 it is neutral and no fader is dead. Near
# either end, one outweighs Backbone's favour but not its penalty: it thins the style and does not flood it.
_NEUTRAL = {"on": True, "additive": True, "volume": 0.0, "favor": 0.3, "penalize": 0.3}
_BACKBONE = _NEUTRAL | {"volume": 2.5, "favor": 0.4, "penalize": 1.0}
_GAPS = (
    ("Doubles", "gaps of 1 pulse"),
    ("Twos", "gaps of 2 pulses"),
    ("Threes", "gaps of 3 pulses"),
    ("Fours", "gaps of 4 pulses"),
)
_RENAMED = {
    "balance": ("Balance", "Balance: tenths off centre"),
    "modes": ("Turns", "Turns: ways to start"),
    "interpolation": ("Variations", "Variations: add or drop"),
    "coupling": ("Coupling", "Coupling of neighbours"),
}


def rhythm_strips(pulses: int) -> list[Strip]:
    borrowed = {strip.name: strip for strip in scale_strips(pulses)}
    within = Control("within", Whole(0, 2), 1, "By how many strokes a rhythm may differ from a scale")
    return [
        Strip(
            "backbone",
            "Backbone",
            "Backbone of the style",
            Backbone,
            (),
            told=lambda values, context: {"style": STYLES[values[STYLE]], "grid": context.grid},
            usual=_BACKBONE,
            unconditioned="of style",
        ),
        Strip(
            "syncopation",
            "Offbeats",
            "Offbeats: syncopation",
            Syncopation,
            comparison(pulses // 2, 2, ">="),
            told=lambda values, context: {"grid": context.grid},
            usual=_NEUTRAL,
        ),
        Strip(
            "evenness",
            "Evenness",
            "Evenness: pulses astray",
            Evenness,
            comparison(pulses, 0, "<="),
            caption="Even gaps",
            usual=_NEUTRAL,
        ),
        *(
            Strip(
                f"interval{gap}",
                label,
                f"{label}: {about}",
                partial(Gap, gap),
                comparison(pulses, 2, ">="),
                usual=_NEUTRAL,
            )
            for gap, (label, about) in enumerate(_GAPS, 1)
        ),
        Strip(
            "scales",
            "Scales",
            "Like the scales that are On",
            LikeScales,
            (within,),
            told=lambda values, context: {"scales": context.scales, "tuning": values[DIVISIONS]},
            usual=_NEUTRAL | {"favor": 0.7},
            caption="Like scales",
        ),
        replace(
            borrowed["bell"],
            label="Strokes",
            caption="Stroke count",
            title="Strokes in a cycle",
            usual={"on": True, "additive": True, "volume": 3.0, "eq": 0.0},
        ),
        *(replace(borrowed[name], label=label, title=title) for name, (label, title) in _RENAMED.items()),
        replace(
            borrowed["notes"],
            label="Hits",
            caption="Hits pulse",
            title="Hits: the pulses to strike",
            note_name=lambda pulse: str(pulse + 1),
        ),
    ]
