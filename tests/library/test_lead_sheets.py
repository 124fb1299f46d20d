"""What a lead sheet becomes: its chart, its order, its heading and its notices."""

from fractions import Fraction
from pathlib import Path

import music21
import pytest

from scaletor_live.errors import UserError
from scaletor_live.library.lead_sheet.reading import read_lead_sheet
from scaletor_live.theory.chart_reading import read_chart
from tests.library.lead_sheets import (
    START,
    TEMPO,
    TUNE,
    attributes,
    back,
    bar,
    degree,
    direction,
    ending,
    harmony,
    mark,
    note,
    note_of,
    rest,
    sheet,
    time,
    words,
)

CORPUS = Path(music21.__file__).parent / "corpus" / "leadSheet"
SEGNO, CODA = direction("<segno/>"), direction("<coda/>")
IREAL = "<identification><encoding><software>iReal Pro (Android)</software></encoding></identification>"


@pytest.fixture
def read(tmp_path):
    def read(top, *measures, tempo=TEMPO, **options):
        (path := tmp_path / "tune.musicxml").write_text(sheet(tempo + top, *measures, **options), "utf-8")
        return read_lead_sheet(path)

    return read


def played(table):
    chart = read_chart(table["chart"])
    return " ".join(str(chart.bars[place].changes[0].chord) for place in chart.order)


def test_the_chart_keeps_the_signs_and_the_rest_is_named(tmp_path):
    (path := tmp_path / "tune.xml").write_text(TUNE, "utf-8")
    table, notices = read_lead_sheet(path)
    assert (table["name"], table["tempo"], table["beats_per_bar"], table["beat_unit"]) == ("Été", 132, 4, 4)
    assert table["chart"] == "[A] |: Dm7 |1. G7b9 Db :|2. Cmaj7/E |"
    assert notices == (
        "bar 1: the melody and other written notes are not played",
        "bar 1: the lyrics are not shown",
    )


@pytest.mark.parametrize("is_timewise", [False, True])
def test_four_bars_stand_on_a_line_and_a_mark_starts_one(read, is_timewise):
    measures = bar("C"), rest(), bar("F", 2) + bar("G", 2), rest(), bar("A"), mark("B") + bar("D")
    table, notices = read(*measures, is_timewise=is_timewise)
    assert (table["chart"], notices) == ("| C | % | F G | G |\n| A |\n[B] | D |", ())


@pytest.mark.parametrize(
    ("measures", "order"),
    [
        ([bar("C"), bar("D") + back(3), bar("E")], "C D C D C D E"),
        ([bar("C"), START + bar("D") + words("4x") + back()], "C D D D D"),
        ([START + bar("C") + back(3), START + bar("D") + back()], "C C C D D"),
        ([START + bar("C"), ending("1, 2") + bar("D") + back(3), ending(3) + bar("E")], "C D C D C E"),
        ([START + bar("C"), ending(1) + bar("D") + back(), ending(2) + rest()], "C D C C"),
        ([bar("C") + words("Fine"), bar("D") + words("D.C. al Fine")], "C D C"),
        ([bar("C") + '<sound fine="yes"/>', bar("D") + '<sound dacapo="yes"/>'], "C D C"),
        ([bar("C"), SEGNO + bar("D") + CODA, bar("E") + words("D.S. al Coda"), CODA + bar("F")], "C D E D F"),
        (
            [
                bar("C"),
                direction("<segno/>", 'segno="s"') + bar("D") + direction("<coda/>", 'tocoda="c"'),
                bar("E") + words("Dal Segno", 'dalsegno="s"'),
                direction("<coda/>", 'coda="c"') + rest(),
            ],
            "C D E D D",
        ),
        ([bar("C") + words("To 𝄌"), bar("D") + words("D.C. al 𝄌"), mark("Coda") + bar("E")], "C D C E"),
        ([mark("Intro") + bar("C"), mark("A") + bar("D") + back()], "C D C D"),
        ([mark("Intro") + bar("C"), mark("A") + bar("D") + words("D.C.")], "C D C D"),
        (
            [
                START + bar("C"),
                ending(1) + bar("D") + back(),
                ending(2) + bar("E"),
                mark("B") + bar("F") + words("D.C. al 3rd ending"),
                ending(3) + bar("G"),
            ],
            "C D C E F C G",
        ),
    ],
)
def test_the_order_is_the_sheets(read, measures, order):
    table, notices = read(*measures)
    assert (played(table), notices) == (order, ())


