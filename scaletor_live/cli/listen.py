"""`listen`."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from ..errors import at
from .common import notify, one_of

if TYPE_CHECKING:
    from ..hearing.ear import Frame


def listen(
    file: Annotated[Path, Argument(metavar="FILE", help="A sound file or, with ffmpeg, a video.")],
    format: Annotated[str, Option(metavar="text|json")] = "text",
    tempo: Annotated[
        float | None, Option(metavar="BPM", help="About how fast it is, for the beats in the JSON.")
    ] = None,
) -> None:
    """Say which scales fit a recording."""
    from ..controls.declared.ranges import TEMPI
    from ..hearing.recorded_beats import beats_in
    from ..hearing.recording import blocks_in, frames_in

    is_json = one_of("--format", format, ("text", "json")) == "json"
    with at("--tempo"):
        hint = None if tempo is None else TEMPI.read(tempo)
    # The frames are read first, and have said so if the file is cut short.
    frames, beats = frames_in(file, notify), beats_in(blocks_in(file, warn=lambda _: None), hint)
    # A file may turn out to be unreadable near its end, and then no half of an answer is printed.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as answer:
        answer.writelines(_as_json(frames, beats) if is_json else _as_text(frames))
        answer.seek(0)
        shutil.copyfileobj(answer, sys.stdout)


def _as_json(frames: Iterable["Frame"], beats: Iterable[float]) -> Iterator[str]:
    yield '{"frames": ['
    for number, frame in enumerate(frames):
        yield "," * bool(number) + "\n" + json.dumps({"seconds": frame.seconds, "notes": frame.notes})
    yield '\n], "beats": ['
    for number, beat in enumerate(beats):
        yield ", " * bool(number) + json.dumps(round(beat, 3))
    yield "]}\n"


def _as_text(frames: Iterable["Frame"]) -> Iterator[str]:
    from ..hearing.passages import passages

    passage = None
    for passage in passages(frames):
        start, end = (f"{int(seconds // 60)}:{int(seconds % 60):02}" for seconds in passage[:2])
        notes = " ".join(passage.note_labels)
        yield f"{start} to {end}   {notes:<20} {', '.join(scale.title for scale in passage.scales)}\n"
    if passage is None:
        yield "No notes were heard.\n"
