import csv
import json
import re
import signal
import subprocess
import sys

import pytest

from scaletor_live.cli import main
from tests.rig import COMMAND, until
from tests.support import midi_notes


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def command(*arguments, code=0):
        monkeypatch.setattr(sys, "argv", ["scaletor-live", *arguments])
        with pytest.raises(SystemExit) as ending:
            main()
        out, said = capsys.readouterr()
        assert ending.value.code == code, said
        return said if code else out

    return command


@pytest.mark.parametrize(
    ("arguments", "on", "frozen", "subspace"),
    [
        ("--where W=5", 21, 0, 2048),
        ("--where m3>=1 --where M3>=1", 282, 0, 2048),
        ("--where modes<=1 freeze", 351, 351, 2048),
        ("--where W=5 track.interval2.penalize=0 subspace", 21, 0, 21),
        ("first_symbol_rule=fibonacci", 13, 0, 2048),
        ("--where W=5 anneal", 21, 0, 2048),
        ("--where W=5 sweep=0", 2048, 0, 2048),
        ("--where interval3=5 --where interval2=2 divisions=19", 21, 0, 262144),
    ],
)
def test_find(run, arguments, on, frozen, subspace):
    found = json.loads(run("find", *arguments.split(), "--seed", "1", "--format", "json"))
    assert (len(found["on"]), len(found["frozen"]), found["subspace_size"]) == (on, frozen, subspace)


def test_find_as_text_and_csv(run):
    assert "2 2 1 2 2 2 1            Ionian" in run("find", "--where", "W=5").splitlines()
    rows = list(csv.DictReader(run("find", "--preset", "paper-2-balance", "--format", "csv").splitlines()))
    assert (len(rows), {row["balance"] for row in rows}) == (50, {"0.0000"})


def test_scale(run, tmp_path):
    found = json.loads(run("scale", "F major", "--format", "json", "--scl", "a.scl", "--kbm", "a.kbm"))
    assert [found[key] for key in ("name", "tonic", "notes", "ring")] == [
        "Ionian",
        "F",
        ["F", "G", "A", "Bb", "C", "D", "E"],
        2741,
    ]
    assert "440.000000" in (tmp_path / "a.kbm").read_text()
    assert "G A B♭ C D E F" in run("scale", "dorian", "--part", "F")


def test_render_follows_moves_and_the_same_seed_gives_the_same_file(run, tmp_path):
    (tmp_path / "moves.txt").write_text("4 field.level=0\n4 arp.level=0\n")
    for name in ("a", "b"):
        run(
            "render",
            "five-whole-tones",
            "--moves",
            "moves.txt",
            "--seed",
            "3",
            "--midi",
            f"{name}.mid",
            "--png",
            "a.png",
        )
    assert (tmp_path / "a.mid").read_bytes() == (tmp_path / "b.mid").read_bytes()
    assert 3 * 960 < midi_notes(tmp_path / "a.mid")[-1][0] < 4 * 960
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_render_never_writes_over_what_it_plays(run, tmp_path):
    (tmp_path / "a.toml").write_text("version = 1\nbeta = 1")
    assert "being played" in run("render", "a.toml", "--midi", "a.toml", code=2)


def test_a_render_that_fails_leaves_the_files_as_they_were(run, tmp_path):
    (tmp_path / "moves.txt").write_text("0 reset\n6 beta=hot\n")
    (tmp_path / "a.wav").write_text("mine")
    assert "moves.txt: line 2: beta" in run("render", "--moves", "moves.txt", "--wav", "a.wav", code=2)
    assert ((tmp_path / "a.wav").read_text(), len(list(tmp_path.iterdir()))) == ("mine", 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("play frist-light", 'did you mean "first-light"'),
        ("play --controller nanokontrol", 'did you mean "nanokontrol2"'),
        ("play --pace 0.5", "for a take"),
        ("--set-list nothing", "no set list"),
        ("find --where balanse=0", 'did you mean "balance"'),
        ("find W=5", "put --where before it"),
        ("play --controller nano", 'did you mean "nanokontrol2"'),
        ("find --where W", "not a condition"),
        ("find --format jsno", 'did you mean "json"'),
        ("scale major --part D", "use C, Bb, Eb or F"),
        ("render --bars 1000000 --midi a.mid", "0 to 100000"),
        ("render --png a.png --size 1x1", "320x180"),
        ("render --midi .", "cannot be written"),
        ("sheet paper-startup -o a.html", "--where W=5"),
        ("sheet first-light -o a.pdf", ".musicxml or .html"),
    ],
)
def test_a_mistake_exits_with_2_and_a_short_message(run, arguments, message):
    said = run(*arguments.split(), code=2)
    assert message in said
    assert said.count("\n") == 1


def test_the_listings(run):
    assert run("presets").startswith("first-light ")
    assert all(word in run("controllers") for word in ("mackie-control", "Page 2: Equalizer", "beta"))


def test_looking_up_a_scale_loads_nothing_heavy():
    code = "import sys; from scaletor_live.cli.app import app\n"
    code += "app(['scale', 'major'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "Ionian" in loaded
    assert not {"numba", "pyo", "pygame", "rtmidi", "aiohttp"} & set(loaded)


@pytest.mark.parametrize(
    ("moves", "flags", "cause"),
    [
        ("", "--bars 7000 --wav x.wav", "4 GB"),
        ("8 tempo=20", "--bars 2000 --wav x.wav", "4 GB"),
        ("30000 beta=1", "--wav x.wav", "4 GB"),
        ("1000000 beta=1", "--midi x.mid", "line 1: .* at most 100000 bars"),
    ],
)
def test_a_render_that_cannot_be_finished_is_refused_at_once(run, moves, flags, cause, tmp_path, monkeypatch):
    monkeypatch.setattr("scaletor_live.offline.render.perform", pytest.fail)
    (tmp_path / "moves.txt").write_text(moves)
    assert re.search(cause, run("render", "--moves", "moves.txt", *flags.split(), code=2))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without a signal")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGHUP"])
def test_a_render_that_is_ended_leaves_no_draft(name, tmp_path):
    # A shell's background job ignores Ctrl-C, and so would the render if it inherited that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    render = subprocess.Popen([*COMMAND, "render", "--bars", "900", "--midi", "x.mid"], cwd=tmp_path)
    signal.signal(signal.SIGINT, before)
    with render:
        until(lambda: list(tmp_path.glob(".*.draft")), seconds=90)
        render.send_signal(getattr(signal, name))
    assert not [path for path in tmp_path.iterdir() if path.is_file()]


def test_presets_are_listed_by_slot_and_render_and_find_never_read_the_rig(run, home):
    run("find", "save=Blue hour", "save=Aardvark")
    (home / "rig.toml").write_text("volume = [")
    rows = run("presets").splitlines()
    assert [row.split()[0] for row in (rows[2], *rows[-2:])] == ["factory/blue-hour", "blue-hour", "aardvark"]
    assert f"slot {len(rows)} " in rows[-1]
    run("find", "volume=0.1")
    run("render", "--bars", "1", "--midi", "x.mid")
    assert (home / "rig.toml").read_text() == "volume = ["


def test_a_bad_bank_is_a_plain_error(run, tmp_path):
    (tmp_path / "bad.sf2").write_text("words")
    for name, cause in (("bad.sf2", "not a SoundFont"), ("gone.sf2", "no such file")):
        said = run("render", "--bank", name, "--wav", "a.wav", code=2)
        assert f"--bank: {name}: " in said and cause in said
    assert not (tmp_path / "a.wav").exists()
