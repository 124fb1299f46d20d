"""The first symbol rule, and the sequences that come with it."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache, partial

import numpy as np

from .space import Indices, space_of
from .tracks import check_choice

_SYMBOLS = 10_000
_WINDOWS_AT_ONCE = 1 << 18


def first_symbol_scales(symbols: str, divisions: int = 12) -> Indices:
    """The indices of the scales in a sequence. White space is not a symbol.

    Each window of `divisions` symbols gives one: its notes are where its first symbol stands.
    """
    found = np.zeros(space_of(divisions).size, dtype=np.bool_)
    # In pieces, so that a long sequence never keeps other threads waiting.
    pieces = (symbols[start : start + _WINDOWS_AT_ONCE] for start in range(0, len(symbols), _WINDOWS_AT_ONCE))
    symbols = "".join("".join(piece.split()) for piece in pieces)
    for start in range(0, len(symbols) - divisions + 1, _WINDOWS_AT_ONCE):
        part = symbols[start : start + _WINDOWS_AT_ONCE + divisions - 1]
        codes = np.frombuffer(part.encode("utf-32-le", "surrogatepass"), dtype=np.uint32)
        windows = len(codes) - divisions + 1
        indices = np.zeros(windows, dtype=np.uint32)
        for place in range(1, divisions):
            indices = indices << 1 | (codes[place : place + windows] == codes[:windows])
        found[indices] = True
    return np.flatnonzero(found)


def _substitution(zero: str, one: str) -> str:
    word, rules = "0", str.maketrans({"0": zero, "1": one})
    while len(word) < _SYMBOLS:
        word = word.translate(rules)
    return word[:_SYMBOLS]


def _digits_of_pi() -> str:
    def arctan_of_inverse(x: int) -> int:
        total, odd = 0, 1
        power: int = 10 ** (_SYMBOLS + 10) // x
        while power:
            total += power // odd if odd % 4 == 1 else -(power // odd)
            power //= x * x
            odd += 2
        return total

    # Machin's formula. Decimal, because str() refuses an integer this long.
    return str(Decimal(16 * arctan_of_inverse(5) - 4 * arctan_of_inverse(239)))[:_SYMBOLS]


SEQUENCES: dict[str, Callable[[], str]] = {
    "thue-morse": partial(_substitution, "01", "10"),
    "fibonacci": partial(_substitution, "01", "0"),
    "feigenbaum": partial(_substitution, "01", "00"),
    "pi": _digits_of_pi,
}


@cache
def sequence(name: str) -> str:
    """The first 10,000 symbols of `thue-morse`, `fibonacci`, `feigenbaum` or `pi`."""
    check_choice("sequence", name, SEQUENCES)
    return SEQUENCES[name]()
