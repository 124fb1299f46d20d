"""The window as a picture, with no display."""

import io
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
    pygame.image.save(screen.ui.canvas.surface, picture := io.BytesIO(), "png")
    path.write_bytes(picture.getvalue())  # SDL would print a line for each write that fails
