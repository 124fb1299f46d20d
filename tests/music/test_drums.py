"""The drummer, and the feel that the band shares with it."""

import pytest

from scaletor_engine import Scale
from scaletor_live.library.take.take import Take
from scaletor_live.music.events import TICKS, NoteOff
from scaletor_live.music.notes.drums import Drum
from scaletor_live.music.rhythm.style import STYLES
from scaletor_live.music.rhythm.swing import straight, swung
from scaletor_live.session.takes.afresh import Afresh
from tests import drumming
from tests.drumming import ALONE, RHYTHM_PAGE, changes_a_stroke, drummed, hits
from tests.support import begun, do, left_on, notes, play, read, record, replay, restarted

BAND = *ALONE, "bass.level=0.7", "pad.level=0.7"


def beats_of(events, voice):
    return sorted({note.tick / TICKS for note in notes(events, voice)})


def test_cold_is_a_drummer_and_hot_is_a_scatter():
    cold, warm, hot = (drummed("funk", f"beta={beta}", bars=12) for beta in (5, 0.8, 0))
    assert min(drumming.kick_on_one(cold), drumming.backbeat(cold)) > 70
    assert min(drumming.ghost_notes(cold), drumming.hat_accent(cold)) > 15
    assert 0.7 > drumming.overlap(cold) > drumming.overlap(warm) > drumming.overlap(hot)
    assert drumming.overlap(hot) < drumming.overlap(cold) / 2
    assert len(warm) > 1.2 * len(cold)
    assert max(hit.beat % 0.25 for hit in cold) < 0.01 < 0.2 < max(hit.beat % 0.25 for hit in hot)


def test_each_drum_plays_an_on_rhythm():
    only = (
        "rhythm.selected=gahu",
        "rhythm.freeze_selected",
        "rhythm.selected=none",
        "rhythm.track.bell.eq_all=-1",
    )
    session = begun(None, *ALONE, "style=house", *only)
    played = hits(play(session, 4))
    assert session.instrument.rhythms.chain.on_scales() == [Scale.from_steps([3, 3, 4, 4, 2])]
    assert [4 * hit.beat for hit in played if hit.kind == "kick"] == [0, 3, 6, 10, 14]
    assert [4 * hit.beat for hit in played if hit.kind == "snare"] == [2, 4, 7, 10, 14]  # it enters on beat 2
    do(session, "rhythm.release_freeze")
    play(session, 2)
    assert not hits(play(session, 4))


@pytest.mark.parametrize("style", ["rock", "swing"])
def test_no_fader_of_the_rhythm_page_is_dead(style):
    steps = *ALONE, f"style={style}"
    assert [
        address for address, ends in RHYTHM_PAGE if not changes_a_stroke(None, steps, address, ends)
    ] == []


