"""The names of known rhythms, and reading one. A rhythm is the gaps between its strokes, in pulses."""

import math
import re
import unicodedata
from contextlib import suppress

from ..errors import UserError, quote, suggest

Gaps = tuple[int, ...]
MOST_PULSES = 16

KNOWN_RHYTHMS: dict[str, Gaps] = {
    "Son clave": (3, 3, 4, 2, 4),
    "Rumba clave": (3, 4, 3, 2, 4),
    "Bossa clave": (3, 3, 4, 3, 3),
    "Shiko": (4, 2, 4, 2, 4),
    "Soukous": (3, 3, 4, 1, 5),
    "Gahu": (3, 3, 4, 4, 2),
    "Cáscara": (2, 2, 1, 2, 2, 1, 2, 1, 2, 1),
    "Samba": (3, 2, 2, 3, 2, 2, 2),
    "Double tresillo": (3, 3, 3, 3, 2, 2),
    "Tresillo": (3, 3, 2),
    "Cinquillo": (2, 1, 2, 1, 2),
    "Habanera": (3, 1, 2, 2),
    "Charleston": (3, 5),
    "Maqsum": (1, 2, 1, 2, 2),
    "Gallop": (2, 1, 1),
    "Dotted": (3, 1),
    "Standard bell": (2, 2, 1, 2, 2, 2, 1),
    "Fume-fume bell": (2, 2, 3, 2, 3),
    "Guajira": (3, 3, 2, 2, 2),
    "Seguiriya": (2, 2, 3, 3, 2),
    "Shuffle": (2, 1),
    "Ruchenitsa": (2, 2, 3),
    "Aksak": (2, 2, 2, 3),
}
_NAMES = {gaps: name for name, gaps in KNOWN_RHYTHMS.items()}
_OTHER_NAMES = {"clave": "Son clave", "bossanova": "Bossa clave", "bembe": "Standard bell"}


def rhythm_name(gaps: Gaps) -> str:
    """Empty if it has none. One that is played twice over, or at half the speed, keeps its name."""
    if len(set(gaps)) == 1:
        return "One stroke" if len(gaps) == 1 else f"{len(gaps)} even strokes"
    own = _shortest(gaps)
    turns = [own[start:] + own[:start] for start in range(len(own))]
    turned = next((f"{_NAMES[turn]}, turned" for turn in turns if turn in _NAMES), "")
    return _NAMES.get(gaps) or _NAMES.get(own) or turned


def read_rhythm(text: str) -> Gaps:
    """From a name, from gaps such as 3 3 2, or from boxes such as x..x..x."""
    names = {_plain(name): name for name in KNOWN_RHYTHMS} | _OTHER_NAMES
    if name := names.get(_plain(text)):
        return KNOWN_RHYTHMS[name]
    gaps: Gaps = ()
    boxes = re.sub(r"[\s|]", "", text.lower())
    if re.fullmatch(r"[x.-]+", boxes):
        if not boxes.startswith("x"):
            raise UserError(f"{quote(text)} starts with a rest; start it with a stroke, as in x..x..x.")
        gaps = tuple(len(gap) + 1 for gap in boxes.split("x")[1:])
    with suppress(ValueError):
        gaps = gaps or tuple(map(int, re.split(r"[\s,+-]+", text.strip(" []()"))))
    if not gaps or min(gaps) < 1:
        remedy = suggest(text, KNOWN_RHYTHMS, "use a name such as Son clave, or gaps such as 3 3 2")
        raise UserError(f"{quote(text)} is not a rhythm; {remedy}")
    if not 2 <= sum(gaps) <= MOST_PULSES:
        raise UserError(f"{quote(text)} does not fit; use gaps that add up to between 2 and {MOST_PULSES}")
    return gaps


def _shortest(gaps: Gaps) -> Gaps:
    once = next(gaps[:n] for n in range(1, len(gaps) + 1) if gaps[:n] * (len(gaps) // n) == gaps)
    return tuple(gap // math.gcd(*once) for gap in once)


def _plain(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", name.lower()))
