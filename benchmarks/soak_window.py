"""The soak's hand on the mouse."""

import time
from datetime import datetime
from pathlib import Path

from scaletor_live.library.take.bar_numbers import addressed
from scaletor_live.library.take.takes import ListedTake
from scaletor_live.window.app import SIZE
from tests.window.player import Player

_DRAWING_SECONDS = 0.5


class SoakWindow:
    """Finds each spot in a picture of the same window, and goes there with xdotool."""

    def __init__(self, display):
        self._xdotool, twin = display.xdotool, Player(size=SIZE)
        twin.click("open takes")
        take = ListedTake(Path("take"), datetime.now(), addressed([1]))  # or Export would be greyed out
        twin.ui.files.listed = twin.ui.files.listed._replace(takes=[take])
        twin.screen.draw()
        self._points = {spot.name: spot.box.centre for spot in twin.screen.spots}
        self._window = display.window

    def click(self, name):
        self._xdotool("mousemove", *map(round, self._points[name]), "click", 1)
        time.sleep(_DRAWING_SECONDS)

    def close_sheet(self):
        self._xdotool("windowfocus", self._window(), "key", "Escape")
