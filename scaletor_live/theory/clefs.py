"""The clefs in which a part can be written."""

from typing import NamedTuple


class Clef(NamedTuple):
    sign: str
    line: int
    lowest_start: int  # the lowest pitch on which a scale starts
    middle_letter: str  # of the note on the middle line
    middle_pitch: int
    reach: tuple[int, int]  # the written pitches that most who read it can play

    @property
    def middle_octave(self) -> int:
        return self.middle_pitch // 12 - 1


CLEFS = {
    "treble": Clef("G", 2, 59, "B", 71, (58, 86)),
    "alto": Clef("C", 3, 50, "C", 60, (48, 76)),
    "bass": Clef("F", 4, 40, "D", 50, (40, 67)),
}
