"""Sound files as phones, browsers, pipes and broken downloads leave them."""

import subprocess
from contextlib import suppress
from itertools import pairwise
from random import Random

import numpy as np
import pytest
import soundfile

from scaletor_live.cli.listen import listen
from scaletor_live.errors import UserError
from scaletor_live.hearing.files import ffmpeg
from scaletor_live.hearing.files.streams import mp3_layout, ogg_layout
from scaletor_live.hearing.passages import HeardPassage
from scaletor_live.hearing.recording import blocks_in

RATE, SECONDS = 44100, 3
FFMPEG = ffmpeg.program()
pytestmark = pytest.mark.skipif(not FFMPEG, reason="ffmpeg makes the files")

COVER = "-f lavfi -i testsrc=s=320x320:d=0.04 -c:v png"
PIPED_MP3, MP3 = "-q:a 4 -f mp3 -", "-q:a 4 a.mp3"
# Several recipes are joined end to end. One that ends in - writes to a pipe, and so cannot state its length.
BUILT_IN = [
    *(f"a.{suffix}" for suffix in ("wav", "aiff", "caf", "w64", "au", "flac", "ogg", "opus", "mp3")),
    *(f"-f {format} -" for format in ("wav", "flac", "ogg", "au")),
    "-rf64 always a.wav",
    "-ac 6 -c:a pcm_f32le a.wav",
    PIPED_MP3,
    "-ar 8000 -ac 1 -q:a 4 -f mp3 -",
    f"{COVER} -write_xing 0 a.mp3",
    f"{MP3} + {MP3}",
    f"{MP3} + -id3v2_version 0 {PIPED_MP3}",
    f"-write_id3v1 1 -metadata title=A {PIPED_MP3} + {COVER} -ar 22050 -ac 1 a.mp3",
    "a.ogg + a.ogg",
    "a.ogg + -ac 1 a.opus + -ar 22050 a.ogg",
]
OTHERS = [
    *(f"a.{suffix}" for suffix in ("m4a", "webm", "aac", "wma", "mp2", "oga")),
    *(f"-f {format} -" for format in ("webm", "aiff", "caf")),
    "-c:a alac a.caf",
    "-c:a mp3 -q:a 4 a.wav",
    "-movflags frag_keyframe+empty_moov -f mp4 -",
    "-f lavfi -i color=s=16x16:d=1 -c:v mpeg4 a.mov",
]


