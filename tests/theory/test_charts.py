import pickle
import re
from fractions import Fraction

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from scaletor_live.theory.chart import MOST_BARS, Chart, ChartChange, ChartError
from scaletor_live.theory.chart_keys import keys_of, last_chord
from scaletor_live.theory.chart_reading import read_chart
from scaletor_live.theory.tonality import Tonality
from tests.support import ROOT

EXAMPLE = '[A] |: Cm7 | % | Fm7 Bb7 | Ebmaj7 :| [B] | Dm7b5 G7b9 | Cm7/Bb | N.C. | "C dorian" |'
WORDS = (
    "|;|;|;C |;Dm7 G7 |;F |;Am;|:;:|;:|:;:|x3;||;|];1.;2.;1.,2.;3.;%;%%;.;3/4;[A];[Intro];[Tag];[Coda];"
    '\n;N.C.;2 bars;(pickup);Segno;Coda;To Coda;Fine;D.C.;D.S.;D.C. al Fine;D.S. al Coda;"D dorian"'
)


def written(bar):
    return " ".join(
        str(change.chord or (change.scale and change.scale.title) or "-") for change in bar.changes
    )


def played(chart, places):
    return " ".join(written(chart.bars[place]) for place in places)


@pytest.mark.parametrize(
    ("text", "bars"),
    [
        (EXAMPLE, "Cm7|Cm7|Fm7 Bb7|Ebmaj7|Dm7b5 G7b9|Cm7/Bb|N.C.|C Dorian"),
        ("C\nF G\r\n\n| A |\n| B\n| C", "C|F G|A|B|C"),
        ("| C G | | . F || A |]", "C G|G|G F|A"),
        ("C | F G | %% | %", "C|F G|C|F G|F G"),
        ("[Intro] 2 bars [A] C | [B] 1 bar | |", "-|-|C|-|-"),
        ("|: C :| |: D . C :|", "C|D C"),
        ("C7(b9, #11), C6/9|D/F#///", "C7(b9, #11) C6/9|D/F#"),
    ],
)
def test_bars_are_read_as_written(text, bars):
    assert "|".join(map(written, read_chart(text).bars)) == bars


def test_chords_share_their_bar_and_dots_hold_them():
    starts = [
        [change.start for change in bar.changes] for bar in read_chart("C . . G | C / F G | C F G").bars
    ]
    assert starts == [[0, 0.75], [0, 0.5, 0.75], [0, Fraction(1, 3), Fraction(2, 3)]]
    assert read_chart("1 bar").bars[0].changes == (ChartChange(0),)


def test_a_metre_holds_until_the_next_but_not_that_of_a_pickup():
    bars = read_chart("(pickup) 1/4 G7 | C | 3/4 F | G | 7/8 | C").bars
    assert [(bar.number, bar.metre) for bar in bars] == [*enumerate([(1, 4), None, (3, 4), (3, 4), (7, 8)])]
    assert [bar.metre for bar in read_chart("3/4 (pickup) 1/4 G | C").bars] == [(1, 4), (3, 4)]
    assert [bar.metre for bar in read_chart("(pickup) G . | C").bars] == [(2, 4), None]


