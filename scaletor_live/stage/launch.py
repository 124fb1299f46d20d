"""What a performance opens with. It holds for one run; what can change while playing is in the rig."""

import socket
from dataclasses import dataclass
from pathlib import Path

from scaletor_controllers.profile import Profile

from ..controls.control import Step
from ..controls.declared.rig import AUDIO_BLOCK, AUDIO_DEVICE, NO_PORT
from ..controls.values import Values
from ..library.set_list.set_lists import SetList
from ..music.moments.scene import Preset


@dataclass(frozen=True)
class Launch:
    preset: Preset
    seed: int
    take: Path | None = None
    set_list: SetList | None = None
    entry: int | None = None
    steps: tuple[Step, ...] = ()  # that flags ask of the live session
    resume: bool = False
    is_bare: bool = False  # with no flag and no preset, as from an icon
    flagged: frozenset[str] = frozenset()  # the rig's controls that flags have set for this run
    headless: bool = False
    seconds: float | None = None
    midi_api: str = "auto"
    controllers: tuple[tuple[str, Profile], ...] = ()
    osc: socket.socket | None = None
    stands_port: int | None = None
    record: Path | None = None


def sound_choice(rig: Values) -> tuple[str, int] | None:
    """The device and the block size, unless there is to be no sound."""
    device = device_asked(rig[AUDIO_DEVICE])
    return (device, rig[AUDIO_BLOCK]) if names_port(device) else None


def device_asked(choice: str) -> str:
    """`auto` and `jack` in any case, or else part of a name as it was given."""
    return choice.lower() if choice.lower() in ("auto", "jack") else choice


def names_port(choice: str) -> bool:
    return choice.casefold() != NO_PORT