def tune(rate=RATE):
    """It begins with noise, which misleads a guess at an MP3's length, and ends on an A."""
    sound = 0.3 * np.sin(2 * np.pi * 440 * np.arange(SECONDS * rate) / rate)
    sound[: rate // 2] = np.random.default_rng(1).uniform(-0.3, 0.3, rate // 2)
    return sound


@pytest.fixture(scope="module")
def encoded(tmp_path_factory):
    folder, made = tmp_path_factory.mktemp("encoded"), {}
    soundfile.write(folder / "tune.wav", np.stack([tune()] * 2, axis=1), RATE)

    def encode(recipe):
        if recipe not in made:
            command = [FFMPEG, "-nostdin", "-y", "-i", "tune.wav", *recipe.split()]
            piped = subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout
            made[recipe] = piped or (folder / command[-1]).read_bytes()
        return made[recipe]

    return lambda recipes: b"".join(map(encode, recipes.split(" + ")))


@pytest.fixture
def read(tmp_path, capfd):
    """From a file's bytes to its samples, their rate and the warnings. Its name tells nothing."""

    def read(data):
        (path := tmp_path / "-take: 1%d é").write_bytes(data)
        blocks = [*blocks_in(path, (warnings := []).append)]
        (rate,) = {block.rate for block in blocks}
        return np.concatenate([block.samples for block in blocks]), rate, warnings

    yield read
    assert capfd.readouterr().err == ""


@pytest.fixture
def without_ffmpeg(monkeypatch):
    monkeypatch.setattr(ffmpeg, "program", lambda: None)


def assert_whole(recipe, samples, rate, warnings):
    count = recipe.count(" + ") + 1
    assert len(samples) / rate == pytest.approx(SECONDS * count, abs=0.2) and not warnings
    assert np.abs(np.fft.rfft(samples[-rate:])).argmax() == 440


@pytest.mark.parametrize("recipe", BUILT_IN)
def test_the_usual_formats_are_read_whole_without_ffmpeg(recipe, encoded, read, without_ffmpeg):
    assert_whole(recipe, *read(encoded(recipe)))


@pytest.mark.parametrize("recipe", OTHERS)
def test_other_formats_are_read_whole_or_the_refusal_says_what_to_install(recipe, encoded, read, monkeypatch):
    assert_whole(recipe, *read(encoded(recipe)))
    monkeypatch.setattr(ffmpeg, "program", lambda: None)
    try:
        assert_whole(recipe, *read(encoded(recipe)))
    except UserError as refusal:
        assert "pip install imageio-ffmpeg" in str(refusal)


@pytest.mark.parametrize(
    "recipe",
    [
        *(f"a.{suffix}" for suffix in ("wav", "aiff", "caf", "w64", "au", "flac", "opus", "mp3", "webm")),
        "-rf64 always a.wav",
        PIPED_MP3,
        "a.ogg + a.ogg",
        "-movflags faststart a.m4a",
    ],
)
def test_a_cut_file_is_read_as_far_as_it_goes_with_one_warning(recipe, encoded, read):
    samples, rate, (warning,) = read((data := encoded(recipe))[: len(data) * 4 // 5])
    assert len(samples) > rate and f"cut short or damaged, and {len(samples) / rate:.1f} s" in warning


@pytest.mark.parametrize("recipe", ["a.mp3", "a.opus"])
def test_what_follows_a_cut_is_read_too(recipe, encoded, read):
    samples, rate, warnings = read((data := encoded(recipe))[: len(data) * 4 // 5] + data)
    assert len(samples) / rate > SECONDS + 1 and len(warnings) == 1


@pytest.mark.parametrize("size", [0, 40_000])
def test_a_wav_whose_recorder_died_before_it_wrote_the_size_is_not_read_in_part_in_silence(
    size, encoded, read
):
    data = bytearray(encoded("a.wav"))
    sound = data.index(b"data") + 8
    data[4:8], data[sound - 4 : sound] = (each.to_bytes(4, "little") for each in (sound - 8 + size, size))
    samples, rate, warnings = read(data)
    assert warnings or len(samples) == SECONDS * rate


@pytest.mark.parametrize("recipe", ["a.mp3", PIPED_MP3, "a.ogg + a.ogg", "a.flac"])
def test_damage_is_never_a_crash_or_a_silent_loss(recipe, encoded, read, without_ffmpeg):
    luck, whole = Random(1), len(read(encoded(recipe))[0])
    for _ in range(12):
        data = bytearray(encoded(recipe))
        start, size = luck.randrange(len(data)), luck.choice([1, 30, 3000])
        data[start : start + size] = luck.randbytes(size)
        if layout := mp3_layout(bytes(data)) or ogg_layout(bytes(data)):
            ends = [0, *(end for stream in layout.streams for end in stream[:2]), len(data)]
            assert all(before <= after for before, after in pairwise(ends))
        with suppress(UserError):
            samples, rate, warnings = read(data)
            assert warnings or len(samples) > whole - rate / 4


@pytest.mark.parametrize("data", [b"", b"not audio", b"ID3", b"OggS\0", b"RIFF\0\0\0\0WAVE", bytes(5000)])
def test_what_is_not_audio_is_refused(data, read):
    with pytest.raises(UserError, match=r"take.*(empty|not audio)"):
        read(data)


@pytest.mark.parametrize("gains", [(1, -1), (-0.8, 1), (0, 1, -1), (1, 1, -1, -1), (0, 1)])
def test_channels_do_not_cancel(gains, tmp_path):
    soundfile.write(tmp_path / "a.wav", np.outer(tune(16000), gains), 16000)
    mono = np.concatenate([block.samples for block in blocks_in(tmp_path / "a.wav")])
    assert abs(mono) == pytest.approx(abs(tune(16000)) * np.abs(gains).mean(), abs=1e-3)


@pytest.mark.parametrize(
    ("tonic", "notes", "spelt"),
    [
        (4, {4, 6, 8, 9, 11, 1, 3}, "E F♯ G♯ A B C♯ D♯"),
        (1, {1, 3, 5, 6, 8, 10, 0}, "D♭ E♭ F G♭ A♭ B♭ C"),
        (2, {2, 4, 5, 7, 9, 10, 1}, "D E F G A B♭ C♯"),
        (11, {11, 3, 6}, "B D♯ F♯"),
    ],
)
def test_notes_are_spelt_as_their_scale_is(tonic, notes, spelt):
    assert " ".join(HeardPassage(0, 1, frozenset(notes), tonic).note_labels) == spelt


def test_the_command_answers_for_a_cut_file_and_warns_in_one_line(encoded, tmp_path, capfd):
    (path := tmp_path / "a.mp3").write_bytes(encoded("a.mp3")[:30_000])
    listen(path)
    out, err = capfd.readouterr()
    assert " A " in out and "cut short" in err and err.count("\n") == 1
