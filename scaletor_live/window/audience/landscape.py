"""Where things lie in the picture, and its ground. Sizes are in pixels."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pygame
from numpy.typing import NDArray

from ..shapes import Point
from ..theme import Colour

_STARS = 420
_FAR_RIDGES = (0.115, 0.56), (0.065, 0.42)  # the height of each as a share of the sky's, and its light


@dataclass(frozen=True)
class Landscape:
    width: int
    height: int
    zoom: float
    lattice: tuple[int, int] | None  # its columns and rows, if it stands in place of the hill

    @property
    def horizon(self) -> int:
        return round(self.height * (0.79 if self.lattice else 0.71))

    @property
    def peak(self) -> float:
        return min(0.41 * self.height, 0.26 * self.width)

    @property
    def moon(self) -> Point:
        return self.width - 170 * self.zoom, 158 * self.zoom

    @property
    def moon_radius(self) -> float:
        return 84 * self.zoom

    @property
    def lattice_pitch(self) -> int:
        columns, rows = self.lattice or (1, 1)
        return max(1, int(min((self.width - 600 * self.zoom) / columns, 0.54 * self.height / rows)))

    def bell(self, x: Any) -> Any:
        """The hill's shape, which is 1 in the middle."""
        return np.exp(-0.5 * ((x / self.width - 0.5) / 0.165) ** 2)

    def skyline(self, x: Any) -> Any:
        if not self.lattice:
            return self.horizon - (self.peak + 10 * self.zoom) * self.bell(x)
        wide, high = (count * self.lattice_pitch + 6 for count in self.lattice)
        return self.horizon - high * (np.abs(x - self.width / 2) <= wide / 2)


def paint_ground(surface: pygame.Surface, land: Landscape, stops: tuple[Colour, ...]) -> None:
    """Only its palette follows the heat, so a new colour costs no more than an old one."""
    ground = _ground(land)
    ground.set_palette(_palette(stops))
    surface.blit(ground)


@lru_cache(maxsize=2)
def _palette(stops: tuple[Colour, ...]) -> list[list[int]]:
    places = np.linspace(0, len(stops) - 1, 256)
    channels = [np.interp(places, range(len(stops)), channel) for channel in zip(*stops, strict=True)]
    return list(np.stack(channels, axis=1).round().astype(int).tolist())


@lru_cache(maxsize=2)
def _ground(land: Landscape) -> pygame.Surface:
    luck = np.random.default_rng(1)
    x, y = np.arange(land.width, dtype=np.float32)[:, None], np.arange(land.height, dtype=np.float32)
    light = np.hstack([_sky(land, x, y[: land.horizon], luck), _water(land, x, y[land.horizon :], luck)])
    grain = 2.5 * luck.random(light.shape, np.float32)  # or the gradients would show bands
    image = pygame.Surface((land.width, land.height), depth=8)
    pygame.surfarray.blit_array(image, np.clip(255 * light + grain, 0, 255).astype(np.uint8))
    return image


def _sky(land: Landscape, x: NDArray[Any], y: NDArray[Any], luck: np.random.Generator) -> NDArray[Any]:
    up, above_hill = 1 - y / land.horizon, (land.skyline(x) - y) / land.zoom
    light = 0.17 + 0.5 * np.exp(-up / 0.48) + 0.3 * np.exp(-up / 0.13)
    if not land.lattice:
        light = light + (
            0.2 * np.exp(-np.abs(above_hill) / 110) + 0.1 * np.exp(-np.abs(above_hill) / 9)
        ) * land.bell(x)
    light = np.broadcast_to(light, above_hill.shape).copy()
    stars = luck.integers(land.width, size=_STARS), luck.integers(land.horizon, size=_STARS)
    light[stars] += 0.2 + 0.6 * luck.random(_STARS) ** 3
    from_moon = (np.hypot(x - land.moon[0], y - land.moon[1]) - land.moon_radius) / land.zoom
    light += 0.2 * np.exp(-np.abs(from_moon) / 60) + 0.46 * np.exp(-np.abs(from_moon) / 8)
    light += (0.18 + 0.26 * np.exp(-np.abs(from_moon) / 18) - light) * np.clip(-from_moon * land.zoom, 0, 1)
    for height, haze in _FAR_RIDGES:
        waves = (
            np.sin(x / land.width * turns + luck.uniform(0, 7)) / turns**0.9 for turns in (9, 17, 37, 71)
        )
        below = y - land.horizon * (1 - height * (1 + 2.6 * sum(waves)))
        light += (haze + 0.14 * np.exp(-up / 0.035) - light) * np.clip(below, 0, 1)
    hill = 0.12 if land.lattice else 0.16 + 0.16 * np.exp(-np.abs(above_hill) / 40)
    return np.asarray(light + (hill - light) * np.clip(-above_hill * land.zoom, 0, 1))


def _water(land: Landscape, x: NDArray[Any], y: NDArray[Any], luck: np.random.Generator) -> NDArray[Any]:
    down = (y - land.horizon) / (land.height - land.horizon)
    waves = np.interp(down**0.7, np.linspace(0, 1, 110), luck.normal(size=110)).astype(np.float32)
    wavering = x + waves * land.zoom * (6 + 22 * down)
    light = 0.1 + 0.6 * np.exp(-down / 0.5) * (1 + 0.05 * waves) * (1 - 0.35 * np.exp(-down / 0.1))
    moonlight = 0.13 * np.exp(-(((wavering - land.moon[0]) / land.moon_radius) ** 2)) * (1 - down)
    shadow = 0 if land.lattice else np.clip((0.9 * land.bell(wavering) - down) * 9 + 0.4, 0, 1)
    shore = 0.3 * np.exp(-(y - land.horizon) / (1.5 * land.zoom))
    return np.asarray((light + moonlight) * (1 - 0.55 * shadow) + shore)
