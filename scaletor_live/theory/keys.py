"""Reads a scale together with its tonic, in words or in the shorthand of keys and chords."""

import re
from collections.abc import Iterator

from scaletor_engine import Scale

from ..errors import UserError
from .catalogue import LONGEST_NAME, find_scale
from .notes import note_name, read_note, without_signs

_SIGNS = "[ -]?flat", "[ -]?sharp", "b", "#", " b(?= )", " #(?= )", ""
_LAST = re.compile(r"(?i)(.+?)[\s,]+(?:(?:in|on|from)\s+)?([a-g](?:[ -]?flat|[ -]?sharp|b|#|))")
# A chord stands for the scale that is most often played over it.
_SHORTHAND = {
    "Ionian": ("", "M", "maj7", "M7", "Δ", "Δ7", "maj9", "6", "69", "6/9"),
    "Aeolian": ("m", "mi", "-"),
    "Dorian": ("m7", "min7", "mi7", "-7", "m6", "min6", "m9", "m11"),
    "Mixolydian": ("7", "9", "11", "13", "dom7", "sus", "7sus", "7sus4"),
    "Lydian": ("maj7#11", "M7#11", "Δ#11"),
    "Locrian": ("m7b5", "min7b5", "-7b5", "ø", "ø7"),
    "Melodic Minor": ("mmaj7", "mM7", "minmaj7"),
    "Diminished": ("dim7", "°", "°7", "o7"),
    "Whole Tone": ("7#5", "aug7", "+", "+7", "7+", "7b5"),
    "Lydian Augmented": ("maj7#5",),
    "Lydian Dominant": ("7#11", "9#11", "13#11"),
    "Half-Whole Diminished": ("7b9", "13b9"),
    "Altered": ("7alt", "7#9"),
}
_BY_SHORTHAND = {short: name for name, shorts in _SHORTHAND.items() for short in shorts}


def read_key(text: str, divisions: int | None = None) -> tuple[str | None, Scale]:
    """The tonic, if one is given, and the scale."""
    try:
        return None, find_scale(text, divisions)
    except UserError as error:
        refusal = error
    for tonic, rest, is_plain in _splits(text) if len(text) <= LONGEST_NAME else ():
        try:
            return note_name(read_note(tonic)), find_scale(rest, divisions)
        except UserError as error:
            refusal = error if is_plain else refusal
    raise refusal


def _splits(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to take a tonic off, and whether it stood so plainly apart that the rest must be at fault."""
    typed, is_apart = without_signs(text).strip(), False
    for sign in _SIGNS:
        if found := re.match(f"(?i)[a-g]{sign}", typed):
            rest = typed[found.end() :]
            short = rest.replace("(", "").replace(")", "")
            short = short.strip() if re.search("[^0-9 ]", short) else short  # digits apart are steps
            name = _BY_SHORTHAND.get(short) or _BY_SHORTHAND.get(short.lower())
            if name or not rest[:1].isdigit():
                with_space, is_apart = rest[:1].isspace() and not is_apart, is_apart or rest[:1].isspace()
                yield found[0], name or rest.strip(), with_space
    if last := _LAST.fullmatch(typed):
        yield last[2], last[1], False
