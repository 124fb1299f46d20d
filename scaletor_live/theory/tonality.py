"""A scale on a tonic: its name, its spelled notes and its pitches."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from scaletor_engine import Scale

from ..errors import UserError, quote, suggest
from . import other_tunings
from .catalogue import aliases, name_of, ring_number
from .chord_naming import in_semitones, name_chord
from .chord_symbols import NO_CHORD, Symbol, quality_of
from .keys import read_key_and_chord
from .naming import name_for
from .notes import TONICS, note_name, pitch_class, read_note, with_signs, without_signs
from .spelling import easiest_tonic, fitting_tonic, plainest, spell

PARTS = {"C": 0, "Bb": 2, "Eb": 9, "F": 7}
"""How many semitones above concert pitch each part is written."""


def read_part(text: str) -> str:
    for part in PARTS:
        if part.lower() == without_signs(text).strip().lower():
            return part
    raise UserError(f"there is no part {quote(text)}; {suggest(text, PARTS, 'use C, Bb, Eb or F')}")


@dataclass(frozen=True)
class Tonality:
    """Pitches are MIDI note numbers, with fractions outside 12 divisions."""

    tonic: str
    scale: Scale
    chord: Symbol | None = None  # as the player or the chart wrote it

    @classmethod
    def read(cls, text: str) -> Self:
        """A scale's name or steps, on C unless a tonic comes first, or a chord."""
        tonic, scale, chord = read_key_and_chord(text)
        return cls(tonic or "C", scale, chord).respelled()

    def respelled(self) -> Self:
        """For a scale that stands alone, and so is free to take the tonic's other name."""
        return replace(self, tonic=fitting_tonic(self.tonic, self.scale))

    def __str__(self) -> str:
        return f"{self.tonic} {self.scale}" + (f" over {self.chord}" if self.chord else "")

    @cached_property
    def root(self) -> int:
        """The tonic nearest middle C."""
        return 55 + (pitch_class(read_note(self.tonic)) + 5) % 12

    @property
    def title(self) -> str:
        return f"{with_signs(self.tonic)} {name_of(self.scale)}"

    def symbol(self, chord: tuple[int, ...] = ()) -> Symbol | None:
        """For a chord of the scale, with its root first, or else the written chord or the scale's own."""
        if self.chord and (not chord or self.chord == NO_CHORD or self._is_written_root(chord[0])):
            return self.chord
        if self.scale.divisions == 12 and (named := self._named(chord, self.note_names)):
            return named
        quality = quality_of(self.scale)
        return quality and Symbol(self.note_names[0], quality)

    def chord_label(self, chord: tuple[int, ...] = ()) -> str:
        """Its symbol for the eye, in any tuning. One with a neutral third, say, is given by its notes."""
        if symbol := self.symbol(chord):
            return symbol.signed
        labels = self.note_captions
        if named := self._named(chord, labels):
            return named._replace(root=named.root.replace("¢", "¢ ")).signed.strip()
        played = sorted(set(chord) & set(self.scale.notes), key=lambda note: (note < chord[0], note))
        return " ".join(labels[self.scale.notes.index(note)] for note in played)

    def _named(self, chord: tuple[int, ...], names: list[str]) -> Symbol | None:
        notes, divisions = self.scale.notes, self.scale.divisions
        if not chord or not set(chord) <= set(notes):
            return None
        above = {note: in_semitones(note - chord[0], divisions) for note in notes}
        played = {each: names[notes.index(note)] for note in chord if (each := above[note]) is not None}
        if len(played) < len(chord):
            return None
        root, quality = name_chord(frozenset(played), 7 in above.values())
        return Symbol(played[root], quality, played[0] if root else "")

    def _is_written_root(self, note: int) -> bool:
        return self.chord is not None and self.pitch(note) % 12 == self.chord.root_class

    @property
    def spelled(self) -> tuple[int, ...]:
        return spell(read_note(self.tonic), self.scale)

    @property
    def note_names(self) -> list[str]:
        """Outside 12 divisions, the numbers of the steps."""
        if self.scale.divisions != 12:
            return [str(note) for note in self.scale.notes]
        return [note_name(note) for note in self.spelled]

    @property
    def note_labels(self) -> list[str]:
        """For little room: the captions if the tuning has names of its own, or else the steps' numbers."""
        return self.note_captions if self.scale.divisions in (12, *other_tunings.NAMED) else self.note_names

    @property
    def note_captions(self) -> list[str]:
        """What a player reads for each note: a name that can be found, with real accidentals."""
        if self.scale.divisions != 12:
            return other_tunings.note_captions(read_note(self.tonic), self.scale)
        return list(map(with_signs, self.note_names))

    @property
    def cents(self) -> list[float]:
        return [1200 * note / self.scale.divisions for note in self.scale.notes]

    def pitch(self, step: int) -> float:
        """The pitch so many divisions above the root."""
        return round(self.root + 12 * step / self.scale.divisions, 6)

    def degree(self, degree: int) -> float:
        """The pitch so many notes of the scale above the root."""
        octave, place = divmod(degree, self.scale.length)
        return self.pitch(octave * self.scale.divisions + self.scale.notes[place])

    def pitches(self, low: float, high: float) -> list[float]:
        octaves = range(int((low - self.root) // 12), int((high - self.root) // 12) + 1)
        notes, divisions = self.scale.notes, self.scale.divisions
        every = (self.pitch(octave * divisions + note) for octave in octaves for note in notes)
        return [pitch for pitch in every if low <= pitch <= high]

    def note_at(self, pitch: float) -> int | None:
        """Which note of the scale a pitch is, if it is one."""
        step = (pitch - self.root) * self.scale.divisions / 12
        note = round(step) % self.scale.divisions
        return note if abs(step - round(step)) < 1e-3 and note in self.scale.notes else None

    def moved_to(self, scale: Scale, anchor: bool) -> Self:
        """Without the anchor, a mode of this scale keeps its notes and takes another tonic."""
        degrees = [] if anchor else [d for d in range(self.scale.length) if self.scale.mode(d) == scale]
        if not degrees:
            return type(self)(self.tonic, scale)
        if scale.divisions == 12:
            return type(self)(
                note_name(plainest(self.spelled[degrees[0]])) if degrees[0] else self.tonic, scale
            )
        return type(self)(TONICS[round(self.degree(degrees[0])) % 12], scale)

    def written_for(self, part: str) -> Self:
        if not PARTS[part]:
            return self
        pitch = (self.root + PARTS[part]) % 12
        tonic = note_name(easiest_tonic(pitch, self.scale)) if self.scale.divisions == 12 else TONICS[pitch]
        chord = self.chord and self.chord.transposed(PARTS[part])
        if chord and chord.root and chord.root_class == pitch:
            chord = chord.on(tonic)
        return type(self)(tonic, self.scale, chord)

    def notes_not_in(self, other: "Tonality", *, as_labels: bool = False) -> list[str]:
        named = zip(self.scale.notes, self.note_labels if as_labels else self.note_names, strict=True)
        return [name for note, name in named if other.note_at(self.pitch(note)) is None]

    def describe(self) -> dict[str, Any]:
        """What `scale --format json` prints."""
        degrees, symbol = name_for(self.scale).degrees if self.scale.divisions == 12 else (), self.symbol()
        return {
            "name": name_of(self.scale),
            "tonic": self.tonic,
            "steps": list(self.scale.steps),
            "notes": self.note_names,
            "chord": symbol and str(symbol),
            "degrees": [without_signs(str(degree)) for degree in degrees],
            "solfege": [degree.syllable for degree in degrees],
            "divisions": self.scale.divisions,
            "cents": [round(cents, 3) for cents in self.cents],
            "aliases": aliases(self.scale),
            "ring": ring_number(self.scale),
            "modes": len(self.scale.modes),
            "balance": round(self.scale.balance, 4),
        }


def read_tonality(text: str, divisions: int | None = None) -> Scale | Tonality:
    """A tonality if a tonic or a chord is given. It reads what `str` makes of either."""
    tonic, scale, chord = read_key_and_chord(text, divisions)
    return Tonality(tonic, scale, chord) if tonic else scale
