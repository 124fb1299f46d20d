from random import Random

import numpy as np
import pytest

from scaletor_live.music.events import VoiceTone
from scaletor_live.sound.sources import SOURCES
from scaletor_live.sound.sources.source import Expressed, NoteStart, SourceSetup

RATE, BLOCK = 48_000, 256
SUSTAINED = "strings", "flute", "synth-bass", "synth-pad", "synth-lead"
each_timbre = pytest.mark.parametrize("timbre", SUSTAINED)
AT_REST = Expressed()


def hertz_of(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def played(
    timbre, pitch=60, force=0.7, seconds=1.5, held=None, offset=0, rate=RATE, seed=1, now=AT_REST, **controls
):
    """One note, in stereo. `now` is what is expressed from the second block on."""
    source = next(kind for kind in SOURCES if timbre in kind.timbres)(SourceSetup(rate, BLOCK, 2))
    note = NoteStart(pitch, hertz_of(pitch), force, 0.5, offset, Random(seed))
    source.start(note, VoiceTone(1.0, timbre, **controls), AT_REST)
    blocks = []
    while source.is_sounding and len(blocks) * BLOCK < seconds * rate:
        if held is not None and len(blocks) * BLOCK >= held * rate:
            source.release(pitch)
        blocks.append(np.zeros((2, BLOCK), np.float32))
        source.add_to(blocks[-1], now if len(blocks) > 1 else AT_REST)
    return np.hstack(blocks)


def spectrum(sound):
    power = (np.abs(np.fft.rfft(sound * np.blackman(sound.shape[1]))) ** 2).sum(axis=0)
    return np.fft.rfftfreq(sound.shape[1], 1 / RATE), power


def share(sound, low, high):
    hertz, power = spectrum(sound)
    return power[(hertz > low) & (hertz < high)].sum() / power.sum()


def decibels(sound):
    return 10 * np.log10(np.mean(sound**2))


@each_timbre
@pytest.mark.parametrize(("pitch", "bend"), [(36, 0), (60.37, 0), (91.5, 0), (69, 2), (69, -1.3)])
def test_it_is_in_tune_at_any_pitch_and_bend(timbre, pitch, bend):
    hertz, power = spectrum(played(timbre, pitch, seconds=4, now=Expressed(bend=2 ** (bend / 12))))
    near = np.abs(hertz / hertz_of(pitch + bend) - 1) < 0.06
    assert power[near].sum() > 0.1 * power.sum()
    found = np.average(hertz[near], weights=power[near])
    assert abs(1200 * np.log2(found / hertz_of(pitch + bend))) < 2


@each_timbre
@pytest.mark.parametrize("offset", [0, 77, 254])
def test_it_starts_on_its_sample(timbre, offset):
    assert np.flatnonzero(played(timbre, offset=offset, seconds=0.02)[0])[0] in (offset, offset + 1)


@each_timbre
def test_force_and_brightness_open_the_tone(timbre):
    def upper(**how):
        return share(played(timbre, **how), 1200, RATE)

    assert upper(force=1.0) > 1.5 * upper(force=0.3)
    assert upper(now=Expressed(brightness=-1)) < upper() / 1.5
    assert upper(now=Expressed(brightness=1)) > 1.1 * upper()


@each_timbre
@pytest.mark.parametrize("pitch", [40, 60, 84])
def test_it_is_about_as_loud_as_the_fm_timbres(timbre, pitch):
    for force in 0.3, 0.9:
        assert abs(decibels(played(timbre, pitch, force)) - decibels(played("reed", pitch, force))) < 3.5


@each_timbre
def test_heat_roughens_it_and_adds_nothing_below_the_note(timbre):
    cold, hot = played(timbre), played(timbre, now=Expressed(heat=1))
    assert share(hot, 1200, RATE) > 1.3 * share(cold, 1200, RATE)
    assert share(hot, 0, 200) < max(1e-4, 1.2 * share(cold, 0, 200))


@each_timbre
def test_a_release_dies_away_and_decay_sets_how_soon(timbre):
    short, usual, long = (played(timbre, seconds=20, held=0.2, decay=decay) for decay in (-1, 0, 1))
    assert short.shape[1] < usual.shape[1] < long.shape[1] < 12 * RATE
    assert np.abs(usual[:, -64:]).max() < 0.005 * np.abs(usual).max()


@each_timbre
def test_attack_sets_how_soon_it_speaks(timbre):
    quick, usual, slow = (decibels(played(timbre, seconds=0.005, attack=attack)) for attack in (-1, 0, 0.5))
    assert quick > usual > slow + 6


@each_timbre
def test_a_short_note_speaks(timbre):
    assert np.abs(played(timbre, held=0.05)).max() > 0.2 * np.abs(played(timbre)).max()


@each_timbre
def test_it_neither_clicks_nor_folds_over(timbre):
    sound = played(timbre, 48, held=0.3, seconds=5, offset=100, now=Expressed(brightness=-1))
    assert np.abs(np.diff(sound, 4)).max() < 0.03 * np.abs(sound).max()
    high = played(timbre, 100, 1.0, now=Expressed(2 ** (2.5 / 12), 0, 1))
    assert share(high, 0, 300) < 1e-5


@pytest.mark.parametrize("pitch", [84, 96.9, 108])
def test_a_plain_wave_has_nothing_between_its_harmonics(pitch):
    hertz, power = spectrum(played("synth-bass", pitch, 1.0, now=Expressed(2 ** (2.5 / 12), 0, 1)))
    numbers = hertz / hertz_of(pitch + 2.5)
    assert power[np.abs(numbers - np.maximum(1, numbers.round())) > 0.1].sum() < 1e-7 * power.sum()


@each_timbre
@pytest.mark.parametrize("rate", [22_050, 44_100, 96_000])
def test_it_stays_bounded_at_any_pitch_and_rate(timbre, rate):
    for pitch in 0, 21, 108, 127, 140:
        sound = played(timbre, pitch, 1.0, 0.2, rate=rate, now=Expressed(1.15, 1, 1), attack=-1, decay=-1)
        assert np.abs(sound).max() < 4


@pytest.mark.parametrize(
    ("timbre", "is_wide"), [("strings", True), ("synth-pad", True), ("synth-bass", False)]
)
def test_sections_are_wide_and_the_bass_is_mono(timbre, is_wide):
    left, right = played(timbre, seconds=3)
    assert 0.2 < np.corrcoef(left, right)[0, 1] < 0.9 if is_wide else np.allclose(left, right)


@each_timbre
def test_only_its_luck_makes_a_note_differ(timbre):
    first, again, other = (played(timbre, seconds=0.1, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
