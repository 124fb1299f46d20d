"""Notices that macOS has refused us the microphone. The input then opens as usual, and gives only zeros."""

import sys

import numpy as np
from numpy.typing import NDArray

REFUSED = (
    "It gives only silence. If it is not muted, allow Scaletor Live, or the terminal that runs it, "
    "under System Settings, Privacy & Security, Microphone, and then start it again."
)
_PATIENCE_SECONDS = 2.0


def can_be_refused() -> bool:
    return sys.platform == "darwin"


class PermissionWatch:
    """A real microphone hisses. One sample that is not zero proves the permission for good."""

    def __init__(self, rate: int) -> None:
        self.is_granted, self._zeros_left = not can_be_refused(), _PATIENCE_SECONDS * rate

    @property
    def seems_refused(self) -> bool:
        return not self.is_granted and self._zeros_left < 0

    def hear(self, samples: NDArray[np.float32]) -> None:
        self.is_granted = self.is_granted or bool(samples.any())
        self._zeros_left -= len(samples)