def test_a_jump_that_leads_nowhere_is_named_and_the_repeats_still_hold(read):
    table, [notice] = read(bar("C") + back(), bar("D") + words("D.S. al Coda"))
    assert played(table) == "C C D" and notice.startswith("bar 2: its jumps are not followed")


@pytest.mark.parametrize("times", [99, 999_999_999])
def test_repeats_never_unfold_without_limit(read, times):
    table, [notice] = read(*[START + bar("C")] * 6, *[bar("D") + back(times)] * 6)
    assert len(played(table).split()) == 12 and "repeats and endings are not followed" in notice


@pytest.mark.parametrize(
    ("written", "symbol"),
    [
        (harmony("F#", "half-diminished"), "F#m7b5"),
        (harmony("Bb", "suspended-fourth", degree("add", 7, -1) + degree("add", 9)), "Bb9sus4"),
        (harmony("C", "dominant", degree("subtract", 3) + degree("add", 4)), "C7sus4"),
        (harmony("C", "major-sixth", note_of("bass", "E") + degree("add", 9)), "C6/9/E"),
        (harmony("C", "major", degree("alter", 5, -1)), "C(b5)"),
        (harmony("C", "minor", degree("add", 9)), "Cm(add9)"),
        (harmony("C", "dominant-13th", degree("alter", 9, -1) + degree("add", 11, 1)), "C13b9#11"),
        (harmony("C", "dominant", text="7alt"), "C7alt"),
        (harmony("C", "other", text="maj7#11"), "Cmaj7#11"),
        (harmony("Eb", "minor-seventh", "<inversion>1</inversion>"), "Ebm7/Gb"),
        (harmony("C", "none", text="N.C."), "N.C."),
    ],
)
def test_chords_get_their_usual_names(read, written, symbol):
    table, notices = read(bar("G"), written + rest())
    assert (table["chart"], notices) == (f"| G | {symbol} |", ())


@pytest.mark.parametrize(
    "kind",
    [
        *("major", "minor", "augmented", "diminished", "suspended-second", "suspended-fourth", "power"),
        *(f"{triad}-seventh" for triad in ("major", "minor", "diminished", "augmented")),
        *(f"{third}-{top}" for third in ("major", "minor") for top in ("sixth", "ninth", "11th")),
        *("dominant-ninth", "dominant-11th", "minor-13th"),
    ],
)
def test_a_kind_has_the_notes_that_music21_gives_it(read, kind):
    chord = read_chart(read(harmony("C", kind) + rest()).table["chart"]).bars[0].changes[0].chord
    assert set(chord.quality.notes) == set(music21.harmony.ChordSymbol(root="C", kind=kind).pitchClasses)


@pytest.mark.parametrize(
    ("measure", "chords"),
    [
        (bar("C", 3) + bar("G", 1), "C . . G"),
        (harmony("C") + harmony("G", more="<offset>18</offset>") + rest(), "C . . G . . . ."),
        (bar("C") + harmony("G", more="<offset>-24</offset>"), "C G"),
        (rest(1) + bar("A", 3), "%"),
        (rest(1) + bar("G", 3), "A G . ."),
        (bar("C", 4 / 3) + bar("F", 4 / 3) + bar("G", 4 / 3), "C F G"),
        (bar("C") + "<backup><duration>48</duration></backup>" + rest(2) + bar("G", 2), "C G"),
        (bar("C", 2) + words("N.C.") + rest(2), "C N.C."),
    ],
)
def test_a_chord_comes_at_its_place(read, measure, chords):
    table, notices = read(bar("A"), measure)
    assert (table["chart"], notices) == (f"| A | {chords} |", ())


