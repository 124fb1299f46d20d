"""A chart: its chords, the scales that the field chooses over them, and its form."""

from itertools import pairwise

import mido
import pytest

from scaletor_live.ensemble.parts.transcript import transcript_of
from scaletor_live.errors import UserError
from scaletor_live.library.preset import presets
from scaletor_live.library.take.take import Take
from scaletor_live.music.events import TICKS, BarLine, Meter
from scaletor_live.music.instrument import Instrument
from scaletor_live.session.session import Session
from scaletor_live.session.takes.afresh import Afresh
from scaletor_live.theory.chord_reading import read_chord
from tests.support import begun, do, left_on, notes, play, read, record, replay, restarted

BAND = "running=false", "field.level=0", "arp.level=0", "pad.level=1", "bass.level=1"
TUNE = "[Intro] | G7 | [A] |: C | Am7 :| [B] | Dm7 | G7 |"


def band(chart, *steps, preset=None):
    return begun(preset, *BAND * (preset is None), f"chart={chart}", *steps)


def bars(session, count, shown=lambda status: status.form.bar):
    """What each of the next bars shows on its first beat."""
    seen = []
    for _ in range(count):
        session.tick()
        seen.append(shown(session.status))
        while session.instrument.transport.in_bar and session.status.playing:
            session.tick()
    return seen


def symbol(status):
    return str(status.tonality.symbol())


def scales(session, count):
    return bars(session, count, lambda status: status.tonality.title)


@pytest.mark.parametrize("preset", [None, "first-light"])
@pytest.mark.parametrize(
    ("chart", "expected"),
    [
        ("Dm7 | G7 | Cmaj7", ["D Dorian", "G Mixolydian", "C Ionian"]),
        ("Ebmaj7 | Cm7 | Abmaj7 | Bb7", ["E♭ Ionian", "C Aeolian", "A♭ Lydian", "B♭ Mixolydian"]),
        ('"E phrygian" | Fm7', ["E Phrygian", "F Dorian"]),
    ],
)
def test_a_plain_mix_gives_the_scales_of_the_key(chart, expected, preset):
    assert scales(band(chart, preset=preset), len(expected)) == expected


@pytest.mark.parametrize(
    ("steps", "holds"),
    [
        (("track.interval1.on=true",), lambda scale: 1 not in scale.steps),
        (("track.notes.on=true", "track.notes.hold=1,3,8"), lambda scale: {1, 3, 8} <= {*scale.notes}),
        (
            ("track.bell.on=true", "track.bell.eq_all=-1", "track.bell.eq.5=1"),
            lambda scale: scale.length == 5,
        ),
    ],
)
def test_the_faders_choose_among_the_scales_that_hold_the_chord(steps, holds):
    for tonality in bars(band("G7 | C9 | D7", *steps), 3, lambda status: status.tonality)[::2]:
        assert holds(tonality.scale) and {0, 4, 7, 10} <= {*tonality.scale.notes}


def test_the_next_scale_is_announced_and_stands_while_a_fader_moves():
    play(session := band("Dm7 | G7 | G7"), 1)
    status = session.status
    assert (status.coming.title, status.beats_to_next, str(status.next_chord[0].symbol())) == (
        "G Mixolydian",
        3,
        "G7",
    )
    do(session, "track.interval1.on=true")
    play(session, 3)
    first, second = scales(session, 2)
    assert first == "G Mixolydian" != second


