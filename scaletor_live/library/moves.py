"""A moves file: one `BEAT STEP` to a line."""

import re
from pathlib import Path
from typing import NamedTuple

from scaletor_engine.scale import MAX_DIVISIONS

from ..controls.chart_kind import Charts
from ..controls.control import Step
from ..controls.declared.ranges import MOST_BARS
from ..controls.kinds import AnyScale, Number, Text
from ..errors import UserError, at, quote
from ..music.console.console import Console
from ..music.events import TICKS
from .text import read_text

_BEAT = Number(0, 16 * MOST_BARS)
_COMMENT = re.compile(r"\s+#\s*\S.*")
_FREE_TEXT = AnyScale, Charts, Text


class Move(NamedTuple):
    tick: int
    step: Step
    place: str
    folder: Path


def read_moves(path: Path) -> list[Move]:
    with at(path):
        return parse_moves(read_text(path), path)


def parse_moves(text: str, path: Path) -> list[Move]:
    """In order of time. Values are checked when their turn comes, since the tuning may have changed."""
    moves, widest = [], Console(MAX_DIVISIONS)
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split(maxsplit=1)
        if not words or words[0].startswith("#"):
            continue
        with at(f"line {number}"):
            if len(words) < 2:
                raise UserError(
                    f"{quote(line.strip())} is not a move; write a beat and a step, as in 16 beta=0.5"
                )
            with at("the beat"):
                tick = round(_BEAT.read(words[0]) * TICKS)
            step = Step.read(_COMMENT.sub("", words[1]))
            place = f"{path}: line {number}"
            if step != (whole := Step.read(words[1])) and isinstance(
                widest.control(step.address).kind, _FREE_TEXT
            ):
                step, place = whole, f"{place} (after a name, # is a sharp and starts no comment)"
            widest.control(step.address)
        moves.append(Move(tick, step, place, path.parent))
    return sorted(moves, key=lambda move: move.tick)
