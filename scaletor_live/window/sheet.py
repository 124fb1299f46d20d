"""What opens in place of the bell. The scale and the console stay in view, so the player can play on."""

from .state import AnySheet
from .ui import Ui


class Sheet(AnySheet):
    """A window has one of each kind for as long as it is open. Its attributes are its state."""

    ui: Ui

    def __init__(self, ui: Ui) -> None:
        vars(self).update(
            ui=ui, _window=ui.state
        )  # not watched themselves, since all that changes in them is
