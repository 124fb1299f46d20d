"""Parts and books, from presets, set lists and takes."""

import re
from collections import defaultdict
from itertools import pairwise

import pytest
from lxml import etree

from scaletor_live.ensemble.parts.played import pieces_of
from scaletor_live.ensemble.parts.player import Player
from scaletor_live.ensemble.parts.transcript import transcript_of
from scaletor_live.ensemble.parts.tune import tune_of
from scaletor_live.errors import UserError
from scaletor_live.library.preset import presets
from scaletor_live.library.take.take import Take
from scaletor_live.theory.notes import TONICS, pitch_class, read_note
from scaletor_live.theory.tonality import PARTS
from tests.parts import page, sheet, texts, written
from tests.support import begun, notes, record

TUNE = "[Intro] G7 | % | [A] |: Cmaj7 | Am7b5 D7#9 |1. Bb7/D :|2. C6 | [B] F | Fm | C | G7 | Em | A7 |"
QUIET = "running=false", "field.level=0", "arp.level=0"
HOSTILE = '</style></h1><script>x</script>&"\\'


def test_a_tune_is_a_page_of_a_fake_book(tmp_path):
    tune = written(tmp_path / "tune.toml", name="Tune", chart=TUNE, tempo=132, style="bossa")
    part = page(tmp_path, tune, "--part", "Bb")
    assert part.findtext(".//h1") == "Tune"
    assert re.fullmatch(r"Bossa . = 132", part.find(".//header/p").text_content())
    assert [len(line.find_class("bar")) for line in part.find_class("line")] == [2, 4, 4, 2]
    assert texts(part, "mark") == ["Intro", "A", "B"]
    assert texts(part, "chord")[:6] == ["A7", "Dmaj7", "Bm7♭5", "E7♯9", "C7/E", "D6"]
    assert texts(part, "ending") == ["1.", "2."]
    assert (len(part.find_class("repeat")), len(part.find_class("back"))) == (1, 1)
    assert texts(part, "scales")[0] == "A Mixolydian"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({}, ""),
        ({"style": "swing"}, "Swing"),
        ({"swing": 0.5}, "Swing"),
        ({"style": "funk", "swing": 0.3, "swing_unit": "sixteenths"}, "Funk, Swing 16ths"),
        ({"style": "rock"}, "Rock"),
    ],
)
def test_the_heading_names_the_style_and_the_swing(tmp_path, table, words):
    part = page(tmp_path, written(tmp_path / "tune.toml", chart="C | G7", **table))
    assert part.find(".//header/p/b").text_content() == words


def test_a_section_shows_its_own_style_and_key(tmp_path):
    sections = {"b": {"style": "swing", "chart.transpose": 1}}
    tune = written(tmp_path / "t.toml", chart="[A] C | [B] C | [C] C", style="bossa", sections=sections)
    part = page(tmp_path, tune)
    assert texts(part, "words") == ["A", "BSwing", "CBossaStraight"]
    assert texts(part, "chord") == ["C", "D♭", "C"]


@pytest.mark.parametrize("part", PARTS)
def test_a_tune_in_any_key_has_plain_chords_that_sound_right(tmp_path, part):
    def chords(shift, part):
        tune = written(tmp_path / "t.toml", chart=TUNE, **{"chart.transpose": shift})
        piece = tune_of(presets.load_file(tune), Player.of(part))
        return [change.chord for bar in piece.bars for change in bar.changes]

    concert = chords(0, "C")
    for shift in range(-6, 6):
        for before, after in zip(concert, chords(shift, part), strict=True):
            assert (after.bass_class - before.bass_class - shift - PARTS[part]) % 12 == 0
            assert not {after.root, after.bass} & {"Cb", "Fb", "E#", "B#"}


def test_a_book_has_every_entry_even_one_with_no_chords_no_chart_or_no_preset(tmp_path):
    gone = {"preset": "Gone", "identity": "factory/gone"}
    names = "porch-blues", "blue-hour", "paper-startup", "nineteen"
    entries = [{"preset": name, "note": f"Note {name}", "bars": 6} for name in names]
    book = page(tmp_path, written(tmp_path / "l.toml", name="Gig", entry=[*entries, gone]), "--part", "Eb")
    blues, sections, nothing, nineteen, missing = book.iter("article")
    assert len(book.findall(".//nav//tr")) == 5
    assert texts(book, "note") == [f"Note {name}" for name in names]
    assert texts(blues, "chord")[0] == "D7"
    assert texts(sections, "named")[0] == "16 bars" and "starts in G Dorian" in sections.text_content()
    assert texts(nothing, "named") == ["6 bars"]
    assert texts(nineteen, "mark") and "missing" in missing.text_content()