@pytest.mark.parametrize(
    "steps",
    [
        (),
        ("running=true", "beta=0", "field.level=1"),
        ("chart.transpose=3",),
        ("pad.rhythm=push", "bass.pattern=walk"),
        ("bass.pattern=tresillo", "selected=1 1 10"),
    ],
)
def test_bass_and_pad_play_the_written_chords_however_hot_it_is(steps):
    session = band("Cm7/Bb F7 | N.C. | G7b9 . . Ab | C/D |", *steps)
    events, shift = play(session, 16), read(session, "chart.transpose")
    changes = [
        (0, 10, {0, 3, 7, 10}),
        (2, 5, {5, 9, 0, 3}),
        (4, None, set()),
        (8, 7, {7, 11, 2, 5, 8}),
        (11, 8, {8, 0, 3}),
        (12, 2, {0, 4, 7}),
        (16, None, None),
    ]
    for (start, bass, chord), (end, *_) in pairwise(changes):
        played = [note for note in notes(events) if start * TICKS <= note.tick < end * TICKS]
        assert [
            (note.pitch - shift) % 12
            for note in played
            if note.voice == "bass" and note.tick == start * TICKS
        ] == [bass][: bass is not None]
        pad = {(note.pitch - shift) % 12 for note in played if note.voice == "pad"}
        assert pad <= chord and bool(pad) == bool(chord)
    assert not {voice for voice, _ in left_on([e for e in events if e.tick < 6 * TICKS])} & {"pad", "bass"}


@pytest.mark.parametrize("divisions", [7, 19, 24])
def test_a_chart_plays_in_any_tuning(divisions):
    events = play(band("Dm7 | G7", f"divisions={divisions}"), 8)
    assert [note.pitch % 12 for note in notes(events, "bass")] == [2, 7]


def test_it_goes_round_for_its_choruses_lands_on_the_tonic_rings_and_stops():
    session = band(TUNE, "chart.choruses=2")
    chorus = ["C", "Am7", "C", "Am7", "Dm7", "G7"]
    assert bars(session, 13, symbol) == ["G7", *chorus, *chorus]
    events = play(session, 8)
    assert {note.tick for note in notes(events)} == {52 * TICKS}
    assert {note.pitch % 12 for note in notes(events)} == {0, 4, 7}
    assert not session.instrument.sounding.notes
    assert (read(session, "playing", "beat"), symbol(session.status)) == ([False, 0], "G7")


@pytest.mark.parametrize(
    ("chart", "steps", "last_bar"),
    [
        (TUNE, ["end"], 7),
        (TUNE, ["end", "end"], 2),
        (TUNE, ["end=bar"], 2),
        ("", ["end"], 4),
        ("[A] 3 bars [B] 9 bars", ["end"], 3),
        (TUNE, ["loop.to_bar=2", "loop.on=true", "end"], 7),
    ],
)
def test_end_finishes_the_chorus_or_the_phrase(chart, steps, last_bar):
    heard = play(session := band(chart, "field.level=1", "arp.level=1", "pulse.level=1"), 5)
    do(session, *steps)
    assert (session.status.form.is_ending, session.status.form.bars_to_end) == (True, last_bar - 2)
    heard += play(session, 32)
    assert max(note.tick for note in notes(heard)) == last_bar * 4 * TICKS
    assert not left_on(heard) and not session.status.playing


