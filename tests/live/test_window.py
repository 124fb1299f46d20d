"""The paper's examples, carried out with real clicks and keys."""

import pytest

from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window.app import SIZE
from scaletor_live.window.picture import screen_for
from tests.rig import until
from tests.support import begun


class Hands:
    """Finds each spot in an offline picture of the same window, and goes there with xdotool."""

    def __init__(self, show, display):
        self.show, self.display = show, display
        display.xdotool("windowfocus", until(display.window))
        # The window takes no input until it has something to show.
        until(lambda: self.key("h") or show.get("arp.rate") != 2, interval=0.3)

    def point(self, name):
        session = begun("paper-startup", f"focus={self.show.get('focus')}")
        screen = screen_for(take_snapshot(session, RigState(), 0), SIZE)
        screen.draw()
        x, y = next(spot for spot in screen.spots if spot.name == name).box.centre
        self.display.xdotool("mousemove", round(x), round(y))

    def click(self, name, address=None, value=True):
        self.point(name)
        self.display.xdotool("click", 1)
        until(lambda: self.show.get(address or name) == value)

    def focus(self, track):
        self.click(f"focus={track}", "focus", track)
        self.show.wait_beats(0.25)

    def key(self, *keys):
        self.display.xdotool("key", *keys)


@pytest.fixture
def hands(launch, display):
    return Hands(launch("paper-startup", "--audio", "none", on=[display]), display)


def test_example_1(hands):
    hands.focus("interval2")
    for value in range(1, 6):
        hands.click("track.interval2.value +", "track.interval2.value", value)
    hands.click("track.interval2.on")
    hands.click("running")
    until(lambda: hands.show.get("on_count") == 21)
    hands.key("Right", "Delete")
    until(lambda: hands.show.get("on_count") == 20)
    hands.key("ctrl+z")
    until(lambda: hands.show.get("on_count") == 21)


def test_example_7(hands):
    hands.key("f", "m")
    hands.focus("interpolation")
    for way in ("add", "drop"):
        hands.click(f"track.interpolation.{way} all", f"track.interpolation.{way}", "all")
    hands.click("track.interpolation.on")
    hands.click("running")
    until(lambda: hands.show.get("on_count") == 95)


def test_example_8(hands):
    hands.click("open sequences", "on_count", 2048)
    hands.key(*"thue", "Return")
    until(lambda: hands.show.get("on_count") == 18)
    hands.click("freeze", "frozen_count", 18)
    hands.key("m")
    hands.focus("modes")
    hands.click("track.modes.relation=>=", "track.modes.relation", ">=")
    hands.click("track.modes.on")
    hands.click("running")
    until(lambda: hands.show.get("on_count") == 49)


def test_drag_wheel_double_click_and_search(hands):
    show, xdotool = hands.show, hands.display.xdotool
    hands.point("beta")
    xdotool("mousedown", 1, "mousemove_relative", 0, 200, "mouseup", 1)
    until(lambda: show.get("beta") == -5)
    hands.point("beta")
    xdotool("click", 4)
    until(lambda: -5 < show.get("beta") < -4.8)
    xdotool("click", "--repeat", 2, "--delay", 40, 1)
    until(lambda: show.get("beta") == 5)
    hands.key("q", "Escape", "slash", *"hiraj", "Return")
    until(lambda: show.get("selected") == "2 1 4 1 4")
