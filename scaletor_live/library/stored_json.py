"""Reads the JSON that the instrument writes for itself, and turns any damage into our own error."""

import json
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import UserError


def loads(text: str | bytes) -> dict[str, Any]:
    table = json.loads(text, parse_constant=_finite, parse_float=_finite)
    if not isinstance(table, dict):
        raise TypeError("not a table")
    return table


def dumps(table: dict[str, Any]) -> str:
    return json.dumps(table, allow_nan=False, separators=(",", ":"))


@contextmanager
def undamaged(remedy: str) -> Iterator[None]:
    """Nobody edits these files, so one that has the wrong shape has simply been damaged."""
    try:
        yield
    except UserError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise UserError(f"it is damaged; {remedy}") from None


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number