def test_an_offset_can_cross_a_bar_line(read):
    table, _ = read(harmony("C") + harmony("G", more="<offset>72</offset>") + rest(), rest())
    assert table["chart"] == "| C | C G |"


@pytest.mark.parametrize(
    ("steps", "semitones", "chart", "key"),
    [(-1, -2, "| C/E |", "C major"), (-5, -9, "| F/A |", "F major"), (0, -2, "| C/E |", "C major")],
)
def test_a_transposing_part_is_brought_to_concert_pitch(read, steps, semitones, chart, key):
    transpose = f"<transpose><diatonic>{steps}</diatonic><chromatic>{semitones}</chromatic></transpose>"
    opening = "<key><fifths>2</fifths></key>" + time(4, 4) + transpose
    table, _ = read(harmony("D", more=note_of("bass", "F#")) + rest(), opening=opening)
    assert (table["chart"], table["selected"]) == (chart, key)


def test_a_pickup_is_played_once_and_the_last_bar_is_whole(read):
    table, notices = read(mark("A") + bar("G", 1), bar("C"), bar("F", 3), first=0)
    assert (table["chart"], notices) == ("(pickup) | 1/4 G |\n[A] | C | F |", ())
    chart = read_chart(table["chart"])
    assert [bar.metre for bar in chart.bars] == [(1, 4), None, None] and chart.chorus_start == 1


def test_a_pickup_that_starts_between_beats_ends_on_the_bar_line(read):
    table, notices = read(bar("G", 1.5), bar("C"))
    assert (table["chart"], notices) == ("(pickup) | 2/4 N.C. G . . |\n| C |", ())


def test_a_piece_in_sixteenths_is_counted_in_eighths(read):
    table, notices = read(bar("C", 1.5), opening=time(6, 16))
    assert (table["beats_per_bar"], table["beat_unit"], table["tempo"]) == (3, 8, 264)
    assert notices == ("bar 1: 6/16 is played as 3/8",)


def test_a_bar_that_a_repeat_cuts_in_two_is_joined(read):
    table, notices = read(
        bar("G", 1), bar("C"), bar("F", 3) + back(), START + bar("G", 1), bar("A", 3) + back()
    )
    assert (table["chart"], notices) == ("(pickup) | 1/4 G |\n|: C | F . . G :|\n|: A . . G :|", ())


def test_metres_change_and_added_ones_are_summed(read):
    table, notices = read(bar("C", 3), attributes(time("3+2", 4)) + bar("D", 5), opening=time(3, 4))
    assert (table["chart"], table["beats_per_bar"], notices) == ("| C | 5/4 D |", 3, ())
    assert table["bass"]["pattern"] == "fifths"


def test_measure_repeats_and_long_rests_keep_their_bars(read, tmp_path):
    def style(inner):
        return attributes(f"<measure-style>{inner}</measure-style>")

    start, stop = (style(f'<measure-repeat type="{how}">2</measure-repeat>') for how in ("start", "stop"))
    assert played(read(bar("C"), bar("D"), start + rest(), rest(), stop + rest()).table) == "C D C D D"
    long_rest = style("<multiple-rest>3</multiple-rest>") + bar("C")
    assert played(read(long_rest, rest(), rest(), bar("D")).table) == "C C C D"
    (path := tmp_path / "short.xml").write_text(
        sheet(long_rest, bar("D")).replace('number="2"', 'number="4"')
    )
    assert played(read_lead_sheet(path).table) == "C C C D"


@pytest.mark.parametrize(("metre", "unit", "tempo"), [((6, 8), "quarter", 240), ((2, 2), "half", 120)])
def test_the_tempo_counts_the_metres_beats(read, metre, unit, tempo):
    shown = (
        f"<metronome><beat-unit>{unit}</beat-unit><beat-unit-dot/><per-minute>c. 80</per-minute></metronome>"
    )
    assert read(harmony("C"), tempo=direction(shown), opening=time(*metre)).table["tempo"] == tempo


