"""With a stand-in for the library, which multicasts. The real one is tested in a network of its own."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from scaletor_live.controls.control import Step
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.stage.instrument.timing import link_clock
from tests.support import begun, do, notes, play, read, record, replay, saved


class Timeline:
    """Link and its session state in one. As in Link, only someone who is alone can move the beat."""

    def __init__(self, tempo):
        self.now, self.peers, self.startStopSyncEnabled = 0.0, 0, False
        self._tempo, self._beat, self._micros = tempo, 1.0, 0
        self.clock = lambda: SimpleNamespace(micros=lambda: round(1e6 * self.now))
        self.numPeers, self.tempo, self.isPlaying = lambda: self.peers, lambda: self._tempo, lambda: False
        self.captureAppSessionState, self.commitAppSessionState = lambda: self, lambda state: None

    def phaseAtTime(self, micros, quantum):  # noqa: N802
        return (self._beat + (micros - self._micros) / 60e6 * self._tempo) % quantum

    def setTempo(self, tempo, micros):  # noqa: N802
        self._beat, self._micros = self._beat + (micros - self._micros) / 60e6 * self._tempo, micros
        self._tempo = min(999, max(20, tempo))

    def requestBeatAtTime(self, beat, micros, quantum):  # noqa: N802
        assert not self.peers
        self._beat, self._micros = beat, micros


class Linked:
    def __init__(self, *steps, peers=1, tempo=130):
        self.session = begun(None, "running=false", "field.level=0", "recall.quantize=now", *steps)
        self.clock = link_clock.LinkClock(self.session, lambda: self.link.now, lambda: 0.0)
        self.link, self.zero, self.tempi = self.clock._link, 0.0, set()
        if peers:
            self.link.peers = peers
            self.lead(tempo)

    def lead(self, tempo):
        self.link.setTempo(tempo, 1e6 * self.link.now)
        self.wait(0.05)
        self.tempi.clear()

    def steer(self):
        self.zero = self.clock.steer([], self.zero, self.link.now).zero

    def wait(self, seconds):
        for _ in range(round(100 * seconds)):
            self.link.now += 0.01
            self.steer()
            while self.zero + self.session.now < self.link.now:
                self.session.tick()
                self.tempi.add(read(self.session, "tempo"))

    def after(self, *steps, seconds=0.1):
        """Our tempo and Link's."""
        do(self.session, *steps)
        self.wait(seconds)
        return read(self.session, "tempo"), self.link.tempo()


@pytest.fixture(autouse=True)
def stand_in(monkeypatch):
    monkeypatch.setattr(link_clock, "link_library", lambda: SimpleNamespace(Link=Timeline))


def piece(name, *script, **values):
    base = begun(None, "running=false", "field.level=0").instrument.scene.as_preset(name)
    return saved(replace(base, values=base.values | values, script=tuple(map(Step.read, script))))


@pytest.mark.parametrize(
    "steps",
    [
        ["recall=slow"],
        ["recall.beats=2", "recall.glide=true", "recall=slow"],
        ["recall=slow", "undo", "redo"],
        ["undo"],
        ["undo", "undo"],  # into the middle of a glide
        ["new"],
    ],
)
def test_among_peers_no_piece_changes_the_tempo_even_for_a_tick(steps):
    piece("slow", tempo=60.0), piece("fast", tempo=200.0)
    linked = Linked("recall.beats=8", "recall.glide=true", "recall=fast", "recall.beats=0", "recall=slow")
    linked.wait(2)
    assert linked.after(*steps, seconds=1.5) == (130, 130)
    assert linked.tempi == {130}


def test_nor_does_a_set_lists_next_entry_or_a_step_that_waits_for_an_anneal(tmp_path):
    piece("slow", tempo=60.0)
    (tmp_path / "late.toml").write_text('version = 1\nsteps = ["anneal.beats=1", "anneal", "tempo=77"]')
    (tmp_path / "set.toml").write_text(
        'version = 1\n[[entry]]\npreset = "slow"\nbars = 1\n[[entry]]\npreset = "late.toml"'
    )
    linked = Linked()
    linked.session.recalls.open(load_set_list(str(tmp_path / "set.toml")))
    assert linked.after("entry=1", seconds=7) == (130, 130)
    assert (linked.session.edits.place.entry, linked.session.instrument.script) == (1, [])
    assert linked.tempi == {130}


