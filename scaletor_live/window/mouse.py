"""Click, drag, fine drag, wheel, double click, and the right click of MIDI learn."""

import math

from ..controls.kinds import Ranged
from .screen import Screen
from .shapes import Point
from .spot import Spot

DOUBLE_CLICK_SECONDS = 0.35
_FINE = 0.12
_SLIP = 3  # how far the pointer may move in what is still a click


class Mouse:
    def __init__(self, screen: Screen) -> None:
        self._screen, self._ui = screen, screen.ui
        self._point: Point = -1, -1
        self._held: Spot | None = None
        self._position = 0.0
        self._is_dragging = False
        self._clicked: tuple[str, float] = "", 0.0

    def press(self, point: Point, now: float, learns: bool = False) -> None:
        self._point, state = point, self._ui.state
        spot, popup = next(iter(self._screen.spots_at(point)), None), state.popup
        is_double = spot and self._clicked[0] == spot.name and now - self._clicked[1] < DOUBLE_CLICK_SECONDS
        if is_double and popup and spot and not spot.resets:
            return
        state.focus = ""
        if state.sheet:
            state.sheet.leave_text()
        # A click that closes a popup may take hold of a fader, but it presses nothing.
        if popup and not any(spot is own for own in self._ui.sheet_spots):
            state.close_popup()
            if not (spot and spot.drags):
                return
        if spot is None:
            return
        if spot.target and (learns or state.choosing):
            choose, state.choosing = state.choosing or self._ui.learn, None
            state.close_popup()
            choose(spot.target)
        elif learns:
            return
        elif spot.drags and spot.resets and is_double:
            self._ui.do(spot.drags, spot.drags.default)
        elif spot.drags:
            # A fader moves by the drag and never jumps to the pointer, which would be heard.
            self._held, self._position = spot, self._ui.console.position(spot.drags)
            self._clicked, self._is_dragging = (spot.name, now), bool(popup and popup.name == spot.name)
        elif spot.click:
            self._held = spot if spot.carry else None
            spot.click(point)
            self._clicked = spot.name if state.popup and not popup else "", now

    def release(self) -> None:
        spot, self._held = self._held, None
        if spot and spot.release:
            spot.release()
        elif spot and spot.drags and spot.click and not self._is_dragging and spot.drags in self._ui.console:
            spot.click(self._point)

    def move(self, point: Point, fine: bool) -> None:
        if self._held and self._held.drags and not self._is_dragging:
            if math.dist(point, self._point) < _SLIP and not fine:
                return
            self._is_dragging = True
        (x, y), self._point, spot = self._point, point, self._held
        if spot and spot.carry:
            spot.carry(point)
        elif spot and (control := spot.drags) and control in self._ui.console:
            across, down = spot.travel
            moved = ((point[0] - x) / across if across else (point[1] - y) / down) * (_FINE if fine else 1)
            if moved and isinstance(control.kind, Ranged):
                self._position, self._clicked = min(1.0, max(0.0, self._position + moved)), ("", 0.0)
                self._ui.do(control, control.kind.at(self._position, self._ui.console.span(control)))

    def wheel(self, clicks: float, fine: bool) -> None:
        wheel = next((spot.wheel for spot in self._screen.spots_at(self._point) if spot.wheel), None)
        if not any(spot.box.holds(self._point) for spot in self._ui.sheet_spots):
            self._ui.state.close_popup()
        if wheel:
            wheel(clicks * (0.25 if fine else 1))

    def hover(self) -> None:
        held = [spot for spot in self._screen.spots if self._held and spot.name == self._held.name]
        spot = next(iter(held or self._screen.spots_at(self._point)), Spot("", self._ui.canvas.box))
        self._ui.hover, self._ui.state.pointed_at = spot.name, spot.drags
        self._ui.state.help = spot.help if isinstance(spot.help, str) else spot.help(self._point)
