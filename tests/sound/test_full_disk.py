"""A limit on the size of files stands in for a full disk."""

import subprocess
import sys

import numpy as np
import pytest
import soundfile

from scaletor_live.library.wav import WavFile

resource = pytest.importorskip("resource")


@pytest.mark.parametrize(("output", "room"), [("wav", 10), ("wav", 50_000), ("midi", 10), ("png", 1000)])
def test_a_render_gives_the_message_alone_and_leaves_nothing(tmp_path, output, room):
    program = f"""
import resource
from scaletor_engine.warm_up import warm_up
from scaletor_live.cli import main
warm_up()
resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))
main()
"""
    path = tmp_path / "disk" / f"a.{output}"
    command = [sys.executable, "-Bc", program, "render", "--bars", "1", f"--{output}", path]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode and len(result.stderr.splitlines()) == 1, result.stderr
    assert f"{path}: it cannot be written" in result.stderr and not any(path.parent.iterdir())


def test_a_write_that_only_partly_fits_fails_and_the_earlier_audio_is_whole(tmp_path):
    file, frames = WavFile(tmp_path / "a.wav", 44_100), np.full((100, 2), (0.5, -0.25), np.float32)
    file.write(frames)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            file.write(frames)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        file.close()
    audio, rate = soundfile.read(tmp_path / "a.wav")
    assert rate == 44_100 and audio == pytest.approx(frames, abs=1e-6)
