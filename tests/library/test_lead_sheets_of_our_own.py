"""Our own MusicXML comes back in as the same chart."""

from itertools import groupby
from random import Random

import pytest
from lxml import etree

from scaletor_live.controls.declared.form import CHART, CHART_CHORUSES
from scaletor_live.controls.declared.time import BEAT_UNIT, BEATS_PER_BAR, TEMPO
from scaletor_live.ensemble.parts.lead_sheet import as_musicxml
from scaletor_live.ensemble.parts.player import Player
from scaletor_live.ensemble.parts.tune import has_changes, tune_of
from scaletor_live.library import folders
from scaletor_live.library.preset import presets
from scaletor_live.theory.chart import Chart
from scaletor_live.theory.notes import TONICS
from scaletor_live.theory.tonality import PARTS
from tests.parts import written
from tests.support import outside_data

SUFFIXES = [
    "",
    "m",
    "7",
    "maj7",
    "-7",
    "m7b5",
    "ø",
    "dim7",
    "o",
    "aug",
    "6",
    "m6",
    "6/9",
    "69",
    "9",
    "m11",
    "13",
    "maj9",
    "7b9",
    "7#9",
    "7(b9,#11)",
    "7alt",
    "7sus4",
    "9sus4",
    "13sus",
    "sus2",
    "5",
    "add9",
    "m(maj7)",
    "m(maj9)",
    "maj7#11",
    "7#5",
    "7b5",
    "7b13",
    "^7",
    "7no3",
    "dim7(maj7)",
    "m(add9)",
    "7sus4b9",
]
FORMS = (
    "[A] _ | _ | [B] _ | _ | _",
    "[A] |: _ | _ :| [B] _ | _ :|x3 _",
    "[Intro] _ | [A] _ | _ :| _ | [Outro] _",
    "|: _ |1. _ | _ :|2. _ | _ | [B] _",
    "[Intro] _ | [A] _ |1.,2. _ :|3. _",
    "|: _ |1. _ :|2. _ :|3. _ | _",
    "|: _ |: _ :| _ :|",
    "_ | Segno _ | _ To Coda | _ D.S. al Coda | Coda _ | _",
    "[Intro] _ | [A] _ | _ Fine | [B] _ D.C. al Fine",
    "[A] |: _ |1. _ :|2. _ To Coda | [B] _ D.C. al Coda | [Coda] _",
    "[Head] _ To Coda | _ | Coda _",
    "(pickup) G7 | [A] _ | _ :|",
    "[Intro] 4 bars [A] _ | 3 bars | _ :| [Solos] |: 8 bars :|x4",
)


def a_chart(random):
    def chord():
        bass = random.choice(["", "", "", f"/{random.choice(TONICS)}"])
        usual = random.choice(TONICS) + random.choice(SUFFIXES) + bass
        return random.choice([usual] * 9 + ["N.C.", f'"{random.choice(TONICS)} dorian"'])

    def bar():
        metre = random.choice([""] * 9 + ["3/4 ", "4/4 ", "6/8 ", "7/8 ", "2/2 "])
        shares = random.choice(["_", "_", "_", "_ _", "_ . . _", "_ _ _", ". _", "_ _ _ _", "_ _ _ _ _"])
        return metre + "".join(chord() if sign == "_" else sign for sign in shares)

    return "".join(bar() if sign == "_" else sign for sign in random.choice(FORMS))


def there_and_back(preset, part, folder):
    player = Player.of(part)
    (path := folder / "part.musicxml").write_text(
        as_musicxml(preset.name, [tune_of(preset, player)], player), encoding="utf-8"
    )
    return presets.load_file(path)


def as_played(preset):
    def sound(change):
        _, chord, scale = change
        return (chord and (chord.classes, chord.root_class, chord.bass_class)), scale and (
            scale.root,
            scale.scale,
        )

    chart, own = preset.values[CHART.address], (preset.get(BEATS_PER_BAR, 4), preset.get(BEAT_UNIT, 4))
    bars = [
        (
            bar.number,
            bar.mark,
            (bar.metre or own)[: 1 + bool(bar.number)],  # a pickup has the beat of the bar that follows
            bar.endings,
            bar.repeat_end,
            [(next(run).start, heard) for heard, run in groupby(bar.changes, sound)],
        )
        for bar in chart.bars
    ]
    form = chart.order, chart.chorus_start, chart.chorus_end, chart.last_exit
    return preset.name, preset.get(TEMPO, 96), preset.get(CHART_CHORUSES, 0), bars, form


@pytest.mark.parametrize("batch", range(4))
def test_any_chart_comes_back_the_same(batch, tmp_path):
    for seed in range(batch * 25, batch * 25 + 25):
        random = Random(seed)
        table = {"chart": a_chart(random), "tempo": random.choice([72, 133.5]), "chart.choruses": seed % 3}
        table |= {"beats_per_bar": random.choice([3, 4, 5]), "beat_unit": random.choice([4, 4, 8, 2])}
        preset = presets.load_file(written(tmp_path / "tune.toml", **table))
        back = there_and_back(preset, random.choice([*PARTS]), tmp_path)
        assert as_played(back) == as_played(preset), table["chart"]
        assert not back.notices, table["chart"]


def test_the_factorys_charts_come_back_letter_for_letter(tmp_path):
    def chords(preset):
        return [str(change.chord) for bar in preset.get(CHART, Chart()).bars for change in bar.changes]

    charted = [
        each for each in map(presets.load_file, folders.factory().glob("*.toml")) if each.get(CHART, None)
    ]
    assert len(charted) > 10
    for preset in (each for each in charted if each.divisions == 12):
        assert chords(back := there_and_back(preset, "C", tmp_path)) == chords(preset)
        assert as_played(back) == as_played(preset)
        if has_changes(preset):
            assert as_played(there_and_back(preset, "Eb", tmp_path)) == as_played(preset)


def test_the_musicxml_of_a_chart_is_valid(tmp_path):
    schema = etree.XMLSchema(file=str(outside_data("musicxml/musicxml.xsd")))
    for seed in range(12):
        tune = written(tmp_path / "tune.toml", chart=a_chart(Random(seed)), style="funk", swing=0.5)
        there_and_back(presets.load_file(tune), "Eb", tmp_path)
        schema.assertValid(etree.parse(tmp_path / "part.musicxml"))
