"""Pieces begin, keep what is theirs, come home and end."""

import pytest

from scaletor_live.library.preset import presets
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.music.events import TICKS, ChordChange, Click, Meter, ScaleChange
from scaletor_live.theory.catalogue import has_common_name
from tests.support import begun, do, notes, opened, play, read, save_state

QUIET = "running=false", "field.level=0", "arp.level=0"


def listed(tmp_path, *entries):
    begun(None, *QUIET, "save=One", "harmony.beats=8", "advance.rule=next", "advance.beats=12", "save=Two")
    (tmp_path / "set.toml").write_text(
        "".join(f'[[entry]]\npreset = "{name}"\n{rest}\n' for name, rest in entries)
    )
    set_list = load_set_list(str(tmp_path / "set.toml"))
    return opened(set_list=set_list, entry=0, preset=set_list.entries[0].preset)[0]


def riff(session):
    """Of the next whole phrase."""
    start = session.instrument.transport.tick
    return [(note.tick - start, note.pitch) for note in notes(play(session, 8), "field")]


def test_a_piece_that_comes_in_mid_bar_locks_a_whole_phrase():
    play(session := begun(None, "field.repeat=1", "save=Locks"), 7)
    do(session, "recall=Locks")
    play(session, 1)
    assert riff(session)[0][0] < 2 * TICKS and riff(session) == riff(session)


def changes(session, beats):
    return [event.tonality for event in play(session, beats) if isinstance(event, ScaleChange)]


@pytest.mark.parametrize("rule", ["random", "nearest", "next"])
def test_a_piece_comes_home_to_its_scale_and_key_and_prefers_common_names(rule):
    steps = (
        f"advance.rule={rule}",
        "advance.beats=4",
        "advance.home=4",
        "advance.named=true",
        "advance.modulate=0.5",
    )
    session, away = begun(None, *QUIET, "selected=F# dorian", *steps), [0]
    for _ in range(13):
        play(session, 4)
        tonality = session.status.tonality
        away.append(0 if tonality.title == "F♯ Dorian" else away[-1] + 1)
        assert has_common_name(tonality.scale) or rule == "next"
    assert 2 <= max(away) <= 4


@pytest.mark.parametrize("step", ["selected=Dm7b5", "selected=1 1 10", "next_mode"])
def test_a_scale_chosen_by_hand_stays_until_a_fader_moves(step):
    session = begun(
        None, "track.notes.on=true", "track.notes.hold=4,7", "advance.follow=true", "running=false", step
    )
    if step == "next_mode":
        do(session, "selected=1 1 10", step)
    assert len(changes(session, 12)) == 1
    do(session, "track.notes.volume=3")
    assert changes(session, 12)


def test_the_last_entry_counts_down_and_ends(tmp_path):
    session, left = listed(tmp_path, ("One", "bars = 1"), ("One", "bars = 3")), []
    for _ in range(4):
        play(session, 2), left.append(session.status.bars_left), play(session, 2)
    play(session, 4.1)
    assert (left, session.status.playing, session.status.entry) == ([0, 2, 1, 0], False, 1)


@pytest.mark.parametrize(
    ("first", "steps"), [("bars = 2\nend = true", []), ("", ["end"]), ("bars = 9", ["end"])]
)
def test_an_ending_cues_the_next_entry_which_waits_for_play(tmp_path, first, steps):
    session = listed(tmp_path, ("One", first), ("Two", "bars = 5"), ("One", ""))
    do(session, *steps)
    play(session, 24)
    status = session.status
    assert (status.name, status.playing, status.bar, status.bars_left + 1) == ("Two", False, 1, 5)
    do(session, "playing=true")
    play(session, 19.9)
    assert session.status.entry == 1
    play(session, 0.2)
    assert session.status.entry == 2


def test_an_entry_that_is_counted_in_lasts_its_bars_and_no_more(tmp_path):
    session = listed(tmp_path, ("One", "bars = 2"), ("Two", ""))
    do(session, "playing=false", "rewind", "count=1")
    play(session, 4 + 7.9)
    assert session.status.name == "One"
    play(session, 0.2)
    assert session.status.name == "Two"


