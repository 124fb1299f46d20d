"""Finds a sequence, built in or in a file, and makes the cue for its first symbol rule."""

from pathlib import Path

import numpy as np

from scaletor_engine import first_symbol_scales, sequence
from scaletor_engine.sequences import SEQUENCES

from ..errors import UserError, at, quote, suggest
from ..music.fields.field_state import FieldState, pack
from ..music.moments.scene import SetField
from . import folders
from .symbols import read_symbols
from .text import read_text

MOST_BYTES = 64 << 20


def sequence_names() -> list[str]:
    return [*SEQUENCES, *_users()]


def file_of(name: str, folder: Path | None) -> Path | None:
    """None for one that is built in."""
    if name.casefold() in SEQUENCES:
        return None
    return (folder and folders.existing(name, folder)) or _users().get(name.casefold())


def first_symbol_rule(name: str, divisions: int, folder: Path | None) -> SetField:
    """A path counts from `folder`; without one, only names are allowed."""
    if name.casefold() in SEQUENCES:
        symbols = sequence(name.casefold())
    elif path := file_of(name, folder):
        with at(path):
            symbols = read_symbols(read_text(path, MOST_BYTES))
    else:
        if folder:
            folders.refuse_backslash(name)
        remedy = suggest(name, sequence_names(), "use one of " + ", ".join(sequence_names()))
        raise UserError(f"there is no sequence {quote(name)}; {remedy}")
    on = np.zeros(1 << (divisions - 1), dtype=np.bool_)
    on[first_symbol_scales(symbols, divisions)] = True
    if not on.any():
        raise UserError(f"{quote(name)} is too short; a sequence needs {divisions} symbols or more")
    return SetField(FieldState(on=pack(on), divisions=divisions), running=False)


def _users() -> dict[str, Path]:
    return {folders.stem(path).casefold(): path for path in folders.files_in(folders.home() / "sequences")}
