from random import Random

import numpy as np
import pytest

from scaletor_live.midi.programs import KIT_PROGRAMS
from scaletor_live.music.events import VoiceTone
from scaletor_live.music.notes.drums import HATS, Drum
from scaletor_live.sound.sources.drums import DrumSource
from scaletor_live.sound.sources.source import Expressed, NoteStart
from tests.soundfonts import RATE, SETUP, decibels, run, start

pytestmark = pytest.mark.parametrize("kit", KIT_PROGRAMS)


def stroke(kit, drum, velocity=110, seconds=0.4, seed=0, offset=0, rate=RATE, heat=0.0, **controls):
    source, tone = DrumSource(SETUP._replace(rate=rate)), VoiceTone(1.0, kit, **controls)
    expressed = Expressed(1.0, heat, tone.brightness)
    source.start(NoteStart(drum, 100, velocity / 127, 0.5, offset, Random(seed)), tone, expressed)
    return run(source, seconds, **expressed._asdict())


def spectrum(audio):
    return np.fft.rfftfreq(audio.shape[1], 1 / RATE), np.square(np.abs(np.fft.rfft(audio))).sum(axis=0)


def centre(audio):
    hertz, power = spectrum(audio)
    return hertz @ power / power.sum()


def test_every_drum_starts_on_its_sample_and_dies_away_with_no_step(kit):
    for drum in Drum:
        source = DrumSource(SETUP)
        start(source, VoiceTone(1.0, kit), drum, offset=101)
        audio = run(source, 9)
        sounding = np.flatnonzero(audio[0])
        assert sounding[0] == 101 and not source.is_sounding
        assert np.abs(audio[:, 101]).max() < 0.3 * np.abs(audio).max()
        assert np.abs(audio[:, sounding[-1]]).max() < 0.001


def test_a_ghost_note_is_duller_and_much_softer_but_heard(kit):
    for drum in Drum:
        ghost, accent = stroke(kit, drum, 30), stroke(kit, drum, 120)
        assert 14 < decibels(accent) - decibels(ghost) < 22
        assert centre(ghost) < centre(accent)


def test_strokes_differ_by_their_luck_alone_and_keep_their_level(kit):
    for drum in Drum:
        one, other = stroke(kit, drum), stroke(kit, drum, seed=1)
        assert np.array_equal(one, stroke(kit, drum)) and not np.allclose(one, other, atol=0.01)
        assert abs(decibels(one) - decibels(other)) < 3


def test_brightness_attack_decay_and_heat_shape_every_drum(kit):
    for drum in Drum:
        usual = stroke(kit, drum)
        assert centre(stroke(kit, drum, brightness=-1)) < centre(usual)
        assert centre(stroke(kit, drum, brightness=1)) > centre(usual)
        assert decibels(stroke(kit, drum, attack=1)[:, :96]) < decibels(usual[:, :96]) - 6
        assert decibels(stroke(kit, drum, decay=-1)) < decibels(usual) < decibels(stroke(kit, drum, decay=1))
        assert decibels(stroke(kit, drum, heat=1.0) - usual) > decibels(usual) - 12


def test_toms_fall_in_pitch_and_across_the_image_and_follow_the_register(kit):
    toms = [stroke(kit, drum) for drum in (Drum.LOW_TOM, Drum.MID_TOM, Drum.HIGH_TOM)]
    toms.append(stroke(kit, Drum.HIGH_TOM, register=1))
    pitches = [hertz[power.argmax()] for hertz, power in map(spectrum, toms)]
    assert np.all(np.diff(pitches) > 15)
    assert np.all(np.diff([decibels(right) - decibels(left) for left, right in toms[:3]]) > 2)


@pytest.mark.parametrize("second", [*HATS[:2], Drum.RIM])
def test_only_a_hat_chokes_the_open_hat_and_a_release_does_not(kit, second):
    source, tone = DrumSource(SETUP), VoiceTone(1.0, kit)
    start(source, tone, Drum.OPEN_HAT)
    source.release(Drum.OPEN_HAT)
    run(source, 0.1)
    start(source, tone, second, 20)
    assert (decibels(run(source, 0.5)[:, RATE // 4 :]) < -70) == (second in HATS)


def test_a_busy_ride_leaves_the_crash_ringing(kit):
    source, tone = DrumSource(SETUP), VoiceTone(1.0, kit)
    start(source, tone, Drum.CRASH)
    for _ in range(16):
        start(source, tone, Drum.RIDE, 5)
        last = run(source, 0.08)
    assert decibels(last) > -42


def test_the_level_is_the_same_at_any_rate_and_a_key_with_no_drum_is_silent(kit):
    for rate in (44_100, 96_000):
        for drum in (Drum.KICK, Drum.OPEN_HAT):
            other = decibels(stroke(kit, drum, seconds=2, rate=rate)) - 10 * np.log10(rate / RATE)
            assert abs(other - decibels(stroke(kit, drum, seconds=2))) < 1
    assert not stroke(kit, 60).any() and not stroke(kit, 36.5).any()
