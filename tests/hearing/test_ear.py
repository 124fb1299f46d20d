import json
import subprocess

import numpy as np
import pytest
import soundfile

from scaletor_live.errors import UserError
from scaletor_live.hearing.ear import Ear
from scaletor_live.hearing.passages import passages
from scaletor_live.hearing.recording import frames_in
from tests.chorales import HELD_OUT, RATE, chorale, f_score, heard, hymn, noises, tones
from tests.rig import COMMAND


@pytest.mark.parametrize("cents", [0, 40, -40])
def test_real_players_are_heard_in_a_piece_that_it_was_not_tuned_on(cents):
    samples, rate, labels = chorale(HELD_OUT)
    speed = 2 ** (cents / 1200)
    found = heard(samples, rate * speed)
    assert f_score(found, [labels[min(len(labels) - 1, round(n * speed))] for n in range(len(found))]) >= 0.85


@pytest.mark.parametrize("name", noises(1))
def test_noise_alone_gives_hardly_any_notes(name):
    assert np.mean([bool(notes) for notes in heard(noises()[name])]) < 0.05


@pytest.mark.parametrize("harmonics", [[1], range(1, 13), range(1, 13, 2)], ids=["sine", "saw", "square"])
def test_overtones_are_not_taken_for_notes(harmonics):
    for pitch in range(40, 88, 5):
        assert heard(tones([pitch], 0.6, harmonics=harmonics))[3] == {pitch % 12}


def test_it_looks_only_backwards_and_does_not_mind_how_the_samples_are_cut_up():
    samples, ear = hymn(RATE), Ear(RATE)
    frames = [frame for block in np.array_split(samples[: 2 * RATE], 57) for frame in ear.hear(block)]
    assert (
        frames[-1].seconds >= 1.7 and [set(frame.notes) for frame in frames] == heard(samples)[: len(frames)]
    )


def test_our_own_sound_is_not_heard_but_a_player_over_it_is():
    own, ear, found = hymn(RATE, 1.5), Ear(RATE), []
    player = np.concatenate([np.zeros(4 * RATE), tones([72], 2)])
    room = 0.5 * np.concatenate([np.zeros(900), own[:-900]]) + player
    for start in range(0, len(own), 551):
        ear.hear_own(own[start : start + 551], RATE)
        found += [set(frame.notes) for frame in ear.hear(room[start : start + 551])]
    assert sum(map(bool, found[:38])) <= 2 and found[50] == {0}


@pytest.mark.parametrize(("suffix", "rate"), [("wav", 8000), ("flac", 96000), ("ogg", 44100), ("mp3", 48000)])
def test_any_format_is_read_and_one_that_is_cut_short_is_named(suffix, rate, tmp_path):
    soundfile.write(path := tmp_path / f"a.{suffix}", np.stack([hymn(rate), 0 * hymn(rate)], axis=1), rate)
    (passage,) = passages(frames_in(path))
    assert passage.scales[0].title == "A Ionian"
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(UserError, match=rf"a\.{suffix}: .*cut short"):
        list(frames_in(path))


def test_the_command_prints_frames_or_only_a_short_error(tmp_path):
    soundfile.write(tmp_path / "a.wav", tones([60, 64, 67]), RATE)
    (tmp_path / "b.wav").write_text("not audio")
    good, bad = (
        subprocess.run(
            [*COMMAND, "listen", tmp_path / name, "--format", "json"], capture_output=True, text=True
        )
        for name in ("a.wav", "b.wav")
    )
    assert json.loads(good.stdout)["frames"][5] == {"seconds": 0.5, "notes": [0, 4, 7]}
    assert (bad.returncode, bad.stdout) == (2, "") and "not audio" in bad.stderr
