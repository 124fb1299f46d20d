"""Swung parts are printed straight, with the word Swing."""

from xml.etree import ElementTree

import pytest

from tests.parts import sheet
from tests.support import begun, record


def printed(folder, *steps, moves=None):
    take, _ = record(begun(None, "field.level=0", *steps), folder / "take", moves or {}, 8)
    score = ElementTree.fromstring(sheet(take, "--voice", "arp", "-o", folder / "part.musicxml"))
    notes = [note for note in score.iter("note") if note.find("pitch") is not None]
    values = {(note.findtext("type"), note.find("time-modification") is not None) for note in notes}
    return values, [
        words.text for words in score.iter("words") if words.text.startswith(("Swing", "Straight"))
    ]


@pytest.mark.parametrize(
    ("steps", "value", "words"),
    [
        (("swing=0",), ("eighth", False), []),
        (("swing=1",), ("eighth", False), ["Swing"]),
        (("style=swing",), ("eighth", False), ["Swing"]),
        (("swing=0.5", "arp.rate=4"), ("16th", False), ["Swing"]),
        (("swing=1", "arp.rate=4", "swing_unit=sixteenths"), ("16th", False), ["Swing 16ths"]),
        (("swing=0.7", "arp.rate=3"), ("eighth", True), ["Swing"]),
    ],
)
def test_a_swung_part_is_printed_straight(tmp_path, steps, value, words):
    assert printed(tmp_path, *steps) == ({value}, words)


def test_the_end_of_the_swing_is_marked(tmp_path):
    assert printed(tmp_path, "swing=1", moves={4: ["swing=0"]}) == (
        {("eighth", False)},
        ["Swing", "Straight"],
    )
