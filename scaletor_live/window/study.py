"""The buttons with which a scale is heard and kept, wherever they stand."""

from scaletor_engine import Scale

from ..controls.declared.scale import FAVOURITE, FAVOURITES, PLAY_SCALE
from ..controls.favourites_kind import favourites_in, toggled
from ..music.voices import Keys
from . import theme, widgets
from .canvas import Box
from .ui import Ui, target_of


def favourites(ui: Ui) -> tuple[Scale, ...]:
    return favourites_in(ui[FAVOURITES], ui.console.divisions)


def is_favourite(ui: Ui, scale: Scale) -> bool:
    return str(scale) in ui[FAVOURITES]


def toggle_favourite(ui: Ui, scale: Scale | None = None) -> None:
    """The selected scale, unless another is given. Unlike the action, this works while a take plays."""
    ui.do(FAVOURITES, toggled(ui[FAVOURITES], scale or ui.status.tonality.scale))


def play_scale(ui: Ui) -> None:
    if not ui[Keys.level] or Keys.name in ui.status.silent:
        ui.say("Keys plays the scale, and is silent. Raise its fader, or end the mute or the solo.")
    else:
        ui.do(PLAY_SCALE)


def star(ui: Ui, box: Box, scale: Scale, name: str = FAVOURITE.address) -> None:
    """Only the selected scale's star can be given to a pad."""
    is_kept, target = is_favourite(ui, scale), target_of(FAVOURITE) if name == FAVOURITE.address else None
    help = "Take this scale out of your favourites." if is_kept else "Add this scale to your favourites."
    widgets.button(
        ui,
        box,
        "★" if is_kept else "☆",
        name,
        lambda: toggle_favourite(ui, scale),
        help + "   *" * bool(target),
        lit=theme.ON if is_kept else None,
        target=target,
        size=15,
        faint=True,
    )


def play_button(ui: Ui, box: Box) -> None:
    help, target = f"{PLAY_SCALE.help}.   U", target_of(PLAY_SCALE)
    widgets.button(ui, box, "Hear the scale", target, lambda: play_scale(ui), help, target=target)
