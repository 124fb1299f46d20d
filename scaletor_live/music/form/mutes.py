"""The voices that a mute or a solo keeps quiet. Those controls may be waiting for the bar line."""

from collections.abc import Callable
from dataclasses import dataclass

from ...controls.control import Control
from ...controls.values import Values
from ..moments.captured import CapturedData
from ..moments.schema import TEXT, list_of, stored
from ..voices import VOICES


@dataclass
class Mutes(CapturedData):
    key = "mutes"

    silent: list[str] = stored("silent", list_of(TEXT), [])

    def follow(self, controls: Values) -> None:
        self.silent = silenced(controls.__getitem__)


def silenced(is_on: Callable[[Control[bool]], bool]) -> list[str]:
    """A solo is heard even if it is muted."""
    soloists = [voice for voice in VOICES if is_on(voice.solo)]
    return [voice.name for voice in VOICES if (voice not in soloists if soloists else is_on(voice.mute))]
