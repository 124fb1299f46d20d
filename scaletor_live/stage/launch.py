"""What a performance opens with. It holds for one run; what can change while playing is in the rig."""

import socket
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from scaletor_controllers.profile import Profile

from ..controls.control import Step
from ..controls.declared.rig import AUDIO_BLOCK, AUDIO_DEVICE, CLICK_OUTPUT, NO_PORT
from ..controls.sound_kinds import channels_in
from ..controls.values import Values
from ..library.set_list.set_lists import SetList
from ..library.wav import STEREO
from ..music.moments.scene import Preset
from ..music.voices import VOICES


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


class SoundChoice(NamedTuple):
    device: str
    block: int
    width: int = STEREO  # how many outputs are wanted


def sound_choice(rig: Values) -> SoundChoice | None:
    """None if there is to be no sound."""
    device, own = device_asked(rig[AUDIO_DEVICE]), own_outputs(rig).values()
    width = max((channel + 1 for channels in own for channel in channels), default=STEREO)
    return SoundChoice(device, rig[AUDIO_BLOCK], width) if names_port(device) else None


def own_outputs(rig: Values) -> dict[str, tuple[int, ...]]:
    """Of each voice and of the click, counted from 0."""
    controls = {voice.name: voice.output for voice in VOICES} | {"click": CLICK_OUTPUT}
    return {name: channels_in(rig[control]) for name, control in controls.items()}


def device_asked(choice: str) -> str:
    """`auto` and `jack` in any case, or else part of a name as it was given."""
    return choice.lower() if choice.lower() in ("auto", "jack") else choice


def names_port(choice: str) -> bool:
    return choice.casefold() != NO_PORT
