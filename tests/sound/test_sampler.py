"""What the sampler makes of a bank's zones, generators and modulators."""

from random import Random

import numpy as np
import pytest

from scaletor_live.controls.sound_kinds import Program
from scaletor_live.music.events import VoiceTone
from scaletor_live.sound.bank import generators as gen
from scaletor_live.sound.bank.program import load_program
from scaletor_live.sound.bank.sampler import SampleSource, program_for
from scaletor_live.sound.sources.source import Expressed, NoteStart
from tests.soundfonts import LOOPED, RATE, SETUP, Wave, decibels, run, sine, soundfont, span, start

TONE = VoiceTone(1.0, "piano")
SAW = Wave(np.tile(np.linspace(-0.5, 0.5, 100), 8), (100, 700), 44_000)
VOLUME, SWEEP, SECOND, TENTH = gen.VOLUME_ENVELOPE, gen.MODULATION_ENVELOPE, 0, -3986


@pytest.fixture
def sampler(tmp_path):
    def make(*zones, outer=({gen.INSTRUMENT: 0},), **options):
        path = tmp_path / "bank.sf2"
        path.write_bytes(soundfont({(0, 1): outer}, [zones or [LOOPED]], **options))
        program = load_program(path, Program(0, 1))
        return SampleSource(lambda _: program, SETUP)

    return make


def note(source, seconds=0.5, tone=TONE, expressed=None, **how):
    start(source, tone, **how)
    return run(source, seconds, **expressed or {})


def around(audio, seconds):
    return audio[:, round((seconds - 0.01) * RATE) : round((seconds + 0.01) * RATE)]


def cents(audio):
    """From 440 Hz, by the rising crossings of zero."""
    wave = audio[0, audio.shape[1] // 10 :]
    rises = np.flatnonzero((wave[:-1] < 0) & (wave[1:] >= 0))
    times = rises + wave[rises] / (wave[rises] - wave[rises + 1])
    return 1200 * np.log2(RATE / np.mean(np.diff(times)) / 440)


def treble(audio):
    return decibels(np.diff(audio)) - decibels(audio)


def test_a_program_of_its_own_comes_before_a_timbre_and_the_fm_timbres_are_never_sampled():
    tones = ("piano", "none"), ("piano", "8:5"), ("bell", "3"), ("bell", "none")
    assert [program_for(VoiceTone(1.0, *each)) for each in tones] == [(0, 1), (8, 5), (0, 3), None]
    assert not SampleSource(lambda _: None, SETUP).plays(TONE)


@pytest.mark.parametrize("offset", [0, 1, 100, 255])
def test_a_note_starts_on_its_sample(sampler, offset):
    audio = note(sampler(waves=[SAW]), 0.02, offset=offset)
    assert np.flatnonzero(audio[0])[0] == offset


@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("pitch", [30, 69, 69.5, 100.37])
def test_a_loop_is_in_tune_and_has_no_seam(sampler, pitch, compressed):
    audio = note(sampler(compressed=compressed), 1, pitch=pitch)
    assert cents(audio) == pytest.approx(100 * (pitch - 69), abs=0.2)
    wave, turn = audio[0, 2000:], 2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) / RATE
    assert np.abs(wave[2:] + wave[:-2] - 2 * np.cos(turn) * wave[1:-1]).max() < 0.02 * wave.max()


def test_the_seam_of_a_compressed_loop_is_crossfaded(sampler):
    wave = sine()._replace(loop=(500, 1512))
    plain, faded = (note(sampler(waves=[wave], compressed=each))[0, 2000:] for each in (False, True))
    assert np.abs(np.diff(faded)).max() < 0.3 * np.abs(np.diff(plain)).max()


def test_every_kind_of_tuning_adds_up(sampler):
    zone, wave = LOOPED | {gen.ROOT_KEY: 57, gen.SEMITONES: -2, gen.CENTS: 30}, sine()._replace(cents=-7)
    source = sampler(zone, outer=[{gen.CENTS: 5, gen.ROOT_KEY: 9, gen.INSTRUMENT: 0}], waves=[wave])
    assert cents(note(source, expressed={"bend": 2 ** (1 / 12)})) == pytest.approx(1128, abs=0.2)


def test_zones_are_chosen_by_key_and_velocity_and_take_what_is_common(sampler):
    zones = (
        {gen.LOOP_MODE: 1, gen.PAN: -500},
        {gen.KEYS: span(0, 69), gen.SAMPLE: 0},
        {gen.VELOCITIES: span(100, 127), gen.PAN: 500, gen.SAMPLE: 0},
    )
    heard = [
        (np.abs(around(note(sampler(*zones), pitch=pitch, velocity=velocity), 0.4)).max(1) > 1e-3).tolist()
        for pitch, velocity in ((69, 99), (69, 100), (70, 100), (70, 99))
    ]
    assert heard == [[True, False], [True, True], [False, True], [False, False]]


@pytest.mark.parametrize(
    ("inner", "outer", "change"),
    [
        ({}, {}, -12),
        ({gen.ATTENUATION: 100}, {gen.ATTENUATION: 50}, -18),
        ({"modulators": [(0x502, gen.ATTENUATION, 480, 0)]}, {}, -6),
        ({}, {"modulators": [(0x502, gen.ATTENUATION, 480, 0)]}, -18),
        ({"modulators": [(0x003, gen.ATTENUATION, 127, 0)]}, {}, -18.9),
        ({"modulators": [(0x003, gen.ATTENUATION, 127, 0x002)]}, {}, -15.4),
        ({"modulators": [(0x081, gen.ATTENUATION, 500, 0)]}, {}, -12),  # the wheel, at rest
        ({gen.FIXED_VELOCITY: 127}, {}, 0),
    ],
)
def test_half_the_velocity_changes_the_level_as_the_modulators_say(sampler, inner, outer, change):
    source = sampler(inner | LOOPED, outer=[outer | {gen.INSTRUMENT: 0}])
    assert decibels(note(source, velocity=64)) - decibels(note(sampler())) == pytest.approx(change, abs=0.2)


