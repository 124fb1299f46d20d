"""`listen` and `render`, with a recording of drums."""

import json
from itertools import accumulate

import mido
import numpy as np
import pytest
import soundfile

from scaletor_live.cli.listen import listen
from scaletor_live.errors import UserError
from scaletor_live.offline.render import Outputs, render
from tests.beats import RATE, beat_score, bent_beats, drummed, misses
from tests.support import begun

BEATS = bent_beats(104, 12, 0.05, first=0.3)
BAND = "running=false", "field.level=0", "arp.level=0", "drums.level=0.8", "style=house", "tempo=100"


@pytest.fixture
def drums(tmp_path):
    soundfile.write(tmp_path / "drums.wav", drummed(BEATS), RATE)
    return tmp_path / "drums.wav"


def test_listen_lists_the_beats_beside_the_frames(drums, capsys):
    listen(drums, "json", tempo=100)
    answer = json.loads(capsys.readouterr().out)
    assert [*answer] == ["frames", "beats"]
    assert beat_score(answer["beats"], BEATS[:-1]) == 1


@pytest.mark.parametrize("tempo", [0, -90, 301, float("nan")])
def test_a_hint_that_is_no_tempo_is_refused(tmp_path, tempo):
    with pytest.raises(UserError, match=r"--tempo.*20 to 300"):
        listen(tmp_path / "drums.wav", "json", tempo)


def test_a_render_keeps_to_the_beat_only_if_it_is_asked_to(drums, tmp_path):
    def worst_miss(follows_beat):
        render(begun(None, *BAND), Outputs(midi=tmp_path / "a.mid"), None, (), drums, False, follows_beat)
        messages = [*mido.MidiFile(tmp_path / "a.mid")]
        timed = zip(accumulate(message.time for message in messages), messages, strict=True)
        kicks = [time for time, each in timed if each.type == "note_on" and each.note == 36 and 5 < time < 11]
        return np.abs(misses(kicks, BEATS)).max()

    assert worst_miss(True) < 0.03
    assert worst_miss(False) > 0.2


def test_a_render_says_once_that_it_found_no_beat(tmp_path):
    soundfile.write(tmp_path / "silence.wav", np.zeros(RATE), RATE)
    session = begun(None, *BAND, notify=(said := []).append)
    render(session, Outputs(midi=tmp_path / "a.mid"), None, (), tmp_path / "silence.wav", follows_beat=True)
    assert said == ["No beat was found near 100; give its tempo with --do tempo=BPM."]