def test_a_preset_with_no_chords_still_gives_its_scales(tmp_path):
    both = page(tmp_path, "five-whole-tones")
    assert texts(both, "mark") and both.findall(".//section")
    assert not page(tmp_path, "five-whole-tones", "--as", "chart").findall(".//section")
    assert not page(tmp_path, "porch-blues", "--where", "W=5").findall(".//article")
    assert "<pitch>" in sheet("five-whole-tones", "-o", tmp_path / "scales.musicxml")


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("three-tunes -o a.musicxml", "with .html"),
        ("three-tunes --voice bass -o a.html", "--voice is for a take"),
        ("--set-list three-tunes --do beta=1 -o a.html", "--do is for a preset"),
        ("porch-blues --paper a5 -o a.html", "a4"),
        ("porch-blues --range C4-G4 -o a.html", "an octave or more"),
        ("porch-blues --range low -o a.html", "Bb3-F6"),
        ("-o a.html", "name one preset"),
    ],
)
def test_a_mistake_is_refused_with_its_remedy(tmp_path, monkeypatch, words, remedy):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(UserError, match=remedy):
        sheet(*words.split())
    assert not [*tmp_path.glob("a.*")]


def test_users_text_stays_text(tmp_path):
    mark = "<script>x</script>&"
    tune = written(tmp_path / "t.toml", name=HOSTILE, chart=f"[{mark}] C", bass={"level": 1})
    gig = written(tmp_path / "l.toml", name=HOSTILE, entry=[{"preset": "t.toml", "note": HOSTILE}])
    take, _ = record(begun(None, *QUIET, "bass.level=1", f"chart=[{mark}] C"), tmp_path / "take", {}, 4)
    book, part = page(tmp_path, gig), page(tmp_path, take, "--voice", "bass")
    assert (book.findtext(".//h1"), texts(book, "note"), texts(book, "mark")) == (HOSTILE, [HOSTILE], [mark])
    assert mark in part.find(".//figure").text_content()
    assert not book.findall(".//script") + part.findall(".//script")
    score = etree.fromstring(sheet(tune, "-o", tmp_path / "t.musicxml").encode())
    assert (score.findtext(".//work-title"), score.findtext(".//rehearsal")) == (HOSTILE, mark)


def test_a_take_of_a_tune_prints_as_that_tune(tmp_path):
    chart = "[A] |: C |1. G7 :|2. F |"
    session = begun(None, *QUIET, f"chart={chart}", "chart.transpose=2", "beats_per_bar=2")
    take, _ = record(session, tmp_path / "take", {18: ["recall=slow-thaw"]}, 22)
    tune, other = page(tmp_path, take).iter("article")
    assert (texts(tune, "chord"), texts(tune, "ending")) == (["D", "A7", "G"], ["1.", "2."])
    assert other.findtext(".//h1") == "Slow thaw"
    whole = page(tmp_path, take, "--as", "played")
    assert whole.findtext(".//h1") == "take"  # and not its first preset
    assert len(whole.find(".//article").find_class("bar")) == 9


@pytest.fixture(scope="module")
def band(tmp_path_factory):
    session = begun(None, "bass.level=1", "pad.level=1", "bass.pattern=walk", "chart=E7 | Bb7 | F#m7 | Db")
    return record(session, tmp_path_factory.mktemp("band") / "take", {}, 16)


@pytest.mark.parametrize("voice", ["bass", "field"])
@pytest.mark.parametrize(
    ("flags", "clef", "low", "high"),
    [
        ("--part Eb", "G", 58, 86),
        ("--part Bb --clef bass", "F", 40, 67),
        ("--part F --range F3-G4", "G", 53, 67),
        ("--clef alto", "C", 48, 76),
    ],
)
def test_a_voice_is_in_the_players_clef_and_range(band, tmp_path, voice, flags, clef, low, high):
    take, heard = band
    score = etree.fromstring(sheet(take, "--voice", voice, *flags.split(), "-o", tmp_path / "a.xml").encode())
    spelled = [
        (p.findtext("step"), *(int(p.findtext(t)) for t in ("alter", "octave"))) for p in score.iter("pitch")
    ]
    pitches = {12 * octave + 12 + pitch_class(read_note(step)) + alter for step, alter, octave in spelled}
    down = int(score.findtext(".//chromatic") or 0)
    assert score.findtext(".//clef/sign") == clef
    assert low <= min(pitches) < max(pitches) <= high
    assert {(pitch + down) % 12 for pitch in pitches} == {note.pitch % 12 for note in notes(heard, voice)}
    assert not {each[:2] for each in spelled} & {("E", 1), ("B", 1), ("F", -1), ("C", -1)}