def test_a_fill_leads_into_each_section_and_a_crash_follows_it():
    played = drummed("rock", "chart=[A] 3 bars [B] 3 bars", "chart.choruses=1", bars=7)
    assert [hit.beat for hit in played if hit.kind == "crash"] == [12, 24]
    assert {int(hit.beat // 4) for hit in played if hit.kind == "tom"} >= {2, 5}


@pytest.mark.parametrize(("asked", "crash"), [(0.5, 4), (2.9, 4), (3.5, 8)])
def test_a_fill_can_be_asked_for(asked, crash):
    session = begun(None, *ALONE, "style=breakbeat")
    play(session, asked)
    do(session, "fill")
    assert session.status.groove.is_filling
    assert [hit.beat for hit in hits(play(session, 8)) if hit.kind == "crash"] == [crash]
    assert not session.status.groove.is_filling


def test_intensity_goes_from_a_whisper_to_full():
    played = [drummed("rock", f"drums.intensity={each}", bars=4) for each in (0, 0.6, 1)]
    assert len(played[0]) < len(played[1]) < len(played[2])
    loudest = [max(hit.velocity for hit in each) for each in played]
    assert loudest[0] < 50 < loudest[1] <= loudest[2]


def test_a_closed_hat_ends_an_open_one():
    events = play(begun(None, *ALONE, "style=house"), 2)
    opened = next(note for note in notes(events) if note.drum == Drum.OPEN_HAT)
    closed = next(note for note in notes(events) if note.drum == Drum.CLOSED_HAT and note.tick > opened.tick)
    assert next(e.tick for e in events if isinstance(e, NoteOff) and e.pitch == Drum.OPEN_HAT) == closed.tick


@pytest.mark.parametrize(
    ("unit", "places"), [("eighths", {0, 64, 128, 160}), ("sixteenths", {0, 64, 96, 160})]
)
def test_swing_moves_every_voice(unit, places):
    voices = "field", "arp", "pad", "pulse", "bass", "drums"
    rates = "arp.rate=4", "pulse.rate=4", "style=house", "bass.pattern=tresillo"
    session = begun(None, *(f"{voice}.level=1" for voice in voices), *rates, "swing=1", f"swing_unit={unit}")
    events = play(session, 8)
    for voice in voices:
        assert {0} < {note.tick % TICKS for note in notes(events, voice)} <= places, voice


def test_swing_leaves_triplets_alone_and_loses_no_note_as_it_moves():
    session = begun(None, "arp.rate=4", "field.rate=3", "arp.gate=1")
    events = []
    for step in range(40):
        do(session, f"swing={step * 7 % 11 / 10}")
        events += play(session, 0.25)
    assert len(notes(events, "arp")) == 40
    assert {note.tick % TICKS for note in notes(events, "field")} <= {0, 64, 128}
    assert all(straight(swung(tick, 192, 21), 192, 21) == pytest.approx(tick) for tick in range(400))


def test_the_styles_have_their_marks():
    assert [hit.beat for hit in drummed("house", bars=8) if hit.kind == "kick"] == list(range(32))
    assert 58 < drumming.swing_ratio(hit.beat for hit in drummed("swing", bars=4)) < 66
    assert {round(3 * hit.beat) % 3 for hit in drummed("twelve-eight", "swing=1", bars=3)} == {0, 2}
    events = play(begun(None, *BAND, "style=funk"), 12)
    kicks = {round(hit.beat * 4) / 4 for hit in hits(events) if hit.kind == "kick"}
    assert set(beats_of(events, "bass")) | {0} == kicks | {0}
    assert beats_of(events, "pad")[:3] == [0, 0.75, 1.5]
    assert beats_of(play(begun(None, *BAND, "style=swing"), 8), "bass") == list(range(8))


def test_a_hand_or_a_section_takes_bass_out_of_the_style():
    session = begun(None, *BAND, "style=swing", "bass.pattern=root")
    assert beats_of(play(session, 4), "bass") == [0]
    do(session, "style=swing", "sections=b: bass.pattern=root", "chart=[A] 1 bar [B] 1 bar")
    assert beats_of(play(session, 12), "bass") == [4, 5, 6, 7, 8, 12, 13, 14, 15]
    assert read(session, "bass.in_style")


@pytest.mark.parametrize("style", STYLES)
def test_a_style_goes_through_changes_of_metre(style):
    session = begun(
        None, *BAND, f"style={style}", "chart=3/4 C | 7/8 F | 5/4 G | 2/2 C | 12/8 F | 1/4 G | 11/4 C"
    )
    for beats in (3, 7, 5, 2, 12, 1, 11):
        events = play(session, beats)
        assert notes(events, "drums")
        assert notes(events, "bass")
        assert notes(events, "pad")


def test_a_take_a_restart_and_a_morph_keep_the_drummer(tmp_path):
    chart = "chart=[A] C | 7/8 F | [B] 3/4 G"
    session = begun(
        "first-light", *BAND, "style=funk", "swing=0.4", chart, "rhythm.track.scales.volume=2", "save=A"
    )
    do(session, "style=bossa", "rhythm.beta=0.6", "recall.beats=8", "recall=A")
    moves = {1: ["fill"], 5: ["rhythm.freeze"], 6: ["undo"], 7: ["beta=0.5"], 13: ["style=twelve-eight"]}
    folder, heard = record(session, tmp_path / "take", moves, 15)
    for played in (replay(folder), Afresh(Take(folder))):
        assert [*map(tuple, hits(play(played, 15)))] == [*map(tuple, hits(heard))]
    again, _ = restarted(session)
    later = play(session, 4)
    assert hits(play(again, 4)) == hits(later)
    do(session, "playing=false")
    assert not left_on(heard + later + play(session, 1))
