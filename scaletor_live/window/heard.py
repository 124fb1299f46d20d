"""The input's level, and an octave of keys: white for notes that sound now, and gold for those that lead."""

from ..controls.declared.scale import HEARD_NOTES
from ..theory.notes import TONICS, with_signs
from . import theme
from .canvas import Box
from .spot import Spot
from .ui import Ui
from .watching import by_outcome

_RANGE = 20  # steps of 3 dB
_HELP = (
    "The input's level, and the notes that it hears: white now, and gold lately. Set-up chooses the input."
)


@by_outcome
def _reading(ui: Ui) -> tuple[int, tuple[int, ...], frozenset[int]]:
    rig = ui.rig
    steps = sum(rig.input_level > 2 ** (-(step + 1) / 2) for step in range(_RANGE))
    return steps, rig.input_notes, ui[HEARD_NOTES]


def draw(ui: Ui, box: Box) -> None:
    steps, sounding, held = _reading(ui)
    meter = Box(box.x, box.bottom - 4, box.w, 4)
    ui.canvas.rounded(meter, theme.BUTTON, 2)
    ui.canvas.rounded(
        meter._replace(w=meter.w * steps / _RANGE), theme.ALARM if steps == _RANGE else theme.SELECTED, 2
    )
    for note, place in enumerate(box._replace(h=box.h - 7).columns(12, 2)):
        ui.canvas.rounded(
            place, theme.WHITE if note in sounding else theme.ON if note in held else theme.BUTTON, 3
        )
        ink = theme.PANEL if note in (*sounding, *held) else theme.QUIET
        ui.canvas.text(with_signs(TONICS[note]), place.centre, 10.5, ink, align=0.5)
    ui.spots.append(Spot("heard", box, _HELP))
