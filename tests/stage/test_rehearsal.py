import pytest

from scaletor_live.controls.control import Handler
from scaletor_live.errors import UserError
from scaletor_live.library import takes
from scaletor_live.music.events import Click, Meter
from scaletor_live.stage.instrument.rehearsal import Rehearsal
from tests.support import begun, do, left_on, play, record


@pytest.fixture
def sessions():
    """Each that has been switched to, the performance first."""
    band = begun("first-light", "advance.rule=stay", "advance.follow=false")
    record(band, takes.folder() / "one", {8: ["tonic=F", "tempo=120"]}, 16)
    live = begun("blue-hour")
    heard = [live]
    live.rehearsal = Rehearsal(live, heard.append)
    live.actions[Handler.STAGE] = live.rehearsal.actions
    return heard


def test_the_count_in_to_a_later_bar_shows_that_bars_scale_and_true_tempo(sessions):
    do(sessions[0], "take.from_bar=3", "take.pace=0.75", "take.count_in=1", "take=one")
    take = sessions[-1]
    clicks = [event.seconds for event in play(take, 3) if isinstance(event, Click)]
    status = take.status
    assert (status.counting_in, status.tonality.tonic, status.bar, take.values["tempo"]) == (True, "F", 3, 90)
    assert (status.take, status.take_bars, clicks) == ("one", (3, 4), pytest.approx([0, 2 / 3, 4 / 3]))


def test_pace_and_loop_change_while_it_plays_and_its_end_brings_the_performance_back_stopped(sessions):
    live = sessions[0]
    do(live, "take.loop=true", "take=one")
    take = sessions[-1]
    heard = play(take, 18)
    do(take, "take.pace=0.5", "take.loop=false", "volume=0.3", "midi.out=Synth")
    heard += (slower := play(take, 15))
    live.rehearsal.tend()
    assert next(event.tempo for event in slower if isinstance(event, Meter)) == 48
    assert not left_on(heard + take.end())
    assert sessions[-1] is live and live.status.name == "Blue hour"
    assert [live.values[a] for a in ("playing", "volume", "midi.out")] == [False, 0.3, "Synth"]


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ("recording=true take=one", "stop the recording"),
        ("take=two", "no take"),
        ("take.from_bar=9 take=one", "no bar 9"),
    ],
)
def test_a_take_that_cannot_be_played_leaves_the_performance_alone(sessions, steps, cause):
    with pytest.raises(UserError, match=cause):
        do(sessions[0], *steps.split())
    assert len(sessions) == 1 and sessions[0].status.playing
