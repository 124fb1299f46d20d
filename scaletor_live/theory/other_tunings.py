"""Names that a player can find for the notes of a scale outside 12 divisions."""

from scaletor_engine import Scale

from . import maqams
from .degrees import Degree
from .notes import SPELLABLE, accidental, letter, note_name, with_signs
from .spelling import plainest

_MEANTONE, _MEANTONE_FIFTH = 19, 11
_LETTERS = "CDEFGAB"
NAMED = _MEANTONE, maqams.DIVISIONS
"""The divisions whose notes need no cents."""


def note_captions(tonic: int, scale: Scale) -> list[str]:
    """The usual names in 19 and 24 divisions, and otherwise the nearest note with its cents."""
    if scale.divisions == maqams.DIVISIONS:
        return maqams.note_labels(tonic, scale)
    if scale.divisions == _MEANTONE:
        return [with_signs(note_name(_in_meantone(tonic, scale, degree))) for degree in range(scale.length)]
    return [_nearest(tonic, 1200 * note / scale.divisions) for note in scale.notes]


def _in_meantone(tonic: int, scale: Scale, degree: int) -> int:
    """The line of fifths closes after 19, so only E♯ or F♭, and B♯ or C♭, leave a choice."""
    names = [
        note for note in SPELLABLE if (note - tonic) * _MEANTONE_FIFTH % _MEANTONE == scale.notes[degree]
    ]
    own = _LETTERS[(_LETTERS.index(letter(tonic)) + degree) % 7] if scale.length == 7 else ""
    return min(names, key=lambda note: (letter(note) != own, abs(accidental(note)), abs(note - tonic)))


def _nearest(tonic: int, cents: float) -> str:
    semitones = round(cents / 100)
    note = plainest(tonic + Degree.usual(semitones % 12).fifths) if semitones % 12 else tonic
    off = round(cents - 100 * semitones)
    return with_signs(note_name(note)) + (f"{off:+}¢".replace("-", "−") if off else "")
