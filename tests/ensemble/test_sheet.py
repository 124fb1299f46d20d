import music21
import pytest
from lxml import etree, html

from scaletor_engine import Scale
from scaletor_live.ensemble.musicxml import CLEFS, listed
from scaletor_live.ensemble.sheet import as_html, as_musicxml, measures_of
from scaletor_live.library.take_file import Take
from scaletor_live.theory.notes import TONICS
from scaletor_live.theory.tonality import PARTS, Tonality
from tests.support import begun, outside_data, record

SOME = [Tonality(TONICS[index % 12], Scale(12, index)) for index in range(0, 2048, 89)] + [
    Tonality.read("Gb major")
]
TITLE = '</h1><script>&"\x07'


@pytest.fixture
def changes(tmp_path):
    script = {5.5: ["selected=blues"], 8: ["tonic=Eb", "tempo=70", "beats_per_bar=3"], 14: ["divisions=19"]}
    return measures_of(Take(record(begun(), tmp_path / "take", script, 17)[0]), None, None)


@pytest.mark.parametrize("part", PARTS)
def test_music21_reads_back_the_sounding_pitches(part):
    for clef in CLEFS:
        score = music21.converter.parseData(as_musicxml(TITLE, list(listed(SOME)), part, clef, False))
        written = [note.pitch.midi for note in score.recurse().notes]
        assert CLEFS[clef][2] <= min(written) < max(written) < CLEFS[clef][2] + 24
        for bar, tonality in zip(
            score.toSoundingPitch().parts[0].getElementsByClass("Measure"), SOME, strict=True
        ):
            assert tuple(tonality.note_at(note.pitch.ps) for note in bar.notes) == tonality.scale.notes


def test_concert_c_major_is_a_major_on_an_alto_saxophones_staff():
    score = music21.converter.parseData(
        as_musicxml("", list(listed([Tonality.read("major")])), "Eb", "treble", False)
    )
    assert [note.name for note in score.recurse().notes] == ["A", "B", "C#", "D", "E", "F#", "G#"]


def test_a_takes_changes_stand_in_their_bars(changes):
    bars = (
        music21.converter.parseData(as_musicxml("", changes, "C", "treble", True))
        .parts[0]
        .getElementsByClass("Measure")
    )
    assert [(bar.number, bar.quarterLength, len(bar.notes)) for bar in bars] == [
        (1, 4, 7),
        (2, 4, 6),
        (3, 3, 6),
        (4, 3, 0),
        (5, 3, 11),
    ]
    assert bars[1].notes[0].offset == 1.5


def test_the_musicxml_is_valid(changes):
    schema = etree.XMLSchema(file=str(outside_data("musicxml/musicxml.xsd")))
    for part in PARTS:
        for measures, timed in ((list(listed(SOME)), False), (changes, True)):
            schema.assertValid(etree.fromstring(as_musicxml(TITLE, measures, part, "bass", timed).encode()))


def test_the_page_lists_the_changes_and_keeps_names_as_text(changes):
    page = html.fromstring(as_html(TITLE[:-1], changes, "Bb", "treble", True))
    assert (page.findtext(".//h1"), page.findall(".//script")) == (TITLE[:-1], [])
    assert [small.text for small in page.iter("small")][:2] == [
        "Bar 1 · 5.5 beats · 96 bpm",
        "Bar 2, beat 2.5 · 2.5 beats",
    ]
    assert [heading.text for heading in page.iter("h2")][:3] == ["D Ionian", "D Blues", "F Blues"]
