"""The soak's hand on the mouse."""

import time
from datetime import datetime
from pathlib import Path

from Xlib import XK, X
from Xlib.display import Display
from Xlib.ext.xtest import fake_input

from scaletor_live.library.take.bar_numbers import addressed
from scaletor_live.library.take.takes import ListedTake
from scaletor_live.window.app import SIZE
from tests.window.player import Player

_DRAWING_SECONDS = 0.5


class SoakWindow:
    """Finds each spot in a picture of the same window, and goes there.

    It keeps one connection, since in the course of an hour another server may take the display's socket.
    """

    def __init__(self, display_name):
        self._server, twin = Display(display_name), Player(size=SIZE)
        twin.click("open takes")
        take = ListedTake(Path("take"), datetime.now(), addressed([1]))  # or Export would be greyed out
        twin.ui.files.listed = twin.ui.files.listed._replace(takes=[take])
        twin.screen.draw()
        self._points = {spot.name: spot.box.centre for spot in twin.screen.spots}

    def click(self, name):
        x, y = map(round, self._points[name])
        fake_input(self._server, X.MotionNotify, x=x, y=y)
        self._press(X.ButtonPress, X.ButtonRelease, X.Button1)

    def close_sheet(self):
        if window := self._server.screen().root.query_pointer().child:
            window.set_input_focus(X.RevertToParent, X.CurrentTime)
        self._press(X.KeyPress, X.KeyRelease, self._server.keysym_to_keycode(XK.XK_Escape))

    def _press(self, down, up, code):
        for event in down, up:
            fake_input(self._server, event, code)
        self._server.sync()
        time.sleep(_DRAWING_SECONDS)
