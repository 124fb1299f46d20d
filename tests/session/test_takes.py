import shutil

import mido
import pytest

from scaletor_live.errors import UserError
from scaletor_live.library.take.take import Take
from scaletor_live.music.cues import Key
from scaletor_live.music.events import TICKS, Click
from scaletor_live.music.voices import Arp
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.takes.afresh import Afresh
from scaletor_live.session.takes.replay import Replay
from tests.support import begun, do, left_on, midi_notes, notes, play, record, replay


@pytest.fixture
def take(tmp_path, home):
    """Begun in mid-performance, under load, with files that are gone by the time that it is played."""
    (tmp_path / "symbols.txt").write_text("abacabadabacabaeabacabad")
    session = begun("blue-hour", "save=Mine", "recall=first-light", "tempo=88", "beta=1", "recall.beats=2")
    play(session, 6.3)
    session.instrument.budget = lambda field, done, wanted: (
        (wanted // 2 if session.instrument.transport.tick % 7 else wanted) - done
    )
    script = {
        1: ["beta=0.3", Key(61, 99, 12)],
        2: ["freeze=5", Key(61, 0, 12), "tempo=131"],
        4: ["recall=mine"],
        9: [f"first_symbol_rule={tmp_path / 'symbols.txt'}"],
        12: ["undo", "beats_per_bar=3"],
    }
    folder, _ = record(session, tmp_path / "take", script, 18)
    shutil.rmtree(home)
    (tmp_path / "symbols.txt").unlink()
    return folder


@pytest.mark.parametrize("freely", [False, True])
def test_a_take_renders_note_for_note_from_its_notes_and_from_its_steps(take, freely, tmp_path):
    render((Afresh if freely else Replay)(Take(take)), Outputs(midi=tmp_path / "again.mid"), None)
    assert len(midi_notes(take / "notes.mid")) > 60
    assert midi_notes(tmp_path / "again.mid") == midi_notes(take / "notes.mid")


def test_a_take_plays_as_it_was_even_if_the_voices_would_now_choose_otherwise(take, tmp_path, monkeypatch):
    monkeypatch.setattr(Arp, "play", lambda self, view: view.sounding.start("arp", 30, 1, 1))
    render(replay(take), Outputs(midi=tmp_path / "again.mid"), None)
    assert midi_notes(tmp_path / "again.mid") == midi_notes(take / "notes.mid")


def test_the_midi_file_has_tempo_named_tracks_and_markers(take):
    tracks = mido.MidiFile(take / "notes.mid").tracks
    assert [track.name for track in tracks] == [
        "First light",
        "Field",
        "Arp",
        "Pad",
        "Pulse",
        "Keys",
        "Bass",
        "Drums",
    ]
    assert [round(mido.tempo2bpm(m.tempo)) for m in tracks[0] if m.type == "set_tempo"] == [88, 131, 88]
    assert "Bb Dorian" in [message.text for message in tracks[0] if message.type == "marker"]


def test_a_passage_loops_slowly_after_a_count_in(take):
    session = replay(take, from_bar=4, to_bar=4, loop=True, pace=0.5, count_in=1)
    events = play(session, 16)
    assert [click.seconds for click in events if isinstance(click, Click)] == pytest.approx(
        [k * 120 / 88 for k in range(4)]
    )
    rounds = [
        [(n.tick - 4 * k * TICKS, n.pitch) for n in notes(events, "arp") if n.tick // (4 * TICKS) == k]
        for k in range(4)
    ]
    assert not rounds[0]
    assert rounds[1] == rounds[2] == rounds[3] != []
    do(session, "playing=false")
    assert not left_on(events + play(session, 1))


def test_a_take_that_was_cut_short_opens_and_a_damaged_or_newer_one_is_refused(take):
    journal = take / "take.jsonl"
    text = journal.read_text()
    journal.write_text(text[:-300])
    assert replay(take).length > 16 * TICKS
    journal.write_text('"on":[['.join(text.rsplit('"on":[', 1)))
    with pytest.raises(UserError, match=r"take.jsonl: line \d+: it is damaged"):
        list(Take(take).lines())
    journal.write_text(text.replace('"version":3', '"version":9'))
    with pytest.raises(UserError, match="newer"):
        Take(take)


def test_a_take_never_overwrites_another(take):
    before = (take / "take.jsonl").read_text()
    beside, inside = (record(begun(), folder, {}, 1)[0] for folder in (take, take.parent))
    assert (beside.name, inside.parent) == ("take-2", take.parent)
    assert (take / "take.jsonl").read_text() == before


def test_a_bar_that_was_not_played_is_refused(take):
    with pytest.raises(UserError, match="no bar 1; use 2 to 7"):
        replay(take, from_bar=1)