def test_the_volume_envelope_has_all_its_stages(sampler):
    stages = {gen.DELAY: TENTH, gen.ATTACK: TENTH, gen.HOLD: TENTH, gen.DECAY: SECOND, gen.SUSTAIN: 250}
    source = sampler(
        {VOLUME + stage: amount for stage, amount in (stages | {gen.RELEASE: 0}).items()} | LOOPED
    )
    held, full = note(source, 0.8), decibels(note(sampler()))
    source.release(69)
    audio = np.hstack([held, run(source, 0.8)])
    levels = [decibels(around(audio, seconds)) - full for seconds in (0.15, 0.25, 0.425, 0.7, 1.05)]
    assert levels == pytest.approx([-6, 0, -12, -24, -48], abs=0.5)
    assert not audio[:, : RATE // 11].any() and not source.is_sounding


@pytest.mark.parametrize(("mode", "held", "released"), [(0, False, False), (1, True, True), (3, True, False)])
def test_a_sample_loops_never_always_or_while_it_is_held(sampler, mode, held, released):
    source = sampler({VOLUME + gen.RELEASE: 2400} | LOOPED | {gen.LOOP_MODE: mode})
    note(source)
    assert source.is_sounding == held
    source.release(69)
    run(source, 0.2)
    assert source.is_sounding == released


def test_the_filter_falls_by_twelve_decibels_an_octave_and_follows_its_envelope(sampler):
    closed = {
        gen.CUTOFF: 4500,
        gen.ENVELOPE_TO_CUTOFF: 9000,
        SWEEP + gen.HOLD: TENTH,
        SWEEP + gen.SUSTAIN: 1000,
    }
    audio, full = note(sampler(closed | LOOPED)), decibels(note(sampler()))
    assert [decibels(around(audio, each)) - full for each in (0.05, 0.4)] == pytest.approx([0, -24], abs=0.5)


@pytest.mark.parametrize(
    ("depth", "frequency"),
    [(gen.VIBRATO_TO_PITCH, gen.VIBRATO_FREQUENCY), (gen.LFO_TO_PITCH, gen.LFO_FREQUENCY)],
)
def test_both_oscillators_bend_the_pitch(sampler, depth, frequency):
    audio = note(sampler({depth: 50, frequency: -3638} | LOOPED), 1)  # once a second
    assert [cents(around(audio, each)) for each in (0.25, 0.75)] == pytest.approx([50, -50], abs=3)


def test_brightness_heat_attack_and_decay_shape_a_sample(sampler):
    def played(tone=TONE, **expressed):
        zone = {VOLUME + gen.DECAY: 1200, VOLUME + gen.SUSTAIN: 1000} | LOOPED
        return note(sampler(zone, waves=[SAW]), tone=tone, expressed=expressed)

    plain = played()
    assert treble(played(brightness=-1)) + 3 < treble(plain) < treble(played(brightness=1)) - 2
    assert treble(played(heat=1)) > treble(plain) + 1
    assert decibels(around(played(TONE._replace(attack=0.5)), 0.02)) < decibels(around(plain, 0.02)) - 12
    ends = [decibels(around(played(TONE._replace(decay=decay)), 0.25)) for decay in (-1, 0, 1)]
    assert np.diff(ends) == pytest.approx([36, 9], abs=1)


def test_more_notes_than_slots_all_end_when_faded(sampler):
    source = sampler()
    for pitch in range(40, 80):
        start(source, TONE, pitch)
    source.fade()
    assert run(source, 0.02).any() and not source.is_sounding


KIT = VoiceTone(1.0, "acoustic-kit")


@pytest.mark.parametrize(("second", "is_choked"), [(42, True), (46, True), (49, False), (51, False)])
def test_a_note_chokes_those_of_its_exclusive_class(sampler, second, is_choked):
    def zone(key, exclusive):
        return LOOPED | {gen.KEYS: span(key, key), gen.EXCLUSIVE_CLASS: exclusive}

    source = sampler(zone(42, 1), zone(46, 1), zone(49, 2), zone(51, 0))
    before = decibels(note(source, 0.1, KIT, pitch=46))
    after = decibels(around(note(source, 0.1, KIT, pitch=second, velocity=5), 0.05))
    assert (after < before - 40) == is_choked


@pytest.mark.parametrize(
    ("tone", "zone", "rings"),
    [
        (KIT, {gen.SAMPLE: 0}, True),
        (KIT, LOOPED | {VOLUME + gen.DECAY: 2400, VOLUME + gen.SUSTAIN: 1000}, True),
        (KIT, LOOPED, False),
        (TONE, {gen.SAMPLE: 0}, False),
    ],
)
def test_a_drum_rings_past_its_release_unless_it_would_never_end(sampler, tone, zone, rings):
    source = sampler(zone, waves=[sine(200)])
    note(source, 0.02, tone)
    source.release(69)
    assert (decibels(around(run(source, 0.2), 0.15)) > -30) == rings


def test_a_drum_is_chosen_by_its_key_at_any_concert_pitch_and_tuned_by_the_register(sampler):
    source = sampler(LOOPED | {gen.KEYS: span(69, 69)})
    source.start(NoteStart(69, 415, 1.0, 0.5, 0, Random(0)), KIT._replace(register=1), Expressed())
    assert cents(run(source, 0.5)) == pytest.approx(300, abs=1)
