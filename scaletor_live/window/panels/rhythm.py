"""The selected rhythm on its pulses, and the band's feel."""

from functools import partial
from itertools import accumulate

from scaletor_engine import Scale

from ...controls.declared.time import PLAYING
from ...controls.status import GrooveStatus
from ...music.rhythm.controls import (
    DELETE_RHYTHM,
    DRUMS_INTENSITY,
    FREEZE_RHYTHM,
    NEXT_RHYTHM,
    PREVIOUS_RHYTHM,
    RHYTHM_DRUM,
    SELECTED_RHYTHM,
    STYLE,
    SWING,
    TURN_RHYTHM,
)
from ...music.voices import VOICES
from ...music.voices.drums import FILL, Drums
from ...theory.rhythm_names import rhythm_name
from .. import theme, widgets
from ..canvas import Box
from ..shapes import on_circle
from ..sheets.search import RhythmSearch
from ..ui import Ui
from ..watching import by_outcome
from .scale import count_in

_AUDIBLE = 0.8
_SIDE, _FEEL = 118, 56


def draw(ui: Ui, box: Box) -> None:
    inner, groove, big = box.inset(16, 12), ui.status.groove, 1.5 if ui.state.stage else 1.0
    gaps = "  ".join(map(str, groove.gaps))
    name = rhythm_name(groove.gaps) if gaps else "No rhythm selected"
    ui.canvas.text(
        name or gaps, (inner.x, inner.y + 16 * big), 26 * big, theme.SELECTED, bold=True, room=inner.w
    )
    facts = [gaps] * bool(name and gaps) + [f"{sum(groove.gaps) or groove.pulses} pulses"]
    facts += [f"on the {groove.drum.replace('_', ' ')}"] * bool(groove.drum)
    facts += ["the style's own"] * bool(gaps and not ui[SELECTED_RHYTHM])
    ui.canvas.text("  ·  ".join(facts), (inner.x, inner.y + 43 * big), 12.5, theme.QUIET, room=inner.w)
    foot = Box(inner.x, inner.bottom - _FEEL, inner.w, _FEEL)
    middle = Box(inner.x, inner.y + 56 * big, inner.w, foot.y - inner.y - 56 * big - 6)
    if not ui.state.stage:
        ui.patches.draw(_selection, Box(middle.right - _SIDE, middle.centre[1] - 72, _SIDE, 144))
        middle = middle._replace(w=middle.w - _SIDE - 6)
    _clock(ui, middle, groove, big)
    if ui.status.counting_in:
        count_in(ui, foot, big)
    elif not ui.state.stage:
        ui.patches.draw(_feel, foot)
        _offer_to_hear(ui, Box(middle.centre[0] - 92, middle.centre[1] - 15, 184, 30))


def _clock(ui: Ui, box: Box, groove: GrooveStatus, big: float) -> None:
    """A cycle runs clockwise from the top. The stroke that the hand has just passed has a ring."""
    canvas, radius = ui.canvas, min(box.w, box.h) / 2 - 25 * big
    at, now = partial(on_circle, box.centre), groove.beat / groove.cycle_beats
    if pulses := sum(groove.gaps):
        canvas.polygon(box.centre, radius, Scale.from_steps(groove.gaps), theme.SELECTED, groove.entry)
    else:
        for pulse in range(groove.pulses):
            canvas.dot(at(radius, pulse / groove.pulses), 2.2 * big, theme.MUTED)
    for number, pulse in enumerate(groove.on_beats, 1):
        turn = pulse / groove.pulses
        canvas.dot(at(radius, turn), 7 * big, theme.QUIET, ring=1.2 * big)
        canvas.text(str(number), at(radius + 18 * big, turn), 13 * big, align=0.5)
    canvas.segment(box.centre, at(radius, now), 2 * big, theme.ON)
    canvas.dot(box.centre, 3 * big, theme.ON)
    for stroke in accumulate(groove.gaps) if ui.status.playing else ():
        if (now * pulses - stroke - groove.entry) % pulses < 1:
            canvas.dot(at(radius, (stroke + groove.entry) / pulses), 9 * big, theme.WHITE, ring=1.6 * big)


def _selection(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    known, *rows, drum = box.rows(5, 5)
    widgets.opener(ui, known, "Known rhythms…", ui.sheet(RhythmSearch), "Claves, timelines and others.   /")
    places = [place for row in rows for place in row.columns(2, 4)]
    none = places.pop(3)
    actions = {
        "Previous": PREVIOUS_RHYTHM,
        "Next": NEXT_RHYTHM,
        "Turn": TURN_RHYTHM,
        "Freeze": FREEZE_RHYTHM,
        "Remove": DELETE_RHYTHM,
    }
    for place, (label, action) in zip(places, actions.items(), strict=True):
        widgets.step_button(ui, place, label, action)
    widgets.step_button(ui, none, "Clear", SELECTED_RHYTHM, (), faint=not ui[SELECTED_RHYTHM])
    widgets.stepper(ui, drum, RHYTHM_DRUM, "Drum: {}")


def _feel(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    (style, fill), (swing, intensity) = (row.columns(2, 14) for row in box.rows(2, 6))
    widgets.step_button(ui, fill, "Fill", FILL, lit=theme.ON if _is_filling(ui) else None)
    for place, label, control, widget in (
        (style, "Style", STYLE, widgets.stepper),
        (swing, "Swing", SWING, widgets.slider),
        (intensity, "Intensity", DRUMS_INTENSITY, widgets.slider),
    ):
        ui.canvas.text(label, (place.x, place.centre[1]), 12, theme.QUIET)
        used = 58 if place is intensity else 44
        widget(ui, place._replace(x=place.x + used, w=place.w - used), control)


@by_outcome
def _is_filling(ui: Ui) -> bool:
    return ui.is_lit(FILL)


def _offer_to_hear(ui: Ui, box: Box) -> None:
    """A button that removes the first thing that keeps Drums silent."""
    has_soloist = any(ui[voice.solo] for voice in VOICES)
    if not ui[Drums.level]:
        label, press = "Raise Drums to hear it", partial(ui.do, Drums.level, _AUDIBLE)
    elif has_soloist and not ui[Drums.solo]:
        label, press = "Solo Drums to hear it", partial(ui.do, Drums.solo, True)
    elif not has_soloist and ui[Drums.mute]:
        label, press = "Unmute Drums to hear it", partial(ui.do, Drums.mute, False)
    elif not ui[PLAYING]:
        label, press = "Play to hear it", partial(ui.do, PLAYING, True)
    else:
        return
    help = "Drums is silent. Click, or use its fader among the voices."
    widgets.button(ui, box, label, "hear drums", press, help, lit=theme.WARNING, size=13)
