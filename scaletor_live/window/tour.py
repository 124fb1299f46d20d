"""The first minutes: β, the band, a track and a save. Each step ends when it has been done."""

from collections.abc import Callable
from typing import NamedTuple

from ..controls.control import Control
from ..controls.declared.field import BETA
from ..controls.declared.rig import TOUR
from ..controls.declared.scale import SELECTED
from ..library.preset.shelf import YOURS
from ..music.rhythm.controls import STYLE
from ..music.voices import Drums
from ..theory.catalogue import named_scales
from .ui import Ui

_FAR = 0.2  # of a fader's travel
_PLAINEST = 20  # of the named scales, which start with the modes, the minors and the pentatonics


class Stop(NamedTuple):
    title: str
    words: str
    spot: Callable[[Ui], str]  # that is marked
    is_done: Callable[[Ui], bool]
    arrive: Callable[[Ui], None] = lambda ui: None


def _positions(ui: Ui) -> dict[Control, float]:
    controls: list[Control] = [STYLE, Drums.mute, Drums.level, *(strip.volume for strip in ui.scales.strips)]
    return {control: ui.console.position(control) for control in controls}


def _moved(ui: Ui, control: Control) -> float:
    now = ui.console.position(control)
    return abs(now - ui.state.tour_start.get(control, now))


def _has_brought_in_the_drums(ui: Ui) -> bool:
    has_moved = max(_moved(ui, Drums.mute), _moved(ui, Drums.level)) > _FAR
    return has_moved and ui[Drums.level] > _FAR and not ui[Drums.mute]


def _select_a_plain_scale(ui: Ui) -> None:
    """The band may have come to one with an obscure name. The nearest familiar one takes its place."""
    scale = ui.status.tonality.scale
    if (plain := named_scales(scale.divisions)[:_PLAINEST]) and scale not in plain:
        ui.do(SELECTED, min(plain, key=lambda each: (each.index ^ scale.index).bit_count()))


STOPS = (
    Stop(
        "Melt",
        "Every cell above is a scale, and the band plays those that are lit. "
        "Drag the marked β fader down to “noise”.",
        lambda ui: BETA.address,
        lambda ui: abs(ui[BETA]) < 0.3,
    ),
    Stop(
        "Cool",
        "That is noise: every scale flickers. Now push β slowly up towards “order”, "
        "and hear a band come out of it.",
        lambda ui: BETA.address,
        lambda ui: ui[BETA] > 2,
    ),
    Stop(
        "Drums",
        "At the bottom right, each player of the band has a fader, and M for mute. "
        "Bring in the drummer with the one that is marked.",
        lambda ui: (Drums.mute if ui[Drums.mute] else Drums.level).address,
        _has_brought_in_the_drums,
    ),
    Stop(
        "Style",
        "Press Rhythms, at the top left: they melt and cool as the scales do. "
        "Choose a Style, and the drums, the bass and the chords take it up.",
        lambda ui: STYLE.address if ui.state.rhythms else "view Rhythms",
        lambda ui: _moved(ui, STYLE) > 0,
    ),
    Stop(
        "Steer",
        "Go back to Scales. Each strip below is a wish about scales. Push the marked one all the way up: "
        "other scales light up, and the tune changes.",
        lambda ui: "view Scales" if ui.state.rhythms else ui.scales.strips[2].volume.address,
        lambda ui: any(_moved(ui, strip.volume) > _FAR for strip in ui.scales.strips),
    ),
    Stop(
        "Save",
        "When you like what you hear, press Save and give it a name. It will be under Presets.",
        lambda ui: "save",
        lambda ui: ui.snapshot.identity.startswith(f"{YOURS}/") and not ui.status.is_edited,
        _select_a_plain_scale,
    ),
    Stop(
        "That is the instrument",
        "Set-up connects your keyboard and your sound card. “?” explains the other buttons, "
        "and has this tour again.",
        lambda ui: "open setup",
        lambda ui: False,
    ),
)


def start(ui: Ui) -> None:
    ui.state.show(None)
    ui.state.rhythms = False
    ui.state.tour, ui.state.tour_start = 0, _positions(ui)


def follow(ui: Ui) -> None:
    if ui.state.tour is not None and STOPS[ui.state.tour].is_done(ui):
        go_on(ui)


def go_on(ui: Ui) -> None:
    if ui.state.tour == len(STOPS) - 1:
        end(ui)
    elif ui.state.tour is not None:
        ui.state.tour, ui.state.tour_start = ui.state.tour + 1, _positions(ui)
        STOPS[ui.state.tour].arrive(ui)


def end(ui: Ui) -> None:
    ui.state.tour = None
    ui.do(TOUR, False)


def marked(ui: Ui) -> str:
    return "" if ui.state.tour is None else STOPS[ui.state.tour].spot(ui)
