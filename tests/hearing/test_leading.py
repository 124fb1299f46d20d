import numpy as np
import soundfile

from scaletor_live.library.take.take import Take
from scaletor_live.music.cues import Key
from scaletor_live.music.moments.capture import CAPTURE
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.takes.afresh import Afresh
from scaletor_live.stage.instrument.storage.opening import last_state_of
from tests.chorales import RATE, hymn
from tests.support import begun, do, midi_notes, play, record

A_MAJOR = {9, 11, 1, 2, 4, 6, 8}


def classes(session):
    tonality = session.status.tonality
    return {round(tonality.pitch(note)) % 12 for note in tonality.scale.notes}


def test_a_render_accompanies_a_recording_in_its_key_for_as_long_as_it_lasts(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.tile(hymn(RATE), 3), RATE)
    session = begun("listening-in")
    seconds = render(session, Outputs(midi=tmp_path / "a.mid"), None, recording=tmp_path / "a.wav")
    assert (session.status.tonality.title, round(seconds * 84 / 60)) == ("A Ionian", 16)
    assert {key % 12 for time, _, key, _ in midi_notes(tmp_path / "a.mid") if time >= 12 * 960} <= A_MAJOR


def test_a_melody_on_the_keys_leads_the_field_and_its_take_does_the_same_again(tmp_path):
    melody = [69, 73, 76, 69, 71, 74, 78, 80, 69, 76] * 2
    script = {place / 2: [Key(key, 90)] for place, key in enumerate(melody)}
    script |= {place / 2 + 0.25: [Key(key, 0)] for place, key in enumerate(melody)}
    folder, _ = record(session := begun("listening-in"), tmp_path / "take", script, 17)
    play(replay := Afresh(Take(folder)), 17)
    assert classes(session) == classes(replay) == A_MAJOR


def test_what_was_heard_fades_is_never_stored_by_itself_and_means_nothing_while_the_track_is_off():
    session, deaf = begun("listening-in", "listen.seconds=1"), begun("first-light")
    for each in (session, deaf):
        for _ in range(8):
            each.hear([1, 5])
            play(each, 0.25)
    assert (session.values["heard.notes"], deaf.values["heard.notes"]) == ({1, 5}, set())
    do(session, "freeze", "recall=listening-in", "undo")
    state = last_state_of(session, 0)
    for moment in (state.capture, *(change.capture for change in (*state.undo, *state.redo))):
        assert not CAPTURE.store(moment)["scene"]["values"].get("heard.notes")
    play(session, 6)
    assert not session.values["heard.notes"]
