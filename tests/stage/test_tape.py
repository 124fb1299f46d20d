import numpy as np
import pytest
import soundfile

from scaletor_live.stage.instrument.storage.tape import Tape
from scaletor_live.stage.messages import TapeBlock

BEGAN = 100.0


def tone(seconds):
    return 0.5 * np.sin(2 * np.pi * 441 * seconds)


def blocks(start, end, rate):
    for first in range(round(start * rate), round(end * rate) - 255, 256):
        frames = np.repeat(tone(np.arange(first, first + 256) / rate), 2).astype(np.float32)
        yield TapeBlock(BEGAN + first / rate, rate, frames.tobytes())


@pytest.mark.parametrize("rates", [(48_000, 44_100, 48_000), (44_100, 96_000, 16_000), (48_000,) * 3])
def test_audio_keeps_its_pitch_and_its_place_across_changes_of_device(rates, tmp_path):
    with Tape(tmp_path / "a.wav", BEGAN) as tape:
        for stretch, rate in zip(((-0.3, 1), (1.5, 2.5), (3, 4)), rates, strict=True):
            for block in blocks(*stretch, rate):
                tape.write(block)
        tape.fill_to(BEGAN + 5)
    audio, rate = soundfile.read(tmp_path / "a.wav")
    assert (rate, len(audio)) == (rates[0], 5 * rate)
    seconds = np.arange(len(audio)) / rate
    for start in (0, 1.55, 3.05):
        heard = (start <= seconds) & (seconds < start + 0.85)
        assert np.abs(audio[heard, 0] - tone(seconds[heard])).max() < 0.002
    assert not audio[(seconds > 1) & (seconds < 1.49) | (seconds > 4)].any()
