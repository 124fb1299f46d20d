"""The window as a picture, with no display."""

from pathlib import Path

import pygame

from ..session.snapshot import Snapshot
from .canvas import Canvas
from .screen import Screen
from .ui import Ui


def screen_for(snapshot: Snapshot, size: tuple[int, int]) -> Screen:
    return Screen(Ui(Canvas(size), snapshot, lambda step: None))


def save_picture(snapshot: Snapshot, size: tuple[int, int], path: Path) -> None:
    screen = screen_for(snapshot, size)
    screen.draw()
    with path.open("wb") as file:
        pygame.image.save(screen.ui.canvas.surface, file, "png")