@pytest.mark.parametrize(
    ("measure", "told"),
    [
        (harmony("C", "Tristan") + rest(), '"Tristan" is unknown'),
        (harmony("C", more=note_of("root", "D") + "<kind>major</kind>") + rest(), "polychord"),
        (harmony("C", more=degree("add", 12)) + rest(), 'without its "add12"'),
        ("<harmony><function>V</function><kind>major</kind></harmony>" + rest(), "no root"),
        (harmony("C") + bar("D"), "two chords at one place"),
        (harmony("D", more="<offset>5</offset>") + rest(), "nearest half beat"),
        (harmony("D", more="<offset>48</offset>") + rest(), "after the end"),
        ('<sound tempo="60"/>' + rest(), "change of tempo"),
        (attributes(time(12, 16)) + rest(3), "12/16 is played as 3/4"),
        (attributes(time(7, 8)) + rest(3.5), "7/8 is played as 4/4"),
        (rest(2), "played as 2/4"),
        (harmony("C", "none", text="drum fill") + rest(), '"drum fill" is played as N.C.'),
        (words("Medium swing", 'tempo="132"') + rest(), '"Medium swing"'),
        (words("rit.") + rest(), '"rit."'),
        (mark("A|B") + rest(), 'is written "A B"'),
        (direction("<dynamics><f/></dynamics>") + rest(), "dynamics"),
        ("<note><rest/><duration>48</duration><notations><fermata/></notations></note>", "fermata"),
    ],
)
def test_what_is_not_played_is_named_with_its_bar(read, measure, told):
    [notice] = read(bar("G"), measure).notices
    assert notice.startswith("bar 2: ") and told in notice


def test_the_notices_stay_few_however_much_is_left_out(read):
    notices = read(*(words(f"cue {number}") + bar("C") for number in range(60))).notices
    assert len(notices) == 41 and notices[-1].startswith("bars 41–60: still more")


def test_a_missing_or_impossible_tempo_is_named(read):
    assert read(bar("C"), tempo="").notices == ("it gives no tempo, so it is played at 120",)
    table, [notice] = read(bar("C"), tempo='<sound tempo="340"/>')
    assert table["tempo"] == 300 and "340" in notice


def test_signs_come_from_any_part_and_other_chords_are_named(read):
    table, notices = read(mark("A") + rest(), bar("E"), rest(), others=[[bar("C"), bar("D"), bar("F")]])
    assert table["chart"] == "[A] | C | D | F |" and table["tempo"] == 132
    assert notices == ('bar 2: the other chords of the part "Horn P1" are not played',)


def test_the_notes_that_ireal_pro_puts_under_its_chords_are_no_melody(read):
    measure = "<barline/>" + harmony("C") + note("<notehead>diamond</notehead>")
    assert read(measure, heading=IREAL).notices == ()


def test_a_score_with_no_chords_is_refused(read):
    with pytest.raises(UserError, match="no chord symbols"):
        read(note())


@pytest.mark.parametrize("name", ["berlinAlexandersRagtime", "fosterBrownHair"])
def test_real_sheets_have_music21s_chords_at_music21s_times(name):
    table, notices = read_lead_sheet(path := CORPUS / f"{name}.mxl")
    chart, ours, now = read_chart(table["chart"]), {}, Fraction(0)
    for each in (chart.bars[place] for place in chart.order):
        beats, unit = each.metre or (table["beats_per_bar"], table["beat_unit"])
        ours |= {now + change.start * 4 * beats / unit: change.chord for change in each.changes}
        now += Fraction(4 * beats, unit)
    score = music21.converter.parse(path, forceSource=True).parts[0].expandRepeats()
    theirs = score.flatten().getElementsByClass("ChordSymbol")
    assert now == score.highestTime and len(theirs) > 30
    for symbol in theirs:
        chord = ours[Fraction(symbol.offset)]
        assert {(chord.root_class + step) % 12 for step in chord.quality.notes} == set(symbol.pitchClasses)
    assert any("melody" in notice for notice in notices) and any("lyrics" in notice for notice in notices)
