"""The manual's three walks, followed step by step in the window."""

import re
from contextlib import contextmanager
from textwrap import dedent

import pytest

from scaletor_live.controls.declared.rig import PHONES, RECORDING, STANDS
from scaletor_live.library import folders
from scaletor_live.library.preset import presets
from scaletor_live.music.events import TICKS
from scaletor_live.session.show import Show
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.session.takes.take_writer import TakeLog, TakeWriter, new_take_folder
from scaletor_live.stage.instrument.jobs import attempt
from scaletor_live.window import exports, tour
from scaletor_live.window.canvas import Canvas
from scaletor_live.window.panels import running_order
from tests.support import ROOT, begun, left_on, midi_notes, notes, read
from tests.window.player import Player


class Reader(Player):
    """Follows a page. What a step has in bold must be shown during it, and what is typed must stand in it."""

    def __init__(self, page, session, monkeypatch):
        text = (ROOT / "docs" / page).read_text(encoding="utf-8")
        self.steps = re.findall(r"(?ms)^\d+\. (.*?)(?=^\S|\Z)", text)
        self.show, self.heard, self._shown, self._words, self._tape = Show(session), [], [], "", None
        write = Canvas.text

        def noting(canvas, text, *more, **options):
            self._shown.append(text)
            return write(canvas, text, *more, **options)

        monkeypatch.setattr(Canvas, "text", noting)
        super().__init__(session)

    @contextmanager
    def step(self):
        self._words = " ".join(self.steps.pop(0).split())
        self._shown.clear()
        self.screen.forget()
        self.see()
        yield
        shown = f" {' '.join(self._shown)} "  # a track's name is written on two lines
        assert [bold for bold in re.findall(r"\*\*(.+?)\*\*", self._words) if f" {bold} " not in shown] == []

    def _send(self, step):
        attempt(self.show, step)

    def see(self):
        self.show.tend()
        self._record()
        self.ui.see(take_snapshot(self.show.heard, self.rig, 0))
        self._follower.follow()
        self.screen.draw()

    def type(self, text):
        assert " ".join(text.split()) in self._words
        super().type(text)

    def drag(self, name, to):
        """To another spot, or to a share of a fader's travel."""
        spot = next(spot for spot in self.screen.spots if spot.name == name)
        x, y = spot.box.centre
        if spot.drags:
            end = x, y + spot.travel[1] * (to - self.ui.console.position(spot.drags))
        else:
            end = self.box(to).centre
        self.mouse.press((x, y), next(self._seconds))
        self.mouse.move(end, False)
        self.mouse.release()
        self.see()

    def listen(self, beats):
        events = []
        for _ in range(round(beats * TICKS)):
            events += (ticked := self.show.tick())
            if self._tape:
                self._tape[0].ticked(ticked)
        self.heard += events
        self.see()
        return events

    def listen_to_the_end(self, most_bars):
        for bars in range(1, most_bars + 1):
            self.listen(4)
            if not self.ui.status.playing:
                return bars
        pytest.fail("the band plays on")

    def _record(self):
        """As the stage does, but with no thread and no audio."""
        instrument = self.session.instrument
        if self.show.rig[RECORDING] and not self._tape:
            writer = TakeWriter(new_take_folder(None), self.session.edits.capture())
            self._tape, self.rig.recorded_seconds = (TakeLog(instrument, writer.write), writer), 0.0
        elif self._tape and not self.show.rig[RECORDING]:
            log, writer = self._tape
            log.close()
            writer.flush(instrument.transport.tick)
            writer.close()
            self._tape = self.rig.recorded_seconds = None


def test_a_first_performance(monkeypatch):
    reader = Reader("first-performance.md", session := begun("first-light"), monkeypatch)
    ui = reader.ui
    tour.start(ui)
    with reader.step():
        reader.click("skip tour", "open setup", "close")
    with reader.step():
        assert notes(reader.listen(2)) and ui.status.name == "First light"
    with reader.step():
        reader.drag("beta", 0.5)
        reader.listen(1)
        assert 900 < read(session, "on_count") < 1150
    with reader.step():
        reader.drag("beta", 1)
        reader.listen(2)
        assert read(session, "on_count") < 100 and read(session, "anneal.from", "anneal.beats") == [0, 32]
    with reader.step():
        reader.drag("track.interval3.volume", 1)
        reader.listen(12)
        assert ui.status.tonality.scale.steps.count(3) >= 2
        reader.drag("track.interval3.volume", 0.5)
    with reader.step():
        assert read(session, "advance.beats") == 16
        reader.click("advance.rule", "advance.rule=stay", "open search")
        reader.answer("D dorian")
        reader.listen(20)
        assert ui.status.tonality.title == "D Dorian"
    with reader.step():
        reader.click("view Rhythms", "hear drums", "style", "style=funk", "view Scales")
        assert notes(reader.listen(4), "drums")
        reader.click("section=Mist")
        reader.listen(4)
        assert not notes(reader.listen(2), "drums")
        reader.click("section=Day")
        assert notes(reader.listen(4), "drums")
    with reader.step():
        reader.click("freeze")
        reader.listen(4)
        frozen = read(session, "frozen_count")
        reader.drag("beta", 0.5)
        reader.listen(1)
        assert 0 < frozen == read(session, "frozen_count") < 100 < read(session, "on_count")
        reader.drag("beta", 1)
        reader.click("release_freeze")
        reader.listen(1)
        assert read(session, "frozen_count") == 0
    with reader.step():
        reader.click("save")
        reader.answer("Daybreak")
        assert presets.load("Daybreak").values["style"] == "funk"
    with reader.step():
        reader.click("view Stage")
        assert reader.state.stage
        reader.press("escape")
        reader.click("end")
        reader.listen_to_the_end(6)
    assert (reader.steps, left_on(reader.heard)) == ([], set())