def test_metres_change_with_the_chart_and_leave_the_pieces_own_alone():
    session = band("(pickup) 1/4 G7 | C | 3/4 F | 6/8 G7 |")
    events = play(session, 20)
    assert [e.tick // TICKS for e in events if isinstance(e, BarLine)] == [0, 1, 5, 8, 14, 18]
    assert [(e.tick // TICKS, e.beats_per_bar, e.beat_unit) for e in events if isinstance(e, Meter)][:5] == [
        (0, 1, 4),
        (1, 4, 4),
        (5, 3, 4),
        (8, 6, 8),
        (14, 4, 4),
    ]
    assert read(session, "beats_per_bar") == 4


@pytest.mark.parametrize("chart", [TUNE, "(pickup) 1/4 G7 | C | 3/4 F | 6/8 G7 |", ""])
@pytest.mark.parametrize(("played", "beat"), [(0, 22.5), (30, 9), (9, 9.5)])
def test_going_to_a_beat_is_as_playing_up_to_it(chart, played, beat):
    moved, steady = band(chart, "pad.level=0"), band(chart, "pad.level=0")
    play(moved, played), do(moved, f"locate={beat}"), play(steady, beat)
    for _ in range(3):
        play(moved, 2), play(steady, 2)
        places = [(s.bar, s.beat, s.form, symbol(s)) for s in (moved.status, steady.status)]
        assert places[0] == places[1]


@pytest.mark.parametrize(
    ("chart", "loop", "expected"),
    [
        (TUNE, (3, 4), [3, 4, 3, 4, 3]),
        (TUNE, (2, 4), [2, 3, 2, 3, 4, 2]),
        (TUNE, (5, 0), [5, 5]),
        ("", (2, 3), [2, 3, 2, 3]),
    ],
)
def test_a_loop_goes_round_while_the_transport_goes_on(chart, loop, expected):
    play(session := band(chart), 1)
    do(session, f"loop.from_bar={loop[0]}", f"loop.to_bar={loop[1]}", "loop.on=true")
    play(session, 3)
    assert bars(session, len(expected)) == expected
    assert session.status.bar == 2 + len(expected)


def test_a_jump_or_a_section_waits_for_the_bar_or_the_phrase_unless_the_band_is_stopped():
    play(session := band("[A] C | C | C | C | C | C | [B] F | G"), 1)
    do(session, "section=b")
    assert (session.status.form.section, session.status.form.coming_section) == ("A", "B")
    play(session, 3)
    assert bars(session, 3) == [7, 8, 1]
    do(session, "section.quantize=phrase", "section=2")
    assert bars(session, 4) == [2, 3, 4, 7]
    do(session, "playing=false", "jump=5")
    assert session.status.form.bar == 5
    for step, remedy in ("jump=9", "1 to 8"), ("section=Z", "use A, B"):
        with pytest.raises(UserError, match=remedy):
            do(session, step)


def test_a_mistake_names_its_bar_and_the_old_chart_plays_on_and_an_edit_keeps_the_place():
    play(session := band("C | F | G7 | C"), 5)
    with pytest.raises(UserError, match="bar 3"):
        do(session, "chart=C | F | Qm7 | C")
    do(session, "chart=|: C :| Fm | G7b9 | C")
    play(session, 3)
    assert bars(session, 2, symbol) == ["G7b9", "C"]


@pytest.mark.parametrize(
    "text",
    [
        'chart = "Dm7 | G7"\nchart.choruses = 2',
        'chart = "Dm7 | G7"\n"chart.choruses" = 2',
        '[chart]\nchoruses = 2\ntext = """\nDm7\nG7\n"""',
    ],
)
def test_a_presets_chart_is_read_as_people_write_it_and_is_saved_whole(text, tmp_path):
    (tmp_path / "tune.toml").write_text(text)
    session = Session(Instrument(1))
    session.begin(presets.load("tune.toml", tmp_path))
    play(session, 5)
    do(session, "save=Mine")
    again = begun("Mine")
    assert read(again, "chart", "chart.choruses") == read(session, "chart", "chart.choruses")
    assert bars(again, 4, symbol) == ["Dm7", "G7"] * 2


@pytest.mark.parametrize("chord", ["G7b9", "C/E", "Fm6"])
def test_a_chord_that_is_typed_is_shown_and_played_as_typed(chord):
    session = begun(None, *BAND, f"selected={chord}")
    played, written = {note.pitch % 12 for note in notes(play(session, 1))}, read_chord(chord)
    assert symbol(session.status) == chord == symbol(restarted(session)[0].status)
    assert played == {(written.root_class + note) % 12 for note in written.quality.notes}


def test_a_take_of_a_tune_plays_and_prints_it_from_its_count_in_to_its_end(tmp_path):
    session = band("[A] C | 3/4 G7b9/B |", "playing=false", "count_in=1", "sections=a: arp.level=1")
    folder, heard = record(session, tmp_path / "take", {1: ["playing=true"], 13: ["end"]}, 28)
    for again in replay(folder), Afresh(Take(folder)):
        assert [(n.tick, n.pitch) for n in notes(play(again, 28))] == [
            (n.tick, n.pitch) for n in notes(heard)
        ]
    markers = [message.text for message in mido.MidiFile(folder / "notes.mid") if message.type == "marker"]
    assert markers.count("A") == 2 and any(text.startswith("G7b9/B") for text in markers)
    assert [bar.beats for bar in transcript_of(Take(folder)).bars][:4] == [4, 3, 4, 3]