def test_a_hand_leads_everyone():
    linked = Linked()
    assert linked.after("tempo=111") == (111, 111)
    taps = iter([0.0, 0.4])
    linked.session.around.wall_clock = lambda: next(taps)
    assert linked.after("tap", "tap") == (150, 150)


def test_alone_a_recall_gets_its_tempo_until_someone_joins():
    piece("slow", tempo=60.0), piece("fast", tempo=200.0)
    linked = Linked(peers=0)
    assert linked.after("recall=slow") == (60, 60)
    ours, theirs = linked.after("recall.beats=16", "recall.glide=true", "recall=fast", seconds=1)
    assert 60 < theirs <= ours < 200
    linked.link.peers = 1
    assert linked.after(seconds=1) == pytest.approx((theirs, theirs), abs=0.001)
    linked.link.peers = 0
    linked.wait(0.05)
    assert linked.after("recall.beats=0", "recall=slow") == (60, 60)
    linked.link.peers = 1
    linked.wait(0.05)
    linked.clock.close()
    do(linked.session, "recall=fast")
    assert read(linked.session, "tempo") == 200


@pytest.mark.parametrize("step", ["beat_unit=8", "recall=eighths", "chart=6/8 C | F"])
def test_another_kind_of_beat_keeps_their_quarter_note(step):
    piece("eighths", tempo=90.0, beat_unit=8)
    assert Linked().after(step, seconds=4) == (260, 130)


@pytest.mark.parametrize(
    ("theirs", "unit", "ours"), [(20, 4, 20), (999, 4, 249.75), (160, 8, 160), (30, 2, 30)]
)
def test_a_tempo_beyond_our_range_is_followed_at_a_multiple(theirs, unit, ours):
    linked = Linked(f"beat_unit={unit}", tempo=theirs)
    linked.wait(1)
    zero, position = linked.zero, linked.session.instrument.relocations
    assert linked.after(seconds=3) == (ours, theirs)
    assert (linked.zero, linked.session.instrument.relocations) == (pytest.approx(zero, abs=1e-4), position)
    nudged = ours + (1 if theirs < 999 else -1)
    assert linked.after(f"tempo={nudged}") == (nudged, pytest.approx(theirs * nudged / ours))


@pytest.mark.parametrize("steps", [["tempo=77", "locate=1.04"], ["tempo=24", "beat_unit=8"]])
def test_switching_it_on_alone_and_being_joined_move_neither_the_tempo_nor_the_beat(steps):
    linked = Linked(*steps, peers=0)
    linked.wait(0.5)
    linked.link.peers = 1
    linked.wait(0.5)
    assert (len(linked.tempi), linked.zero) == (1, pytest.approx(0, abs=0.001))


def test_the_beat_is_where_the_delayed_audio_is():
    linked = Linked("audio_offset=30")
    assert (linked.link.phaseAtTime(1e6 * (linked.zero + 0.03), 4) + 2) % 4 == pytest.approx(2, abs=0.02)


def test_a_take_holds_the_tempo_that_was_played(tmp_path):
    piece("slow", tempo=60.0)
    session = Linked().session
    folder, heard = record(session, tmp_path / "take", {1: ["recall=slow"], 2: ["undo"], 3: ["redo"]}, 4)

    def timed(events):
        return [(note.pitch, round(note.seconds - notes(events)[0].seconds, 6)) for note in notes(events)]

    assert timed(play(replay(folder), 4)) == timed(heard) != []


def test_the_wait_for_the_bar_line_is_never_longer_than_a_bar_however_often_the_tempo_changes():
    linked = Linked("tempo=120", peers=0)
    link, link.peers = linked.link, 1
    for tempo in (120.0, 97.0, 133.0, 71.0, 150.0, 88.0, 111.0, 140.0):
        link.now += 0.05
        link.setTempo(tempo, 1e6 * link.now)
        linked.steer()
        assert 0 <= linked.zero - link.now <= 4 * 60 / tempo + 0.25
        assert (link.phaseAtTime(1e6 * linked.zero, 4) + 2) % 4 == pytest.approx(2, abs=0.01)
