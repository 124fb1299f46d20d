"""The first minutes: the player melts, cools, filters and saves, and each step ends when it has been done."""

from collections.abc import Callable
from typing import NamedTuple

from ..controls.control import Control
from ..controls.declared.field import BETA
from ..controls.declared.rig import TOUR
from ..library.preset.shelf import YOURS
from .ui import Ui


class Stop(NamedTuple):
    title: str
    words: str
    spot: Callable[[Ui], str]  # that is marked
    is_done: Callable[[Ui], bool]


def _first_volume(ui: Ui) -> str:
    return ui.scales.strips[0].volume.address


def _volumes(ui: Ui) -> dict[Control[float], float]:
    return {strip.volume: ui[strip.volume] for strip in ui.scales.strips}


def _has_filtered(ui: Ui) -> bool:
    before = ui.state.tour_start
    return any(abs(now - before.get(volume, now)) > 1 for volume, now in _volumes(ui).items())


STOPS = (
    Stop(
        "Melt",
        "Every cell above is a scale, and the band plays those that are lit. "
        "Drag the marked β fader down to “hot”.",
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
        "Filter",
        "Each strip is a wish about scales. Pull the marked one all the way down: "
        "other scales light up, and the tune changes.",
        _first_volume,
        _has_filtered,
    ),
    Stop(
        "Save",
        "When you like what you hear, press Save and give it a name. It will be under Presets.",
        lambda ui: "save",
        lambda ui: ui.snapshot.identity.startswith(f"{YOURS}/") and not ui.status.is_edited,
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
    ui.state.tour, ui.state.tour_start = 0, _volumes(ui)


def follow(ui: Ui) -> None:
    if ui.state.tour is not None and STOPS[ui.state.tour].is_done(ui):
        go_on(ui)


def go_on(ui: Ui) -> None:
    if ui.state.tour == len(STOPS) - 1:
        end(ui)
    elif ui.state.tour is not None:
        ui.state.tour, ui.state.tour_start = ui.state.tour + 1, _volumes(ui)


def end(ui: Ui) -> None:
    ui.state.tour = None
    ui.do(TOUR, False)


def marked(ui: Ui) -> str:
    return "" if ui.state.tour is None else STOPS[ui.state.tour].spot(ui)
