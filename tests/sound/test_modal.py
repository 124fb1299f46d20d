"""The struck and plucked instruments, heard straight from their source."""

from random import Random

import numpy as np
import pytest

from scaletor_live.music.events import VoiceTone
from scaletor_live.music.notes.timbres import TIMBRES
from scaletor_live.sound.sources.fm import FmSource
from scaletor_live.sound.sources.modal import MOST_MODES, ModalSource
from scaletor_live.sound.sources.source import Expressed, NoteStart, SourceSetup
from scaletor_live.sound.sources.struck import INSTRUMENTS

RATE, BLOCK = 48_000, 256
AT_REST = Expressed()

each_timbre = pytest.mark.parametrize("timbre", ModalSource.timbres)


def hertz_of(pitch):
    return 440 * 2 ** ((pitch - 69) / 12)


def middle(timbre):
    return (TIMBRES[timbre].low + TIMBRES[timbre].high) // 2


def struck(timbre, pitch=None, force=0.7, offset=0, expressed=AT_REST, rate=RATE, seed=1, **tone):
    pitch = middle(timbre) if pitch is None else pitch
    source = (ModalSource if timbre in ModalSource.timbres else FmSource)(SourceSetup(rate, BLOCK, 4))
    note = NoteStart(pitch, hertz_of(pitch), force, 0.5, offset, Random(seed))
    source.start(note, VoiceTone(1.0, timbre, **tone), expressed)
    return source


def heard(source, seconds, expressed=AT_REST):
    blocks = np.zeros((round(seconds * RATE / BLOCK), 2, BLOCK), np.float32)
    for block in blocks:
        source.add_to(block, expressed)
    return blocks.mean(axis=1).ravel()


def spectrum(sound, size=None):
    size = size or len(sound)
    return np.fft.rfftfreq(size, 1 / RATE), abs(np.fft.rfft(sound * np.blackman(len(sound)), size)) ** 2


def share_between(sound, low, high=RATE):
    hertz, power = spectrum(sound)
    return power[(hertz > low) & (hertz < high)].sum() / power.sum()


def overtones(sound, timbre):
    return share_between(sound, 3.5 * hertz_of(middle(timbre)))


def cents_off(sound, wanted):
    hertz, power = spectrum(sound, 2**16)
    near = abs(hertz / wanted - 1) < 0.3
    return 1200 * np.log2(np.average(hertz[near], weights=power[near] ** 2) / wanted)


@each_timbre
def test_any_pitch_is_in_tune(timbre):
    for pitch in TIMBRES[timbre].low + 0.3, middle(timbre) - 0.5, TIMBRES[timbre].high:
        assert abs(cents_off(heard(struck(timbre, pitch), 0.8), hertz_of(pitch))) < 2


@each_timbre
def test_a_sounding_note_follows_the_bend(timbre):
    source = struck(timbre)
    heard(source, 0.1)
    assert abs(cents_off(heard(source, 0.6, Expressed(bend=1.1)), 1.1 * hertz_of(middle(timbre)))) < 2


@each_timbre
@pytest.mark.parametrize("offset", [0, 101, BLOCK - 1])
def test_a_note_starts_on_its_sample(timbre, offset):
    assert np.flatnonzero(heard(struck(timbre, offset=offset), 0.02))[0] == offset


@each_timbre
def test_force_makes_it_louder_and_brighter(timbre):
    soft, hard = (heard(struck(timbre, force=force), 0.2) for force in (0.3, 1.0))
    assert hard.std() > 4 * soft.std()
    assert overtones(hard, timbre) > 1.5 * overtones(soft, timbre)


@each_timbre
def test_it_is_about_as_loud_as_the_fm_timbres(timbre):
    for pitch in TIMBRES[timbre].low + 5, middle(timbre), TIMBRES[timbre].high - 12:
        ours, theirs = (heard(struck(name, pitch), 0.15).std() for name in (timbre, "pluck"))
        assert abs(20 * np.log10(ours / theirs)) < 4


