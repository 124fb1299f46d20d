"""Takes that are played in the place of the live session."""

import re
import shutil
import sys

import pytest

from scaletor_controllers.targets import Light
from scaletor_live.errors import UserError
from scaletor_live.library.preset import presets
from scaletor_live.library.take import takes
from scaletor_live.music.events import Click, Meter, Tone
from scaletor_live.session.show import Show
from scaletor_live.session.takes import playback
from scaletor_live.stage.instrument.inputs.surface_targets import SurfaceTargets
from tests.support import begun, do, left_on, notes, opened_show, play, read, record, restarted_show


class Later:
    """Jobs that run only when they are told to."""

    def __init__(self):
        self.waiting = []

    def run(self, work, then, sender):
        self.waiting.append(lambda: then(work()))


@pytest.fixture
def said():
    return []


@pytest.fixture
def show(said):
    band = begun("first-light", "advance.rule=stay", "advance.follow=false", "volume=0.6")
    script = {5: ["recall.beats=2", "recall=first-light"], 8: ["selected=F ionian", "tempo=120"]}
    record(band, takes.folder() / "one", script, 16)
    return opened_show(said.append, preset=presets.load("blue-hour"))[0]


def test_the_count_in_to_a_later_bar_shows_that_bars_scale_and_true_tempo(show):
    do(show, "take.from_bar=3", "take.pace=0.75", "take.count_in=1", "take=one")
    clicks = [event.seconds for event in play(show, 3) if isinstance(event, Click)]
    status = show.heard.status
    assert (status.counting_in, status.tonality.tonic, status.bar, status.tempo) == (True, "F", 3, 90)
    assert (status.take, status.take_bars, clicks) == ("one", (3, 4), pytest.approx([0, 2 / 3, 4 / 3]))


def test_pace_and_loop_change_while_it_plays_and_its_end_brings_the_session_back_stopped(show):
    do(show, "take.loop=true", "take=one")
    take, heard = show.take, play(show, 18)
    do(show, "take.pace=0.5", "take.loop=false", "volume=0.3", "midi.out=Synth")
    heard += (slower := play(show, 15))
    show.tend()
    assert next(event.tempo for event in slower if isinstance(event, Meter)) == 48
    assert not left_on(heard + take.end())
    assert show.heard is show.live and show.live.status.name == "Blue hour"
    assert read(show, "playing", "volume", "midi.out") == [False, 0.3, "Synth"]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("recording=true take=one", "stop the recording"),
        ("take=two", "no take"),
        ("take.from_bar=9 take=one", "no bar 9"),
        ("take.from_bar=3 take.to_bar=2 take=one", "comes before"),
    ],
)
def test_a_take_that_cannot_be_played_leaves_the_session_alone(show, steps, cause):
    with pytest.raises(UserError, match=cause):
        do(show, *steps.split())
    assert show.heard is show.live and show.live.status.playing


@pytest.mark.parametrize("then", ["take", "take=one"])
def test_a_take_that_is_being_opened_holds_up_no_save_and_can_be_cancelled(show, then, monkeypatch):
    show, ticks = Show(show.live, take_jobs=(jobs := Later())), []
    (takes.folder() / "one" / "index.jsonl").unlink()
    monkeypatch.setattr(playback.Playback, "play", ticks.append)
    do(show, "take.from_bar=4", "take=one", "save=Meanwhile", then)
    assert presets.load("Meanwhile")
    jobs.waiting[0]()
    assert show.heard is show.live and not ticks


@pytest.mark.parametrize(("voice", "level"), [("arp", 0), ("field", 0), ("pad", 0), ("arp", 0.2)])
def test_a_level_that_the_player_sets_holds_through_recalls_and_loops(show, voice, level):
    do(show, "take.loop=true", "take=one")
    before = play(show, 1)
    do(show, f"{voice}.level={level}")
    after = play(show, 36)
    assert {event.levels[voice] for event in after if isinstance(event, Tone)} == {level}
    assert bool(notes(after, voice)) == bool(level)
    assert not left_on(before + after + show.take.end())


def test_a_controllers_play_button_pauses_a_take_and_goes_on_with_it(show):
    targets, states = SurfaceTargets(show, show.do), []
    do(show, "take=one")
    for _ in range(3):
        targets.press("playing")
        is_heard = bool(notes(play(show, 2)))
        states.append((is_heard, targets.read("playing").light is Light.ON, read(show, "playing")))
    assert states == [(False,) * 3, (True,) * 3, (False,) * 3]


@pytest.mark.parametrize("steps", [(), ("playing=false",), ("arp.level=0", "take.pace=0.5")])
def test_a_take_goes_on_after_the_instrument_dies_and_the_session_stays_as_it_was(show, steps):
    do(show, "beta=1.5", "take.loop=true", "take.from_bar=2", "take=one")
    play(show, 5.5)
    do(show, *steps)
    again, _ = restarted_show(show)
    play(show, 0.5), play(again, 0.5)
    heard = [[(note.voice, note.pitch) for note in notes(play(each, 14))] for each in (show, again)]
    assert heard[0] == heard[1] and bool(heard[0]) == ("playing=false" not in steps)
    assert read(again, "volume") == 0.6
    do(again, "take")
    assert read(again, "playing", "volume", "beta") == [False, 0.8, 1.5]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows lets nobody move a file that is open")
@pytest.mark.parametrize("mishap", [lambda folder: folder.rename(folder.with_name("two")), shutil.rmtree])
def test_a_looping_take_plays_on_if_its_folder_is_moved_or_removed(show, mishap):
    do(show, "take.loop=true", "take.from_bar=2", "take=one")
    first = len(notes(play(show, 12)))
    mishap(takes.folder() / "one")
    assert len(notes(play(show, 12))) == first


def test_damage_that_is_met_in_mid_take_costs_a_notice_and_brings_the_session_back(show, said):
    journal = takes.folder() / "one" / "take.jsonl"
    text = journal.read_bytes()
    place = text.index(b'"on":[', len(text) // 2)
    journal.write_bytes(text[:place] + b'"on"?[' + text[place + 6 :])
    do(show, "take=one")
    take, heard = show.take, play(show, 16)
    show.tend()
    assert show.heard is show.live and not show.is_over and not left_on(heard + take.end())
    assert re.search(r"line \d+: it is damaged.*The take has stopped", said[-1])
