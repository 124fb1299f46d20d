"""A small window that says what has gone wrong, for the application, which has no terminal.

It is drawn here, since SDL's message box needs fonts or programs that a Linux desktop may lack.
"""

import textwrap
import webbrowser
from pathlib import Path

import pygame
from pygame import Rect, Surface

from ..errors import printable
from . import theme
from .display import open_window, start_display
from .lettering import fitted
from .shapes import fill_rounded

_WIDTH, _MARGIN, _LINE, _BUTTON = 640, 28, 22, (130, 34)
_LETTERS, _MOST_LINES = 78, 16
_CLOSING_KEYS = pygame.K_ESCAPE, pygame.K_RETURN, pygame.K_KP_ENTER


class FailurePage:
    """Lengths are in points."""

    def __init__(self, heading: str, cause: str, log: Path, closing: str) -> None:
        self._heading = heading
        self.lines = [(line, theme.TEXT) for line in _wrapped(cause)[:_MOST_LINES]]
        self.lines += [(line, theme.QUIET) for line in ("", *_wrapped(f"The log is {log}"))]
        self.size = _WIDTH, 2 * _MARGIN + (len(self.lines) + 3) * _LINE + _BUTTON[1]
        self.close = Rect((0, 0), _BUTTON).move_to(bottomright=(_WIDTH - _MARGIN, self.size[1] - _MARGIN))
        self.show_logs = self.close.move(-_BUTTON[0] - 12, 0)
        self._buttons = (self.show_logs, "Show the logs"), (self.close, closing)

    def draw(self, surface: Surface) -> None:
        zoom = surface.get_width() / _WIDTH

        def lettered(text: str, size: int, colour: theme.Colour, bold: bool = False) -> Surface:
            return fitted(text, round(size * zoom), colour, bold, round((_WIDTH - 2 * _MARGIN) * zoom))

        surface.fill(theme.PANEL)
        surface.blit(lettered(self._heading, 20, theme.ON, bold=True), (_MARGIN * zoom, _MARGIN * zoom))
        for row, (line, colour) in enumerate(self.lines, 2):
            surface.blit(lettered(line, 14, colour), (_MARGIN * zoom, (_MARGIN + row * _LINE) * zoom))
        for button, label in self._buttons:
            box, words = Rect([round(length * zoom) for length in button]), lettered(label, 14, theme.TEXT)
            fill_rounded(surface, box, round(5 * zoom), theme.BUTTON)
            surface.blit(words, words.get_rect(center=box.center))


def show_failure(heading: str, cause: str, log: Path, closing: str = "Close") -> None:
    """Returns when the player closes it."""
    start_display()
    page = FailurePage(heading, cause, log, closing)
    window = open_window(heading, page.size, resizable=False)
    while True:
        page.draw(window.get_surface())
        window.flip()
        event = pygame.event.wait()
        click = event.pos if event.type == pygame.MOUSEBUTTONUP and event.button == 1 else (-1, -1)
        if page.show_logs.collidepoint(click):
            webbrowser.open(log.parent.absolute().as_uri())
        elif (
            page.close.collidepoint(click)
            or event.type in (pygame.QUIT, pygame.WINDOWCLOSE)
            or (event.type == pygame.KEYDOWN and event.key in _CLOSING_KEYS)
        ):
            window.destroy()
            return


def _wrapped(text: str) -> list[str]:
    return [
        line
        for paragraph in text.splitlines()
        for line in textwrap.wrap(printable(paragraph), _LETTERS, break_on_hyphens=False)
    ]
