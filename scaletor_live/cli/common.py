"""Options and small steps that several commands share."""

import secrets
import signal
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..errors import UserError, at, quote, suggest

if TYPE_CHECKING:
    from ..session.performance import Performance
    from ..session.session import Session

FIRST_PRESET = "first-light"

Source = Annotated[
    str | None, Argument(metavar="[PRESET|TAKE]", help="A preset's name or file, or a take's folder.")
]
Seed = Annotated[int | None, Option(metavar="N", help="The same seed gives the same notes.")]
Do = Annotated[list[str] | None, Option("--do", metavar="STEP", help="A step to take first, such as beta=2.")]
Where = Annotated[
    list[str] | None, Option("--where", metavar="COND", help="A condition, such as W=5 or balance<=1.")
]
Part = Annotated[str, Option(metavar="C|Bb|Eb|F", help="The instrument's key.")]
FromBar = Annotated[int | None, Option(metavar="N", min=1, help="The first bar.")]
ToBar = Annotated[int | None, Option(metavar="N", min=1, help="The last bar.")]
MidiApi = Annotated[str, Option(metavar="auto|alsa|jack", help="The MIDI system.")]


def notify(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def one_of(flag: str, given: str, options: Collection[str]) -> str:
    if given.lower() not in options:
        raise UserError(
            f"{flag}: {quote(given)} is not allowed; {suggest(given, options, 'use ' + ', '.join(options))}"
        )
    return given.lower()


def read_midi_api(given: str) -> str:
    return one_of("--midi-api", given, ("auto", "alsa", "jack"))


def seed_or_chance(seed: int | None) -> int:
    return secrets.randbelow(1_000_000) if seed is None else seed % (1 << 63)


def take_folder(source: str | None) -> Path | None:
    from ..library import folders
    from ..library.take.take_file import JOURNAL, is_take

    for folder in (Path(), folders.home() / "takes"):
        path = folders.existing(source or "", folder)
        path = path.parent if path and path.name == JOURNAL else path
        if is_take(path):
            return path
    return None


def begun(preset: str | None, seed: int | None) -> "Session":
    """A session without devices, on a preset or with every control at its default."""
    from ..library.preset import presets
    from ..music.compiling import compile_sweeps
    from ..music.instrument import Instrument
    from ..session.performance import Surroundings
    from ..session.session import Session

    loaded = presets.load(preset, Path()) if preset is not None else None
    compile_sweeps(notify)
    session = Session(Instrument(seed_or_chance(seed)), Surroundings(notify))
    if loaded:
        session.begin(loaded)
        session.instrument.run_out()
    return session


@contextmanager
def tidy_on_signals() -> Iterator[None]:
    """A command that is told to end unwinds as it does for Ctrl-C, and so removes its drafts."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    before = {number: signal.signal(number, lambda number, _: sys.exit(128 + number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def take_steps(session: "Performance", steps: list[str] | None) -> None:
    from ..controls.control import Step

    for text in steps or ():
        with at("--do"):
            session.do(Step.read(text))
        session.instrument.run_out()
