"""The band follows a soloist through changes of key, and over a chart."""

import pytest

from scaletor_live.hearing.memory import Memory
from scaletor_live.library.take.take import Take
from scaletor_live.music.cues import Key
from scaletor_live.session.takes.afresh import Afresh
from scaletor_live.theory.catalogue import name_of
from scaletor_live.theory.notes import pitch_class, read_note
from tests.support import begun, do, notes, play, record, replay

SILENT = "running=false", "chart=", *(f"{voice}.level=0" for voice in ("field", "arp", "pad", "bass"))
IN_C = "C D E G C B A G  F A C A G F E D  G B D F E D C B  "
IN_D_FLAT = "Eb Gb Bb Db Bb Gb F Eb  Ab C Eb Gb F Eb Db C  Db F Ab C Ab F Eb Db  "
CLOSE = "C E G E C C C C  " * 2
MAJOR = 0, 2, 4, 5, 7, 9, 11
MODES = {"Ionian", "Dorian", "Phrygian", "Lydian", "Mixolydian", "Aeolian", "Locrian"}


def line(names, up=0):
    return [(pitch_class(read_note(name)) + up) % 12 for name in names.split()]


def major(tonic):
    return {(tonic + note) % 12 for note in MAJOR}


def classes(tonality):
    return {round(tonality.pitch(note)) % 12 for note in tonality.scale.notes}


def solo(session, eighths):
    """The band's scale at the end of each note."""
    followed = []
    for note in eighths:
        for _ in range(2):
            session.hear([note])
            play(session, 0.25)
        followed.append(session.instrument.tonality)
    return followed


def remembered(eighths, seconds=0.3):
    memory = Memory()
    for note in eighths:
        for _ in range(round(seconds * 10)):
            memory.add([note], 0.1, 6)
    return memory


@pytest.mark.parametrize("seconds", [0.2, 0.4])
@pytest.mark.parametrize("up", [1, 3, 4, 6, 8, 9, 11])
def test_one_keys_notes_are_never_mixed_with_the_next_ones(up, seconds):
    there = line(IN_C) + line(IN_C, up)
    assert remembered(there, seconds).notes == major(up)
    assert remembered(there + line(IN_C)[:16], seconds).notes == major(0)


def test_passing_notes_displace_none_of_the_keys():
    bebop = line(IN_C + "E D# E G F# G C B  A Ab G F E D C# D  G A B D F D# E G  C B Bb A G E C C")
    for end in range(24, len(bebop), 3):
        assert remembered(bebop[:end]).notes == major(0)


@pytest.mark.parametrize(("up", "tempo"), [(0, 84), (3, 132)])
def test_it_follows_in_common_scales_and_is_back_within_two_bars(up, tempo):
    session = begun("listening-in", *SILENT, f"tempo={tempo}")
    followed = solo(session, line(IN_C) + line(IN_D_FLAT, up) + line(IN_C + CLOSE))
    assert {name_of(each.scale) for each in followed} <= MODES
    assert classes(followed[47]) == major(1 + up)
    assert all(classes(each) == major(0) for each in followed[64:]) and followed[-1].title == "C Ionian"


@pytest.mark.parametrize(
    ("bars", "title"),
    [
        ("A B C E A G# A E  D F A F E D C B  ", "A Harmonic Minor"),
        ("C Eb F F# G Bb G C  C Bb G F Eb C Eb C  ", "C Blues"),
        ("C Db Eb F# G Ab B C  C B Ab G F# G C C  ", "C Todi"),
    ],
)
def test_a_player_who_keeps_to_another_scale_gets_that_scale(bars, title):
    assert solo(begun("listening-in", *SILENT), line(bars * 3))[-1].title == title


@pytest.mark.parametrize(
    ("steps", "title"),
    [
        (("listen.among=favourites", "favourites=dorian; harmonic minor"), "E♭ Dorian"),
        (("listen.among=favourites", "favourites=lydian; altered", "advance.rule=random"), "F♯ Lydian"),
        (("listen.among=modes", "listen.tonic=false"), "C Locrian"),
    ],
)
def test_the_choice_can_be_limited_to_a_few_scales(steps, title):
    session = begun("listening-in", *SILENT, *steps)
    followed = solo(session, line(IN_D_FLAT * 2))
    allowed = {name_of(scale) for scale in session.favourites} or MODES
    assert {name_of(each.scale) for each in followed[12:]} <= allowed
    assert title in {each.title for each in followed[24:]}


def test_what_was_heard_outlasts_a_change_to_the_rig():
    solo(session := begun("listening-in", *SILENT), line("C E G E C"))
    do(session, "favourite")
    solo(session, line("C"))
    assert session.values["heard.notes"] == {0, 4, 7}


@pytest.mark.parametrize(
    ("chart", "played", "steps", "title"),
    [
        ("G7", "G A B C# D E F C# ", (), "G Lydian Dominant"),
        ("G7", "G Ab B C D Eb F Ab ", (), "G Phrygian Dominant"),
        ("Dm7", "D E F G A Bb C Bb ", (), "D Aeolian"),
        ("Dm7", "D E F G A Bb C Bb ", ("listen.among=favourites", "favourites=phrygian"), "D Phrygian"),
        ("Dm7", "D E F G A Bb C Bb ", ("track.heard.on=false",), "D Dorian"),
        ("Cmaj7", "Db Eb F Gb Ab Bb Db Ab ", (), "C Ionian"),
    ],
)
def test_over_a_chart_it_chooses_among_the_scales_that_hold_the_chord(chart, played, steps, title):
    followed = solo(begun("listening-in", *SILENT, f"chart={chart}", *steps), line(played * 2))
    assert followed[-1].title == title and {str(each.chord) for each in followed} == {chart}


def test_the_last_keys_notes_have_no_say_when_the_chart_moves_on():
    session = begun("listening-in", *SILENT, "chart=Dm7 | G7 | Ebm7 | Ab7")
    assert solo(session, line("C D E G A G E D " * 2 + "Eb"))[-1].title == "E♭ Dorian"


@pytest.mark.parametrize("preset", ["sea-glass-bossa", "porch-blues", "listening-in"])
def test_over_altered_chords_the_usual_scales_outweigh_mild_faders_but_not_a_firm_one(preset):
    def scales(*steps):
        session = begun(preset, *SILENT, "sections=", "beats_per_bar=4", "chart=A7b9 Fdim7 C7#9 D7", *steps)
        return [(play(session, 1), session.instrument.tonality.scale)[1] for _ in range(4)]

    flat_nine, diminished, sharp_nine, _ = map(name_of, scales())
    assert flat_nine in ("Phrygian Dominant", "Half-Whole Diminished")
    assert (diminished, sharp_nine) == ("Diminished", "Half-Whole Diminished")
    assert all(scale.steps.count(1) <= 2 for scale in scales("track.interval1.volume=4"))


@pytest.mark.parametrize("chart", ["", "Ebm7 | Ab7"])
def test_its_take_plays_the_same_where_the_favourites_differ(chart, tmp_path):
    melody = line(IN_D_FLAT)
    script = {place / 2: [Key(60 + note, 90)] for place, note in enumerate(melody)}
    script |= {place / 2 + 0.25: [Key(60 + note, 0)] for place, note in enumerate(melody)}
    session = begun("listening-in", f"chart={chart}", "listen.among=favourites", "favourites=phrygian")
    folder, heard = record(session, tmp_path / "take", script, 12)
    for again in replay(folder), Afresh(Take(folder)):
        played = notes(play(again, 12))
        assert sorted((n.tick, n.pitch) for n in played) == sorted((n.tick, n.pitch) for n in notes(heard))
