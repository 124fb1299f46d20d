"""Soft lights on black, to be added to the picture. Sizes are in pixels, and a strength is in `STEPS`."""

from functools import lru_cache
from typing import Any

import numpy as np
import pygame
from numpy.typing import NDArray
from pygame import Surface

from ..shapes import Point
from ..theme import Colour
from .colours import along

STEPS, TINTS = 20, 8


def blank(size: tuple[int, int]) -> Surface:
    """In the canvas's format, which pygame adds fastest."""
    return Surface(size, 0, 32, (0xFF0000, 0xFF00, 0xFF, 0))


def add(surface: Surface, sprite: Surface, centre: Point, colour: Colour) -> None:
    """A white sprite, in that colour."""
    tinted = blank(sprite.size)
    tinted.fill(colour)
    tinted.blit(sprite, special_flags=pygame.BLEND_RGB_MULT)  # many times faster than a fill that multiplies
    surface.blit(tinted, tinted.get_rect(center=centre), special_flags=pygame.BLEND_RGB_ADD)


@lru_cache(maxsize=6)
def lamps(pitch: tuple[int, int], stops: tuple[Colour, ...], is_square: bool) -> list[Surface]:
    """For each tint, one of each strength."""
    shapes = _lamp_shapes(pitch, is_square)
    tints = np.array([along(stops, tint / (TINTS - 1)) for tint in range(TINTS)], np.float32)
    sheet = _surface(np.hstack([shapes[:, :, None] * tint for tint in tints]))
    wide, high = len(shapes) // STEPS, shapes.shape[1]
    return [sheet.subsurface(s * wide, t * high, wide, high) for t in range(TINTS) for s in range(STEPS)]


@lru_cache(maxsize=6)
def _lamp_shapes(pitch: tuple[int, int], is_square: bool) -> NDArray[np.float32]:
    """Side by side. A round one grows as it brightens. A square one has no halo to blur an island's edge."""
    x, y = _grid(*(pitch if is_square else (2 * pitch[0], 2 * pitch[1])))
    strengths, least = np.linspace(0, 1, STEPS)[:, None, None], min(pitch)
    if is_square:
        shapes = np.clip((0.94 - (x**6 + y**6) ** (1 / 6)) * least / 2 + 0.5, 0, 1) * 0.8 * strengths**1.4
    else:
        away = np.hypot(x, y)
        core = np.clip((0.08 + 0.22 * strengths - away) * least + 0.5, 0, 1) * 0.8 * strengths**0.6
        shapes = core + 0.34 * strengths**2 * np.clip(1 - away, 0, 1) ** 2
    return np.concatenate(shapes).astype(np.float32)


@lru_cache(maxsize=4)
def halos(radius: int, colour: Colour) -> list[Surface]:
    """One of each strength."""
    away = np.hypot(*_grid(2 * radius, 2 * radius))
    halo = (0.2 * np.clip(1 - away, 0, 1) ** 2 + 0.6 * np.exp(-((away / 0.17) ** 2)))[:, :, None] * colour
    return [_surface(halo * strength) for strength in np.linspace(0, 1, STEPS)]


@lru_cache(maxsize=16)
def spark(radius: int) -> Surface:
    away = np.hypot(*_grid(2 * radius, 2 * radius))
    return _white(1.5 * np.exp(-((away / 0.13) ** 2)) + 0.6 * np.clip(1 - away, 0, 1) ** 2.6)


@lru_cache(maxsize=4)
def beam(width: int, height: int) -> Surface:
    x, y = _grid(width, height)
    across = 0.6 * np.exp(-((x / 0.03) ** 2)) + 0.42 * (1 - np.abs(x)) ** 2.6
    return _white(across * ((y + 1) / 2) ** 1.7 * np.clip((1 - y) * 24, 0, 1))


@lru_cache(maxsize=256)
def ripple(radius: int, line: float) -> Surface:
    """A ring on water, seen from the shore, with a fainter one within it."""
    x, y = _grid(2 * radius + 8, radius // 2 + 8)
    away = np.hypot(x, y)
    rings = (share * np.exp(-(((away - at) * radius / line) ** 2)) for at, share in ((0.88, 1), (0.58, 0.4)))
    return _white(sum(rings) * (0.75 + 0.25 * y))


def _grid(width: int, height: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """The middles of the pixels, from -1 to 1."""
    x, y = ((2 * np.arange(side, dtype=np.float32) + 1) / side - 1 for side in (width, height))
    return x[:, None], y


def _white(light: NDArray[Any]) -> Surface:
    return _surface(np.repeat(255 * light[:, :, None], 3, axis=2))


def _surface(pixels: NDArray[Any]) -> Surface:
    surface = blank((pixels.shape[0], pixels.shape[1]))
    pygame.surfarray.blit_array(surface, np.minimum(pixels, 255).astype(np.uint8))
    return surface