@pytest.mark.parametrize(
    ("text", "once", "chorus", "last"),
    [
        ("|: C | D :|x3 E", "", "C D C D C D E", None),
        ("C :|: D :| E :|", "", "C C D D E E", None),
        ("|: C |: D :| E :|", "", "C D D E C D D E", None),
        ("|: C |1. D | E :|2. F | G", "", "C D E C F G", None),
        ("|: C |1.,2. D :|3. E", "", "C D C D C E", None),
        ("|: C |1.,3. D :|2. E :|4. F", "", "C D C E C D C F", None),
        ("|: C |1. D :| E", "", "C D C E", None),
        ("|: C |1. D :|2. E | [B] F :|", "", "C D C E F F", None),
        ("|: C :| D Fine | E | D.C. al Fine", "", "C C D E C D", None),
        ("|: C |1. D :|2. E Fine | F D.C.", "", "C D C E F C E", None),
        ("C | Segno D To Coda | E D.S. al Coda | Coda |: F :|", "", "C D E D F F", None),
        ("(pickup) G | [Intro] A | [A] C | D :|", "G A", "C D C D", None),
        ("[intro] A | [A] C Fine | D D.C. al Fine | [Outro] E", "A", "C D C", "C D C E"),
        ("C | D | [Tag] |: E :|", "", "C D", "C D E E"),
        ("|: C To Coda | D :| [Coda] E", "", "C D C D", "C D C E"),
        ("C | D Fine | G7", "", "C D G7", "C D"),
        ("[Intro] C", "", "C", None),
        ("[Ending] C", "", "C", None),
        ("[Intro] C | [Outro] D", "", "C", "C D"),
    ],
)
def test_the_form_is_unfolded(text, once, chorus, last):
    chart = read_chart(text)
    order, start, end = chart.order, chart.chorus_start, chart.chorus_end
    assert (played(chart, order[:start]), played(chart, order[start:end])) == (once, chorus)
    assert played(chart, order[start : chart.last_exit] + order[end:]) == (last or chorus)


def test_a_bar_carries_its_place_in_the_text_and_its_signs():
    text = "[A] |: Segno C G |1. F Fine :|2. Dm7 D.S. al Fine"
    bars = read_chart(text).bars
    assert [text[slice(*bar.span)] for bar in bars] == ["C G", "F", "Dm7"]
    assert [(bar.mark, bar.repeat_start, bar.repeat_end, bar.endings, bar.signs) for bar in bars] == [
        ("A", True, 0, (), ("Segno",)),
        ("", False, 2, (1,), ("Fine",)),
        ("", False, 0, (2,), ("D.S. al Fine",)),
    ]


@pytest.mark.parametrize(
    ("text", "bar", "cause", "place"),
    [
        ("C | F Xm7 | G", 2, "is not a chord", "Xm7"),
        ("C | 5/3 F", 2, "metre", "5/3"),
        ("C | F 3/4", 2, "start of a bar", "3/4"),
        ("% | C", 1, "too few bars", "%"),
        ("C | % G", 2, "full already", "G"),
        ("C |: F | G", 2, "never closed", "F"),
        ("C | F :|x0", 2, "0 times", ":|x0"),
        ("|: C |1. F |2. G", 2, "does not go back", "F"),
        ("|: C |1. F :|1. G :|", 3, "two endings 1", "G"),
        ("C | F D.S.", 2, "no Segno", "F"),
        ("C To Coda | F D.C. al Coda", 2, "no coda", "F"),
        ("C Fine | F D.C. al Fine | G", 3, "never played", "G"),
        ('C | "dorian"', 2, "no tonic", '"dorian"'),
        ("C | [a=b] F", 2, "cannot be a mark", "[a=b]"),
        ("C | [B]", 2, "a bar should follow", "[B]"),
        ("C | (pickup) G", 2, "only the first bar", "(pickup)"),
        ("|: C |: F :|x99 :|", 2, "no bars to repeat", ":|"),
        ("|: C |: F :|x99 G :|x99", 3, "more than 2,000 bars", "G"),
        pytest.param("9" * 5000 + " bars", 1, "cannot be played", "9" * 5000 + " bars", id="huge"),
    ],
)
def test_a_mistake_names_its_bar_its_cause_and_a_remedy(text, bar, cause, place):
    with pytest.raises(ChartError, match=f"^bar {bar}: .*{cause}.*; ") as caught:
        read_chart(text)
    assert text[slice(*caught.value.span)] == place


def test_the_limits():
    assert len(read_chart("2000 bars").order) == MOST_BARS
    for text in ("2000 bars | C", "C" + " " * 8000):
        with pytest.raises(ChartError, match=r"[28],000"):
            read_chart(text)


def test_a_chart_travels_as_its_text():
    chart = read_chart("C | F | G | C |" * 100)
    assert len(pickle.dumps(chart)) < len(chart.text) + 100
    assert pickle.loads(pickle.dumps(chart)).bars == chart.bars
    assert read_chart(" ") == read_chart("None") == pickle.loads(pickle.dumps(Chart())) == Chart()


