"""Scala files, which put a scale on consecutive keys of a retunable synth."""

from .notes import without_signs
from .tonality import Tonality


def scale_file(tonality: Tonality) -> str:
    title = without_signs(tonality.title)
    degrees = [f" {cents:.6f}" for cents in (*tonality.cents[1:], 1200.0)]
    return "\n".join([f"! {title}", "!", title, f" {len(degrees)}", "!", *degrees, ""])


def keyboard_file(tonality: Tonality, concert_pitch: float = 440.0) -> str:
    """A mapping with the tonic on its usual key and at its usual pitch.

    In 12 divisions every note keeps its own key, and keys outside the scale are silent.
    """
    notes, root = tonality.scale.notes, tonality.root
    keys = list(map(str, range(len(notes))))
    reference = root
    if tonality.scale.divisions == 12:
        keys = [str(notes.index(note)) if note in notes else "x" for note in range(12)]
        reference = 69 if tonality.note_at(69) is not None else root
    fields = {
        "Keys in the pattern": len(keys),
        "First key": 0,
        "Last key": 127,
        "Key of the tonic": root,
        "Reference key": reference,
        "Its frequency": f"{concert_pitch * 2 ** ((reference - 69) / 12):.6f}",
        "Degree of the octave": len(notes),
        "The degree on each key": "\n".join(keys),
    }
    return "".join(f"! {label}\n{value}\n" for label, value in fields.items())