def test_a_loop_holds_an_entrys_count_of_bars(tmp_path):
    session = listed(tmp_path, ("One", "bars = 2"), ("Two", ""))
    do(session, "loop.to_bar=1", "loop.on=true")
    play(session, 13)
    assert (session.status.name, session.status.bars_left, session.status.beats_to_due) == ("One", None, None)


@pytest.mark.parametrize("by_hand_at", [None, 5.5])
def test_chords_and_scales_count_from_the_pieces_start(tmp_path, by_hand_at):
    session = listed(tmp_path, ("One", "bars = 5"), ("Two", ""))
    play(session, by_hand_at or 20)
    if by_hand_at:
        do(session, "next_preset")
        play(session, 2.5)
    start, events = session.instrument.transport.tick, play(session, 25)
    beats = {(event.tick - start) / TICKS for event in events if isinstance(event, ChordChange)} - {0}
    assert {12, 24} < beats <= {8, 12, 16, 24}


@pytest.mark.parametrize("glides", [False, True])
def test_the_tempo_can_glide_in_a_morph(glides):
    session = begun(
        None, *QUIET, "tempo=124", "save=Fast", "tempo=60", "recall.beats=8", f"recall.glide={glides}"
    )
    do(session, "recall=Fast")
    tempi = [event.tempo for event in play(session, 4) if isinstance(event, Meter)]
    assert session.instrument.scene.values["tempo"] == 124
    tempi += [event.tempo for event in play(session, 5) if isinstance(event, Meter)]
    assert tempi == (pytest.approx(range(60, 125)) if glides else [124])


@pytest.mark.parametrize(("stopped_at", "clicks"), [(0, [1, 0, 0] * 2), (1, [1, 0, 0, 1, 0, 0, 1])])
def test_play_counts_in_and_stop_cancels_that(stopped_at, clicks):
    play(session := begun(None, "beats_per_bar=3", "count_in=2"), stopped_at)
    do(session, "stop", "playing=true")
    play(session, 2)
    assert (session.status.counting_in, session.status.playing, read(session, "playing")) == (
        True,
        False,
        True,
    )
    do(session, "stop")
    assert not notes(play(session, 8)) and read(session, "beat") == stopped_at
    do(session, "playing=true")
    start, events = session.instrument.transport.tick, play(session, 9)
    assert [event.downbeat for event in events if isinstance(event, Click)] == clicks
    assert notes(events)[0].tick == start + len(clicks) * TICKS


@pytest.mark.parametrize("was_playing", [False, True])
def test_an_instrument_starts_as_it_was_when_it_quit(was_playing):
    session, _ = opened()
    do(session, f"playing={was_playing}")
    save_state(session, ended=True)
    assert opened(resume=True, is_bare=True)[0].status.playing == was_playing
    assert opened(preset=presets.load("blue-hour"))[0].status.playing


@pytest.mark.parametrize("seed", [1, 2])
def test_a_locked_phrase_is_saved_and_no_other_piece_inherits_it(seed):
    session = begun(None, "track.balance.on=true", "save=Plain", "field.repeat=1", "save=Unplayed", seed=seed)
    own = riff(session)
    do(session, "save=Riff", "recall=Plain")
    other = riff(session)
    do(session, "recall=Riff")
    assert riff(session) == riff(session) == own == riff(begun("Riff", seed=9)) != other
    do(session, "recall=Unplayed")
    assert riff(session) != own


def test_a_locked_loop_of_scales_is_saved():
    session = begun(
        None, *QUIET, "advance.rule=random", "advance.beats=1", "advance.memory=3", "advance.repeat=1"
    )
    loop = set(changes(session, 6)[-3:])
    do(session, "save=Loop")
    assert set(changes(begun("Loop", seed=5), 9)) == loop and len(loop) == 3


def test_a_chart_typed_after_a_stop_in_mid_bar_is_counted_in_to_its_first_bar():
    session = begun(None)
    play(session, 2.5)
    do(session, "stop", "chart=C | F | G | C", "count")
    play(session, 8.1)
    assert session.status.form.bar == 2 and session.status.beat < 0.2