@each_timbre
def test_a_release_ends_the_note_sooner_and_without_a_click(timbre):
    held, released = struck(timbre, force=0.4), struck(timbre, force=0.4)
    start, _ = heard(released, 0.3), heard(held, 0.3)
    released.release(middle(timbre))
    end = heard(released, 6)
    assert not released.is_sounding
    assert end[RATE // 2 : RATE].std() < 0.6 * heard(held, 1)[RATE // 2 :].std()
    edges = abs(np.diff(np.concatenate([start[-BLOCK:], end]), 4))
    assert edges.max() < 0.01 * start.std() + abs(np.diff(start[-2 * BLOCK :], 4)).max()


@each_timbre
def test_heat_roughens_a_sounding_note_and_adds_nothing_below_it(timbre):
    def shares(heat):
        source, hertz = struck(timbre), hertz_of(middle(timbre))
        heard(source, 0.35)
        heard(source, 0.02, Expressed(heat=heat))
        sound = heard(source, 0.8, Expressed(heat=heat))
        beside = hertz + 1.8 * hertz**0.5 * np.array([0.75, 1.25])
        return share_between(sound, 0, 0.85 * hertz), share_between(sound, *beside)

    (_, calm), (below, rough) = shares(0.0), shares(1.0)
    assert calm < 0.001 and rough > 0.02
    assert below < 1e-4


@each_timbre
def test_brightness_acts_alike_before_and_during_a_note(timbre):
    def share(before, during):
        source = struck(timbre, expressed=Expressed(brightness=before))
        heard(source, 0.02, Expressed(brightness=before))
        heard(source, 0.01, Expressed(brightness=during))
        return overtones(heard(source, 0.2, Expressed(brightness=during)), timbre)

    assert 2 * share(0, -1) < share(0, 0) < share(0, 1) / 2
    assert share(-1, 1) == pytest.approx(share(1, 1), rel=0.02)


@each_timbre
def test_attack_makes_it_swell(timbre):
    usual, slow = (heard(struck(timbre, attack=attack), 0.6) for attack in (0.0, 0.7))
    assert slow[:1000].std() < 0.1 * usual[:1000].std()
    assert slow[RATE // 3 :].std() > 0.3 * usual[: RATE // 10].std()


@each_timbre
def test_decay_makes_it_shorter_or_longer(timbre):
    short, usual, long = (heard(struck(timbre, decay=each), 1)[RATE // 2 :].std() for each in (-1, 0, 1))
    assert 1.3 * short < usual < long / 1.3


@each_timbre
@pytest.mark.parametrize("rate", [8000, 44_100, 192_000])
def test_it_stays_bounded_at_any_pitch_rate_and_setting(timbre, rate):
    luck = Random(rate)
    for pitch in -5, 0, 21.5, 60, 108, 127, 140:
        tone = {"attack": luck.uniform(-1, 0.2), "decay": luck.uniform(-1, 1)}
        source = struck(timbre, pitch, luck.choice([0.0, 0.01, 1.0]), rate=rate, **tone)
        for _ in range(5):
            expressed = Expressed(luck.uniform(0.25, 4), luck.random(), luck.uniform(-1, 1))
            assert abs(heard(source, 0.02, expressed)).max() < 12


def test_a_mode_that_is_bent_too_high_does_not_fold_over():
    source = struck("vibraphone", 89, force=1.0)
    heard(source, 0.02, Expressed(bend=6.0))
    assert share_between(heard(source, 0.1, Expressed(bend=6.0)), 6.2 * hertz_of(89)) < 1e-5


def test_the_same_luck_gives_the_same_note_and_other_luck_another():
    first, again, other = (heard(struck("piano", seed=seed), 0.05) for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.array_equal(first, other)


def test_a_piano_has_its_bass_on_the_left():
    def lean(pitch):
        block = np.zeros((2, BLOCK), np.float32)
        struck("piano", pitch).add_to(block, AT_REST)
        return block[1].std() / block[0].std()

    assert lean(33) < 0.8 and lean(96) > 1.2


@each_timbre
def test_every_mode_fits_in_a_note_and_dies_away(timbre):
    table = INSTRUMENTS[timbre].table()
    ratios, _, _, losses, _, _ = table.T
    assert table.shape[1] <= MOST_MODES and np.isfinite(table).all()
    assert ratios.min() > 0.998 and losses.min() > 0.05
