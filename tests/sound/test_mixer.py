import numpy as np
import pytest
import soundfile

from scaletor_live.errors import UserError
from scaletor_live.offline.render import Outputs, render
from tests.support import begun

ARP = "paper-startup", "field.level=0", "reverb.mix=0", "arp.timbre=pluck"


@pytest.fixture
def heard(tmp_path):
    def listen(*steps):
        render(begun(*steps), Outputs(wav=tmp_path / "a.wav"), 1)
        return soundfile.read(tmp_path / "a.wav")[0]

    return listen


def decibels(audio):
    return 10 * np.log10(np.mean(audio**2) + 1e-20)


def band(audio, low, high):
    return decibels(np.abs(np.fft.rfft(audio[:48_000, 0] * np.hanning(48_000)))[low:high])


def test_the_stems_line_up_and_add_up_to_the_mix(tmp_path):
    """At this volume the limiter has nothing to do."""
    steps = "volume=0.15", "filter=-0.4", "beta=1", "delay.mix=0.4", "pad.pan=-0.5", "click.level=0.5"
    render(begun("night-caravan", *steps), Outputs(wav=tmp_path / "mix.wav", stems=tmp_path / "stems"), 1)
    stems = {path.stem: soundfile.read(path)[0] for path in (tmp_path / "stems").iterdir()}
    mix = soundfile.read(tmp_path / "mix.wav")[0]
    assert set(stems) >= {"field", "arp", "pad", "bass", "pulse", "keys", "effects", "click"}
    assert {stem.shape for stem in stems.values()} == {mix.shape}
    assert decibels(stems["effects"]) > decibels(mix) - 25
    assert decibels(sum(stems.values()) - mix) < decibels(mix) - 50


def test_stems_need_a_folder(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(UserError, match="name a folder"):
        Outputs(stems=tmp_path / "file").check([])


def test_the_filter_takes_the_highs_below_zero_and_the_lows_above(heard):
    plain, low, high = (heard(*ARP, f"filter={place}") for place in (0, -0.8, 0.9))
    assert band(low, 2000, 6000) < band(plain, 2000, 6000) - 20
    assert band(low, 100, 350) > band(plain, 100, 350) - 3
    assert band(high, 100, 600) < band(plain, 100, 600) - 20


@pytest.mark.parametrize(("pan", "side"), [(-1, 0), (1, 1)])
def test_a_voice_can_be_panned_to_one_side(heard, pan, side):
    audio = heard(*ARP, f"arp.pan={pan}")
    assert decibels(audio[:, side]) > decibels(audio[:, 1 - side]) + 60


@pytest.mark.parametrize("effect", ["reverb", "delay"])
def test_a_voice_whose_send_is_shut_stays_dry(heard, effect):
    dry, shut, sent = (
        heard(*ARP, f"{effect}.mix={mix}", f"arp.{effect}={send}") for mix, send in ((0, 1), (1, 0), (1, 1))
    )
    assert decibels(shut - dry) < -90
    assert decibels(sent - dry) > decibels(dry) - 15


def test_brightness_attack_and_decay_shape_a_voice(heard):
    plain, bright, slow, short = (
        heard(*ARP, *steps) for steps in ([], ["arp.brightness=1"], ["arp.attack=0.6"], ["arp.decay=-1"])
    )
    assert band(bright, 3000, 9000) > band(plain, 3000, 9000) + 3
    assert decibels(slow[:2400]) < decibels(plain[:2400]) - 10
    assert decibels(short) < decibels(plain) - 2
