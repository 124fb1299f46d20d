import numpy as np
import pytest
import soundfile

from scaletor_live.controls.control import Step
from scaletor_live.library.moves import Move
from scaletor_live.library.preset import shelf
from scaletor_live.music.cues import Key
from scaletor_live.offline.render import Outputs, render
from scaletor_live.sound.sources.fm import FmSource
from tests.support import begun, chroma

RATE = 48_000
DRY_ARP = "field.level=0", "reverb.mix=0", "running=false"


@pytest.fixture
def heard(tmp_path):
    def listen(preset, *steps, bars=1, moves=()):
        timed = [Move(tick, Step.read(step), "", tmp_path) for tick, step in moves]
        seconds = render(begun(preset, *steps), Outputs(wav=tmp_path / "a.wav"), bars, timed)
        assert soundfile.info(tmp_path / "a.wav").subtype == "PCM_24"
        return soundfile.read(tmp_path / "a.wav")[0][: int(seconds * RATE)]

    return listen


def decibels(audio):
    return 10 * np.log10(np.mean(audio**2))


def cents_off(audio, hertz):
    spectrum = np.abs(np.fft.rfft(audio.mean(axis=1) * np.hanning(len(audio)), 1 << 22))
    low, high = (round(hertz * ratio * (1 << 22) / RATE) for ratio in (0.97, 1.03))
    return 1200 * np.log2((low + spectrum[low:high].argmax()) * RATE / (1 << 22) / hertz)


def test_the_performance_presets_are_level_with_each_other_hot_and_cold(heard):
    levels = []
    for item in shelf.listings():
        if not item.key.startswith(("paper-", "ising-")):
            cold, hot = (heard(item.key, f"beta={beta}", bars=2) for beta in (5, 0))
            assert all(
                np.abs(audio).max() < 10 ** (-1 / 20) and abs(audio.mean()) < 0.001 for audio in (cold, hot)
            )
            assert abs(decibels(cold) - decibels(hot)) < 6, item.key
            levels.append(decibels(cold))
    assert len(levels) >= 10
    assert -30 < min(levels) < max(levels) < min(-12, min(levels) + 6)


def test_with_everything_up_the_limiter_holds(heard):
    full = [
        f"{address}=1"
        for address in (
            "volume",
            "field.level",
            "field.density",
            "arp.level",
            "pad.level",
            "pulse.level",
            "reverb.mix",
            "delay.mix",
        )
    ]
    assert np.abs(
        heard(None, *full, "delay.feedback=0.9", "tempo=300", "arp.rate=32", bars=6)
    ).max() < 10 ** (-1 / 20)


@pytest.mark.parametrize("timbre", FmSource.timbres)
def test_every_timbre_is_in_tune(heard, timbre):
    audio = heard(None, *DRY_ARP, "tonic=A", "arp.rate=0.25", f"arp.timbre={timbre}")
    assert abs(cents_off(audio, 220)) < 1


def test_nineteen_divisions_and_the_concert_pitch_are_true(heard):
    audio = heard(
        None,
        *DRY_ARP,
        "divisions=19",
        "selected=3 3 2 3 3 3 2",
        "concert_pitch=432",
        "tonic=A",
        "tempo=60",
        "arp.rate=1",
    )
    for second, step in enumerate((0, 3, 6, 8)):
        assert abs(cents_off(audio[second * RATE :][:RATE], 216 * 2 ** (step / 19))) < 1


def test_onsets_are_exact_to_the_sample(heard):
    audio = heard(None, *DRY_ARP, "tempo=97", "arp.timbre=wood", "arp.gate=0.1", "arp.rate=1.25", bars=8)
    loud = np.flatnonzero(np.abs(audio).max(axis=1) > 2e-5)
    onsets = loud[np.diff(loud, prepend=-RATE) > 2000]
    assert onsets.tolist() == [round(k * RATE * 60 / 97 / 1.25) + onsets[0] for k in range(40)]
    assert onsets[0] <= 1


def test_stealing_a_voice_moving_a_level_and_panic_make_no_click(heard):
    moves = [(200, "arp.level=0.1"), (300, "arp.level=1"), (500, "panic")]
    audio = heard(
        None, *DRY_ARP, "arp.timbre=warm", "arp.rate=32", "arp.gate=1", "arp.register=-2", moves=moves
    )
    # Low, soft notes bend gently; a click would be a kink.
    assert np.abs(np.diff(audio, 2, axis=0)).max() < 0.01 * np.abs(audio).max()


def test_heat_and_force_brighten_the_tone(heard):
    def brightness(audio):
        return decibels(np.diff(audio, axis=0)) - decibels(audio)

    steps = "five-whole-tones", "sweep=2", "field.level=0", "arp.timbre=pluck"
    cold, hot = (heard(*steps, f"beta={beta}") for beta in (5, 0))
    assert brightness(hot) > brightness(cold) + 1
    notes = heard(None, *DRY_ARP, "selected=monotonic", "arp.octaves=1", "tempo=30")
    assert brightness(notes[: RATE // 4]) > brightness(notes[RATE:][: RATE // 4])


def share_below(audio, hertz):
    power = np.abs(np.fft.rfft(audio.mean(axis=1) * np.hanning(len(audio)))) ** 2
    return power[: round(hertz * len(audio) / RATE)].sum() / power.sum()


def test_a_note_that_began_hot_cools_with_the_field_and_never_rumbles(heard):
    pad = "field.level=0", "arp.level=0", "pad.level=1", "reverb.mix=0", "sweep=2", "pad.timbre=reed"

    def roughness(audio):
        envelope = np.abs(np.fft.rfft(audio[:, 0] ** 2))
        return envelope[23] / envelope[0]

    audio = heard("five-whole-tones", *pad, "beta=0", bars=3, moves=[(4 * 192, "beta=5")])
    hot, cold = audio[RATE:][:RATE], audio[6 * RATE :][:RATE]
    assert roughness(hot) > 10 * roughness(cold)
    assert max(share_below(hot, 40), share_below(cold, 40)) < 1e-3


def test_bass_carries_on_small_loudspeakers_and_no_two_notes_are_alike(heard):
    bass = "arp.level=0", "bass.level=1", "bass.pattern=pulse", "tempo=60"
    assert share_below(heard(None, *DRY_ARP, *bass), 120) < 0.6
    notes = heard(None, *DRY_ARP, "selected=monotonic", "arp.octaves=1", "arp.rate=0.25", "tempo=240", bars=3)
    first, second = (notes[k * RATE :][: RATE // 4] for k in (1, 2))
    assert 0.01 < np.abs(first / first.std() - second / second.std()).mean() < 0.5


def test_the_pitch_wheel_bends_the_keys(tmp_path):
    session = begun(None, "field.level=0", "arp.level=0", "keys.timbre=reed", "keys.bend=1")
    session.instrument.restate()
    session.instrument.apply(Key(69, 100))
    render(session, Outputs(wav=tmp_path / "a.wav"), 1)
    assert chroma(soundfile.read(tmp_path / "a.wav")[0][:48_000]).argmax() == 11
