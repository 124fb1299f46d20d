import re
from dataclasses import replace

import music21
import pytest
import verovio
from lxml import etree, html

from scaletor_engine import Scale
from scaletor_live.ensemble.parts.lead_sheet import as_musicxml
from scaletor_live.ensemble.parts.pages import as_html
from scaletor_live.ensemble.parts.played import pieces_of
from scaletor_live.ensemble.parts.player import Player
from scaletor_live.ensemble.parts.transcript import WrittenHarmony, transcript_of
from scaletor_live.ensemble.scale_list import scales_as_musicxml
from scaletor_live.library.take.take import Take
from scaletor_live.theory.chord_reading import read_chord
from scaletor_live.theory.chord_symbols import QUALITIES
from scaletor_live.theory.clefs import CLEFS
from scaletor_live.theory.notes import TONICS
from scaletor_live.theory.tonality import PARTS, Tonality
from tests.support import begun, notes, outside_data, play, record

SOME = [Tonality(TONICS[index % 12], Scale(12, index)) for index in range(0, 2048, 89)] + [
    Tonality.read("Gb major")
]
TITLE = '</h1><script>&"\x07'


@pytest.fixture
def take(tmp_path):
    """It starts in mid-bar, stands still for a while, and changes its metre in the middle of a bar."""
    script = {4: ["selected=G mixolydian"], 5: ["playing=false"], 6.25: ["playing=true", "beats_per_bar=7"]}
    script |= {
        10.75: ["beat_unit=8", "tempo=200"],
        17.75: ["recall=five-whole-tones"],
        21.75: ["divisions=19"],
    }
    play(session := begun(), 1.5)
    return Take(record(session, tmp_path / "take", script, 25)[0])


def transcript_as_musicxml(transcript, part, clef, reach=None, **how):
    player = Player.of(part, clef, reach)
    return as_musicxml("", pieces_of(transcript, player, as_played=True), player, **how)


def read(text):
    return music21.converter.parseData(text)


@pytest.mark.parametrize("part", PARTS)
def test_music21_reads_back_the_sounding_pitches(part):
    for clef in CLEFS:
        score = music21.converter.parseData(scales_as_musicxml(TITLE, SOME, part, clef))
        written = [note.pitch.midi for note in score.recurse().notes]
        assert CLEFS[clef][2] <= min(written) < max(written) < CLEFS[clef][2] + 24
        for bar, tonality in zip(
            score.toSoundingPitch().parts[0].getElementsByClass("Measure"), SOME, strict=True
        ):
            assert tuple(tonality.note_at(note.pitch.ps) for note in bar.notes) == tonality.scale.notes


def test_concert_c_major_is_a_major_on_an_alto_saxophones_staff():
    score = music21.converter.parseData(scales_as_musicxml("", [Tonality.read("major")], "Eb", "treble"))
    assert [note.name for note in score.recurse().notes] == ["A", "B", "C#", "D", "E", "F#", "G#"]


def test_a_part_in_another_key_leads_back_to_the_concert_spelling():
    scales = [Tonality.read(f"{tonic} major") for tonic in ("E", "C", "B")]
    bars = read(scales_as_musicxml("", scales, "Eb", "treble")).toSoundingPitch().parts[0]["Measure"]
    assert [[note.name for note in bar.notes] for bar in bars] == [each.note_names for each in scales]


def test_a_transcript_has_the_bands_bars_chords_and_marks(take):
    part = read(transcript_as_musicxml(transcript_of(take), "Bb", "treble")).parts[0]
    bars = [(bar.number, bar.quarterLength) for bar in part["Measure"]]
    assert bars[:4] == [(1, 4), (2, 7), (3, 3.5), (4, 4)]
    chords = [(chord.measureNumber, chord.offset, chord.figure) for chord in part["ChordSymbol"]]
    assert chords[:2] == [(1, 0, "Dmaj7"), (2, 2, "A7")]
    assert [(mark.content, mark.measureNumber) for mark in part["RehearsalMark"]] == [("A", 1), ("B", 4)]
    assert "A Mixolydian" in [words.content for words in part["TextExpression"]]


def with_chords(take, tonalities, part="C", **how):
    harmonies = {beat: WrittenHarmony(each, ()) for beat, each in enumerate(tonalities)}
    return transcript_as_musicxml(replace(transcript_of(take), harmonies=harmonies), part, "treble", **how)


def typed(*chords):
    return [Tonality("C", Scale.diatonic(), read_chord(chord)) for chord in chords]


