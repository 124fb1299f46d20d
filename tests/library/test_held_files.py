"""Windows will not replace a file that another program has open."""

import errno
import math
import os

import pytest

from scaletor_live.errors import UserError
from scaletor_live.library import folders
from scaletor_live.library.preset import presets
from scaletor_live.music.events import TICKS
from scaletor_live.music.moments.capture import capture
from scaletor_live.session.takes.take_writer import TakeLog, TakeWriter
from tests.support import begun, midi_notes, saved


class OtherProgram:
    """Holds files as on Windows, with the error that Python raises there, on a clock of its own."""

    def __init__(self, monkeypatch):
        self.now, self._holds, self._replace = 0.0, {}, os.replace
        monkeypatch.setattr(os, "replace", self.replace)
        monkeypatch.setattr(folders.time, "sleep", self.sleep)

    def hold(self, path, seconds=math.inf, winerror=5):
        self._holds[str(path)] = self.now + seconds, winerror

    def sleep(self, seconds):
        self.now += seconds

    def replace(self, source, target):
        until, winerror = self._holds.get(str(target), (0, None))
        if self.now < until:
            error = PermissionError(errno.EACCES, "Access is denied")
            error.winerror = winerror
            raise error
        self._replace(source, target)


@pytest.fixture
def other(monkeypatch):
    return OtherProgram(monkeypatch)


def version(beta):
    return begun(None, f"beta={beta}").instrument.scene.as_preset("Kept")


@pytest.mark.parametrize("winerror", [5, 32])
def test_a_save_waits_out_a_brief_hold(other, winerror):
    other.hold(saved(version(1)), 0.7, winerror)
    saved(version(2))
    assert presets.load("Kept") == version(2)


def test_a_long_hold_is_explained_and_changes_nothing(other):
    other.hold(path := saved(version(1)))
    with pytest.raises(UserError, match=r"kept\.toml: another program has it open.*close that program"):
        saved(version(2))
    assert presets.load("Kept") == version(1)
    assert other.now < 2
    assert not list(path.parent.glob(".*"))


def test_any_other_refusal_is_not_waited_for(other):
    other.hold(saved(version(1)), winerror=None)
    with pytest.raises(UserError, match="cannot be written"):
        saved(version(2))
    assert other.now == 0


def record(folder, after_beat=lambda beat: None):
    folder.mkdir()
    instrument, entries = begun("five-whole-tones").instrument, []
    scribe = TakeLog(instrument, entries.append)
    writer = TakeWriter(folder, capture(instrument))
    for beat in range(6):
        for _ in range(TICKS):
            instrument.tick()
            scribe.ticked(instrument.take_events())
        while entries:
            writer.write(entries.pop(0))
        writer.flush(instrument.transport.tick)
        after_beat(beat)
    writer.close()


@pytest.mark.parametrize(
    ("let_go", "complete"),
    [({3: 0}, "notes.mid"), ({5: 0.5}, "notes.mid"), ({}, "notes-complete.mid")],
    ids=["in the take", "just after its end", "never"],
)
def test_a_take_outlasts_a_hold_on_its_midi_file(other, tmp_path, let_go, complete):
    free, held, holds = tmp_path / "free", tmp_path / "held", {0: math.inf} | let_go

    def after_beat(beat):
        assert other.now == 0  # the recorder has never been kept waiting
        if beat in holds:
            other.hold(held / "notes.mid", holds[beat])

    record(free)
    record(held, after_beat)
    assert len(midi_notes(free / "notes.mid")) > 6
    assert midi_notes(held / complete) == midi_notes(free / "notes.mid")
    assert {path.name for path in held.iterdir()} == {"take.jsonl", "index.jsonl", "notes.mid", complete}