def test_a_tune_with_the_band(monkeypatch):
    reader = Reader("first-tune.md", session := begun("first-light", "beta=3"), monkeypatch)
    ui, opened = reader.ui, []
    monkeypatch.setattr(exports, "show", opened.append)
    with reader.step():
        reader.click("new", "new=swing", "Do not save")
        assert notes(reader.listen(5), "bass")
    chart = dedent(re.search(r"(?s)```text\n(.*?)\s*```", reader.steps[0])[1])
    with reader.step():
        reader.click("open tune")
        reader.type(chart)
        reader.press("escape")
        assert len(read(session, "chart").bars) == 8
    with reader.step():
        reader.click("stop", "stop", "count")
        assert not notes(reader.listen(3.5), "bass") and notes(reader.listen(2), "bass")
        assert (ui.status.form.bar, ui.status.tonality.title) == (1, "F Ionian")
    with reader.step():
        reader.click("field.mute")
        assert not notes(reader.listen(4), "field")
    with reader.step():
        reader.drag("jump=5", "jump=8")
        reader.click("tempo")
        reader.answer("110")
        reader.listen(20)
        assert (ui.status.form.bar, ui.status.form.loop) == (5, (5, 8)) and ui.status.tempo == 110
        reader.click("loop.on=false")
    with reader.step():
        reader.click("tab sections", "choose B", "sections drums.mute Rests", "tab tune")
    with reader.step():
        reader.click("chart.choruses +", "chart.choruses +", "stop", "stop", "count")
        reader.listen(4.5)
        assert notes(reader.listen(32), "drums") and not notes(reader.listen(15), "drums")
        reader.listen(49)
        assert ui.status.form.has_landed and str(ui.status.tonality.chord).startswith("F")
        reader.listen_to_the_end(2)
    with reader.step():
        reader.click("save")
        reader.answer("Corner table")
    with reader.step():
        reader.click("Print", "key Bb", "Print part")
        assert [page.name for page in opened] == ["corner-table in Bb.html"]
    assert (reader.steps, left_on(reader.heard)) == ([], set())


def test_a_set_from_start_to_end(monkeypatch):
    reader = Reader("first-set.md", begun("first-light"), monkeypatch)
    ui = reader.ui
    with reader.step():
        reader.click("open presets")
        reader.answer("pentatonic garden")
        assert notes(reader.listen(6)) and ui.status.name == "Pentatonic garden"
    with reader.step():
        reader.click("open set_list", "New")
        reader.type("Friday")
        reader.click("Make it")
    with reader.step():
        for name in ("sea glass bossa", "basement"):
            reader.click("Add a preset")
            reader.answer(name)
    with reader.step():
        reader.click("Bars 0")
        reader.answer("8")
        reader.click("Then 0")
    with reader.step():
        reader.click("Note 1")
        reader.answer("Sax takes the first solo")
    with reader.step():
        reader.click("open stands", "phones", "close")
        assert ui[STANDS] and ui[PHONES]
    with reader.step():
        reader.click("stop", "stop", "next entry", "recording", "playing=true")
        reader.listen(1)
        assert running_order.lines(ui)[:3] == (
            "1/3  Pentatonic garden",
            "8 bars left, then ends",
            "Next: Sea glass bossa",
        )
    with reader.step():
        assert reader.listen_to_the_end(10) == 9
        assert (ui.status.name, ui.status.note) == ("Sea glass bossa", "Sax takes the first solo")
        reader.click("count")
        assert notes(reader.listen(12), "bass") and ui.status.form.choruses == 3
        assert running_order.lines(ui)[1] == "until it ends"
    with reader.step():
        reader.click("next entry")
        assert notes(reader.listen(8), "drums") and ui.status.name == "Basement"
    with reader.step():
        reader.click("end", "end")
        reader.listen_to_the_end(3)
        reader.click("recording")
        assert left_on(reader.heard) == set()
    with reader.step():
        reader.click("open takes")
        pieces = reader.state.sheet.timeline.outline.pieces
        assert [piece.name for piece in pieces] == ["Pentatonic garden", "Sea glass bossa", "Basement"]
        reader.click("timeline pieces", "Play")
        assert notes(reader.listen(8)) and ui.status.take
        reader.click("leave take")
        assert not ui.status.take
    with reader.step():
        reader.click("Export MIDI")
        assert [bool(midi_notes(path)) for path in folders.exports().iterdir()] == [True]
    assert reader.steps == []