def test_the_manuals_charts_are_read():
    examples = re.findall(r"(?s)```text\n(.*?)```", (ROOT / "docs" / "charts.md").read_text(encoding="utf-8"))
    assert examples
    assert all(map(read_chart, examples))


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("Dm7 G7 | Cmaj7", ["C major"] * 3),
        ("Dm7b5 G7b9 | Cm", ["C minor"] * 3),
        ("Dm7 G7 | Cmaj7 | Ebm7 Ab7 | Dbmaj7", ["C major"] * 3 + ["Db major"] * 3),
        ("Cmaj7 A7 | Dm7 G7", ["C major"] * 4),
        ("Dm7 | % | Ebm7", ["D dorian", "D dorian", "Eb dorian"]),
        ('G7 | N.C. | "C dorian" | 1 bar', ["G mixolydian", None, None, None]),
    ],
)
def test_the_local_keys(text, keys):
    wanted = [
        {round(pitch) % 12 for pitch in Tonality.read(key).pitches(60, 72)} if key else set() for key in keys
    ]
    assert [key for bar in keys_of(read_chart(text)) for key in bar] == wanted


@pytest.mark.parametrize(
    ("text", "chord"),
    [
        ("C | Am | Dm | G7", "C"),
        ("Dm7 | G7 | Cmaj7 | A7", "Cmaj7"),
        ("F7 | Bb7 | F7 | % | Bb7 | % | F7 | % | C7 | Bb7 | F7 | C7", "F7"),
        ("Bb7 | Eb7 | Bb7 | Fm7 Bb7 | Eb7 | Edim7 | Bb7 | G7 | Cm7 | F7 | Bb7 G7 | Cm7 F7", "Bb7"),
        ("Cm7 | F7 | Bbmaj7 | Ebmaj7 | Am7b5 | D7 | Gm6 | G7", "Gm6"),
        ("Fm7 | Bbm7 | Eb7 | Abmaj7 | Dbmaj7 | G7 | Cmaj7 | Bbm7 | Eb7 | Ab6 | Gm7b5 C7", "Ab6"),
        ("|: Gm7 | C7 | Fmaj7 | D7 :| Bbmaj7 | Bbm6 | Am7 D7 | Gm7 C7", "Fmaj7"),
        ("Dm7 | G7 | Cmaj7 | A7 | Dm7 | G7", "Cmaj7"),
        ("Dm7 | G7 | Dm7 | A7 | Dm7 | G7", "Dm7"),
        ("Am | G | F | E7", "Am"),
        ("Am | Dm | E7 | A", "A"),
        ("G | D/F# | Em | C", "G"),
        ("C | F", "C"),
        ("Dm7 | % | Ebm7 | Dm9 | N.C.", "Dm9"),
        ("4 bars | N.C.", "None"),
    ],
)
def test_an_ending_lands_on_the_tonic(text, chord):
    assert str(last_chord(read_chart(text))) == chord


@seed(21)
@settings(max_examples=500)
@given(st.text() | st.lists(st.sampled_from(WORDS.split(";")), max_size=14).map(" ".join))
def test_any_text_gives_a_chart_that_can_be_played_or_a_mistake_with_its_place(text):
    check(text)


def check(text):
    try:
        chart = read_chart(text)
    except ChartError as error:
        span = error.span
    else:
        span = 0, 0
        assert not chart or 0 <= chart.chorus_start < chart.last_exit <= chart.chorus_end <= len(chart.order)
        assert set(chart.order) == set(range(len(chart.bars)))
        assert all(bar.changes[0].start == 0 for bar in chart.bars)
        assert [*map(len, keys_of(chart))] == [len(chart.bars[place].changes) for place in chart.order]
        assert (last_chord(chart) is None) or any(any(bar) for bar in keys_of(chart))
    assert 0 <= span[0] <= span[1] <= len(text)
