"""`render` and `find`."""

import re
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..errors import UserError, at, quote
from .common import (
    FIRST_PRESET,
    Do,
    Seed,
    Source,
    Where,
    begun,
    notify,
    one_of,
    take_folder,
    take_steps,
    tidy_on_signals,
)

_USUAL_BARS = 8
_LISTENING_PRESET = "listening-in"
_SIZES = range(320, 7681), range(180, 4321)


def render(
    source: Source = None,
    do: Do = None,
    moves: Annotated[
        Path | None, Option(metavar="FILE", help="Steps in time: BEAT STEP on each line.")
    ] = None,
    listen: Annotated[Path | None, Option(metavar="FILE", help="A recording to accompany.")] = None,
    follow_beat: Annotated[
        bool, Option("--follow-beat", help="Keep to that recording's beat, from near the preset's tempo.")
    ] = False,
    bars: Annotated[
        int | None, Option(metavar="N", help="How long: 8 bars, or the whole of the tune, moves or take.")
    ] = None,
    seed: Seed = None,
    wav: Annotated[Path | None, Option(metavar="F", help="Write the audio.")] = None,
    midi: Annotated[Path | None, Option(metavar="F", help="Write the notes.")] = None,
    stems: Annotated[
        Path | None, Option(metavar="FOLDER", help="Write the audio of each voice, and of the effects.")
    ] = None,
    bank: Annotated[
        str, Option(metavar="FILE", help="Play the sampled instruments of this SF2 or SF3 file.")
    ] = "none",
    png: Annotated[Path | None, Option(metavar="F", help="Write the window as it is at the end.")] = None,
    size: Annotated[str, Option(metavar="WxH", help="The size of that picture.")] = "1440x860",
) -> None:
    """Play offline, into files."""
    from ..controls.declared.form import CHART, CHART_CHORUSES
    from ..controls.declared.ranges import MOST_BARS
    from ..controls.kinds import Whole
    from ..library import banks
    from ..library.moves import read_moves
    from ..library.preset import presets
    from ..library.take.take import Take
    from ..library.take.take_file import TAKE_FILES
    from ..music.compiling import compile_sweeps
    from ..offline import render as rendering
    from ..session.performance import Performance, Surroundings
    from ..session.takes.afresh import Afresh
    from ..session.takes.replay import Replay

    outputs = rendering.Outputs(wav, midi, png, _size(size), stems, banks.named(bank))
    take = take_folder(source)
    if outputs.bank:
        with at("--bank"):
            banks.programs_of(outputs.bank)
    with at("--bars"):
        bars = None if bars is None else Whole(0, MOST_BARS).read(bars)
    usual = _LISTENING_PRESET if listen else FIRST_PRESET
    steps = read_moves(moves) if moves else []
    played = [take / name for name in TAKE_FILES] if take else [presets.locate(source or usual, Path())]
    outputs.check([*played, *filter(None, [moves, listen, outputs.bank])])
    if listen and take:
        raise UserError("a take plays as it was recorded; leave out --listen, or name a preset")
    if follow_beat and not listen:
        raise UserError("--follow-beat needs a recording; add --listen FILE")
    if take:
        compile_sweeps(notify)
        session: Performance = (Afresh if do or steps else Replay)(Take(take), Surroundings(notify))
    else:
        session = begun(source or usual, seed)
        take_steps(session, ["track.heard.on=true"] * bool(listen))
    take_steps(session, do)
    last_bar = steps[-1].tick // session.instrument.transport.bar_ticks + 1 if steps else 0
    if last_bar >= MOST_BARS:
        raise UserError(
            f"{steps[-1].place}: it lies in bar {last_bar}; a render has at most {MOST_BARS} bars"
        )
    all_moves = bars is None
    if (
        all_moves
        and not take
        and not listen
        and not (session.instrument[CHART] and session.instrument[CHART_CHORUSES])
    ):
        bars = _USUAL_BARS
    with tidy_on_signals():
        seconds = rendering.render(session, outputs, bars, steps, listen, all_moves, follow_beat)
    for path in filter(None, (wav, midi, png, stems)):
        print(path)
    notify(f"Rendered {seconds:.1f} seconds with seed {session.instrument.seed}.")


def find(
    steps: Annotated[list[str] | None, Argument(metavar="[STEP]...", help="Each is run to its end.")] = None,
    preset: Annotated[str | None, Option(metavar="PRESET", help="Start from this.")] = None,
    where: Where = None,
    seed: Seed = None,
    format: Annotated[str, Option(metavar="text|json|csv")] = "text",
) -> None:
    """Search for scales by running the chain."""
    from ..offline.find import WRITERS, search

    write = WRITERS[one_of("--format", format, WRITERS)]
    chain = search(begun(preset, seed), where or [], steps or [])
    write(chain, sys.stdout)
    if format == "text":
        notify(f"{chain.on_count} of {chain.space.size} scales are On.")


def _size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*([0-9]{1,5})\s*[xX×]\s*([0-9]{1,5})\s*", text)
    if not found or int(found[1]) not in _SIZES[0] or int(found[2]) not in _SIZES[1]:
        raise UserError(f"--size: {quote(text)} is not allowed; use from 320x180 to 7680x4320")
    return int(found[1]), int(found[2])
