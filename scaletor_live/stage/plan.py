"""What was asked for on the command line, checked and ready to hand to each process."""

import socket
from dataclasses import dataclass, field
from pathlib import Path

from scaletor_controllers.profile import Profile

from ..errors import UserError, at
from ..library.set_lists import SetList
from ..music.cues import Preset
from ..session.replay import Passage

MOST_LIVE_DIVISIONS = 20


@dataclass(frozen=True)
class Plan:
    preset: Preset
    seed: int
    take: Path | None = None
    passage: Passage = field(default_factory=Passage)
    set_list: SetList | None = None
    entry: int | None = None
    resume: bool = False
    headless: bool = False
    seconds: float | None = None
    audio: str = "auto"
    midi_api: str = "auto"
    controllers: tuple[tuple[str, Profile], ...] = ()
    keys: str | None = None
    midi_out: str | None = None
    clock_in: str | None = None
    clock_out: str | None = None
    osc: socket.socket | None = None
    stands: int | None = None
    lan: bool = False
    record: Path | None = None
    click: bool = False

    def check(self) -> None:
        """Refuse, before anything has started, what could not be played live."""
        entries = self.set_list.entries if self.set_list else []
        for preset in (self.preset, *(entry.preset for entry in entries)):
            with at(preset.name):
                check_live(max(preset.tunings))


def check_live(divisions: int) -> None:
    if divisions > MOST_LIVE_DIVISIONS:
        raise UserError(
            f"divisions: {divisions} is too many to play live; use up to {MOST_LIVE_DIVISIONS}, or render"
        )
