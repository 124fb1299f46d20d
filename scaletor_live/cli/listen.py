"""`listen`."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from .common import notify, one_of

if TYPE_CHECKING:
    from ..hearing.ear import Frame


def listen(
    file: Annotated[Path, Argument(metavar="FILE", help="A sound file or, with ffmpeg, a video.")],
    format: Annotated[str, Option(metavar="text|json")] = "text",
) -> None:
    """Say which scales fit a recording."""
    from ..hearing.recording import frames_in

    writer = {"text": _as_text, "json": _as_json}[one_of("--format", format, ("text", "json"))]
    # A file may turn out to be unreadable near its end, and then no half of an answer is printed.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as answer:
        answer.writelines(writer(frames_in(file, notify)))
        answer.seek(0)
        shutil.copyfileobj(answer, sys.stdout)


def _as_json(frames: Iterable["Frame"]) -> Iterator[str]:
    yield '{"frames": ['
    for number, frame in enumerate(frames):
        yield "," * bool(number) + "\n" + json.dumps({"seconds": frame.seconds, "notes": frame.notes})
    yield "\n]}\n"


def _as_text(frames: Iterable["Frame"]) -> Iterator[str]:
    from ..hearing.passages import passages

    passage = None
    for passage in passages(frames):
        start, end = (f"{int(seconds // 60)}:{int(seconds % 60):02}" for seconds in passage[:2])
        notes = " ".join(passage.note_labels)
        yield f"{start} to {end}   {notes:<20} {', '.join(scale.title for scale in passage.scales)}\n"
    if passage is None:
        yield "No notes were heard.\n"
