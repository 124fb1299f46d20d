"""What a performance opens with. It holds for one run; what can change while playing is in the rig."""

import socket
from dataclasses import dataclass, field
from pathlib import Path

from scaletor_controllers.profile import Profile

from ..library.rig_file import Rig
from ..library.set_lists import SetList
from ..music.declarations import NO_PORT, controls_for
from ..music.scene import Preset
from ..session.replay import Passage


@dataclass(frozen=True)
class Launch:
    preset: Preset
    seed: int
    take: Path | None = None
    passage: Passage = field(default_factory=Passage)
    set_list: SetList | None = None
    entry: int | None = None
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


def opening_rig(stored: Rig, flags: Rig) -> Rig:
    """Every control that is no part of the music. With an outside clock, the transport waits for Start."""
    controls = controls_for(12).values()
    rig = {each.address: each.default for each in controls if each.has_value and not each.in_presets}
    rig |= stored | flags
    return rig | {"playing": not names_port(rig["clock.in"])}


def sound_choice(rig: Rig) -> tuple[str, int] | None:
    """The device and the block size, unless there is to be no sound."""
    device = device_asked(rig["audio.device"])
    return (device, rig["audio.block"]) if names_port(device) else None


def device_asked(choice: str) -> str:
    """`auto` and `jack` in any case, or else part of a name as it was given."""
    return choice.lower() if choice.lower() in ("auto", "jack") else choice


def names_port(choice: str) -> bool:
    return choice.casefold() != NO_PORT