def engraved(musicxml):
    toolkit = verovio.toolkit()
    toolkit.loadData(musicxml)
    # A chord is written again at a rehearsal mark.
    return [*dict.fromkeys(re.findall("<harm [^>]*>([^<]*)", toolkit.getMEI()))]


def test_music21_reads_every_chord_symbol_as_its_notes(take):
    text = with_chords(take, [Tonality("D", Scale.from_notes(quality.notes)) for quality in QUALITIES])
    for quality, chord in zip(QUALITIES, read(text)["ChordSymbol"], strict=True):
        # The seventh of 7sus4 is only in its text: as a degree, Verovio would print it a second time.
        notes = {0, 5, 7} if quality.suffix == "7sus4" else {*quality.notes}
        assert {(pitch.midi - 2) % 12 for pitch in chord.pitches} == notes, quality


def test_a_printed_sheet_has_the_chords_as_typed(take):
    chords = typed("G7sus4", "G7b9", "Cm7/Bb", "N.C.", "F#-7b5", "C6/9", "Ebadd9", "A7alt")
    assert engraved(with_chords(take, chords, is_for_print=True)) == [each.chord.signed for each in chords]


def test_verovio_shows_each_degree_of_the_musicxml_once(take):
    text = with_chords(take, typed("G7sus4", "G9sus4", "G7b9/B", "N.C.", "Cadd9", "A7alt", "Cm7b5"))
    assert engraved(text) == ["G7sus4", "G9sus4", "G7(♭9)/B", "N.C.", "C(add9)", "A7alt", "Cm7♭5"]


def test_typed_chords_are_valid_musicxml_with_their_bass_in_the_parts_key(take):
    text = with_chords(take, typed("Cm7/Bb", "N.C.", "G7(b9,#11)/B", "C(no5)", "Cb5", "Fdim7(maj7)"), "Bb")
    etree.XMLSchema(file=str(outside_data("musicxml/musicxml.xsd"))).assertValid(
        etree.fromstring(text.encode())
    )
    first = read(text)["ChordSymbol"][0]
    assert (first.root().name, first.bass().name) == ("D", "C")


@pytest.mark.parametrize(
    ("preset", "voice", "part"),
    [
        ("first-light", "field", "Bb"),
        ("balanced-rhythms", "arp", "Eb"),
        ("blue-hour", "bass", "F"),
        ("first-light", "pad", "C"),
    ],
)
def test_a_voice_is_written_out_with_the_pitches_that_it_played(preset, voice, part, tmp_path):
    folder, heard = record(begun(preset, "style=none", "swing=0"), tmp_path / "take", {}, 16)
    score = read(
        transcript_as_musicxml(transcript_of(Take(folder), voice=voice), part, "treble", (0, 127))
    ).toSoundingPitch()
    assert {bar.quarterLength for bar in score["Measure"]} == {4}
    struck = [
        (float(chord.offset), note.pitch.midi)
        for chord in score.flatten().notes.getElementsNotOfClass("Harmony")
        for note in getattr(chord, "notes", [chord])
        if not note.tie or note.tie.type == "start"
    ]
    played = sorted((note.tick / 192, note.pitch) for note in notes(heard, voice))
    assert [pitch for _, pitch in sorted(struck)] == [pitch for _, pitch in played]
    assert [beat for beat, _ in sorted(struck)] == pytest.approx([beat for beat, _ in played], abs=0.1)


def test_the_musicxml_is_valid(take):
    schema = etree.XMLSchema(file=str(outside_data("musicxml/musicxml.xsd")))
    for part in PARTS:
        transcripts = (
            transcript_as_musicxml(transcript_of(take, voice=voice), part, "bass")
            for voice in (None, "field", "arp")
        )
        for text in (scales_as_musicxml(TITLE, SOME, part, "bass"), *transcripts):
            schema.assertValid(etree.fromstring(text.encode()))


def test_the_page_has_the_transcript_and_its_scales_and_keeps_names_as_text(take):
    player = Player.of("Bb")
    page = html.fromstring(as_html(TITLE[:-1], pieces_of(transcript_of(take, voice="field"), player), player))
    assert (page.findtext(".//h1"), page.findall(".//script")) == (TITLE[:-1], [])
    assert page.findall(".//figure/svg")
    assert {"D Ionian", "A Mixolydian"} <= {*page.xpath("//ul[contains(@class, 'legend')]//b/text()")}
