"""The rig's bank comes, fails and goes while the music plays."""

import numpy as np

from scaletor_live.sound.bank import generators as gen
from tests.rig import until
from tests.soundfonts import LOOPED, sine, soundfont

HERTZ = 7040  # whatever the key, and far above the band's own sounds


def test_a_bank_is_loaded_while_it_plays_and_a_missing_one_costs_a_notice(launch, jack, tmp_path):
    def is_sampled():
        audio = jack.record(tmp_path / "a.wav", 1)
        power = np.abs(np.fft.rfft(audio.reshape(len(audio), -1)[:, 0], 48_000)) ** 2
        return bool(power[HERTZ - 20 : HERTZ + 20].sum() / power.sum() > 0.01) if audio.any() else None

    zone = {gen.CENTS_PER_KEY: 0, gen.SEMITONES: 48} | LOOPED
    (path := tmp_path / "bank.sf3").write_bytes(soundfont(None, [[zone]], [sine()], compressed=True))
    show = launch("--headless", "--audio", "jack", on=[jack])
    sound = until(lambda: "scaletor:output_1" in jack.ports() and show.role("sound"), 90)
    show.send("pad.program", "1")
    until(lambda: is_sampled() is False)
    show.send("bank", str(path))
    until(is_sampled)
    show.send("bank", str(tmp_path / "gone.sf2"))
    until(lambda: "gone.sf2" in show.said and is_sampled() is False)
    assert (show.said.count("gone.sf2"), show.role("sound").pid) == (1, sound.pid)