def test_a_take_in_which_the_band_never_started_is_refused(tmp_path):
    take, _ = record(begun(None, "playing=false"), tmp_path / "take", {}, 1)
    with pytest.raises(UserError, match="no bar was played"):
        page(tmp_path, take)


def test_drums_are_refused_with_a_remedy(band, tmp_path):
    with pytest.raises(UserError, match="as MIDI"):
        page(tmp_path, band[0], "--voice", "drums")


def test_the_chords_of_a_take_have_plain_and_steady_names(tmp_path):
    scales = "lydian", "locrian", "harmonic minor", "lydian augmented", "altered"
    moves = [f"selected={tonic} {scale}" for tonic in (*TONICS, "C#", "Gb") for scale in scales]
    script = {beat: [move] for beat, move in enumerate(moves)}
    take, _ = record(begun(None, *QUIET, "harmony.beats=1"), tmp_path / "take", script, len(moves))
    transcript = transcript_of(Take(take))
    for part in PARTS:
        (piece,), names = pieces_of(transcript, Player.of(part)), defaultdict(set)
        for _, chord, scale in (change for bar in piece.bars for change in bar.changes):
            for name in filter(None, (scale.tonic, chord and chord.root)):
                names[pitch_class(read_note(name))].add(name)
        assert [len(each) for each in names.values()] == [1] * 12
        assert not set().union(*names.values()) & {"Cb", "Fb", "E#", "B#"}


@pytest.mark.parametrize(
    ("before", "after", "beat", "bars"),
    [
        ((7, 4, 138), (4, 4, 60), 5, [(1, 5, 4, 138), (2, 3, 4, 60), (3, 4, 4, 60)]),
        ((7, 4, 138), (4, 4, 60), 4, [(1, 4, 4, 138), (2, 4, 4, 60), (3, 4, 4, 60)]),
        ((6, 8, 240), (4, 4, 72), 2, [(1, 2, 8, 240), (1, 2, 4, 72), (2, 4, 4, 72)]),
        ((4, 4, 90), (7, 8, 200), 3, [(1, 3, 4, 90), (1, 4, 8, 200), (2, 7, 8, 200)]),
        ((7, 4, 138), (2, 2, 50), 5, [(1, 5, 4, 138), (3, 1, 2, 50), (4, 2, 2, 50)]),
        ((3, 4, 100), (5, 4, 80), 3, [(1, 3, 4, 100), (2, 5, 4, 80), (3, 5, 4, 80)]),
    ],
)
@pytest.mark.parametrize("goes_on", [True, False])
def test_a_change_of_piece_in_mid_bar_is_written_as_it_was_played(
    tmp_path, before, after, beat, bars, goes_on
):
    addresses = "beats_per_bar", "beat_unit", "tempo"
    second = written(tmp_path / "b.toml", name="Second", **dict(zip(addresses, after, strict=True)))
    session = begun(None, *QUIET, *(f"{a}={value}" for a, value in zip(addresses, before, strict=True)))
    beats = sum(bar[1] for bar in bars) if goes_on else beat + 1
    take, _ = record(session, tmp_path / "take", {beat: [f"recall={second}"]}, beats)
    played = transcript_of(Take(take)).bars
    assert [(bar.number, bar.beats, bar.unit, bar.tempo) for bar in played] == bars[: 2 + goes_on]
    assert [bar.music.name == "Second" for bar in played[:2]] == [False, True]


def test_chromium_prints_a_tune_to_a_page_with_no_chord_over_another(browser, tmp_path):
    sheet("three-tunes", "--part", "Bb", "--paper", "letter", "-o", path := tmp_path / "book.html")
    tab = browser.new_page(viewport={"width": 703, "height": 900})
    tab.goto(path.as_uri())
    boxes = tab.evaluate("[...document.querySelectorAll('.chord')].map(c => c.getBoundingClientRect())")
    assert len(boxes) > 100
    assert all(a["right"] <= b["left"] or a["bottom"] <= b["top"] for a, b in pairwise(boxes))
    printed = tab.pdf(prefer_css_page_size=True)
    heights = [round(float(each)) for each in re.findall(rb"/MediaBox \[0 0 \S+ (\S+)\]", printed)]
    assert heights == [792] * 4


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_written_notes_come_a_system_at_a_time_so_that_the_first_page_has_some(band, tmp_path, paper):
    part = page(tmp_path, band[0], "--voice", "field", "--paper", paper)
    assert {len(figure.find_class("system")) for figure in part.iter("figure")} == {1}
    assert "counter(page)" in part.findtext(".//style") and f"size: {paper}" in part.findtext(".//style")
