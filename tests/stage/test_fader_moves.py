"""A hand on a fader is heard at once, though the notes have been sent ahead."""

import pytest

from scaletor_live.music.events import Tone
from scaletor_live.music.fader_move import FaderMove
from scaletor_live.music.schedule import Schedule
from scaletor_live.session.rig import Rig
from scaletor_live.stage.instrument.outputs.outlets import Outlets
from scaletor_live.stage.messages import Timed
from scaletor_live.wires import Wires
from tests.support import begun, do, notes, play, record, replay

LEAD_TICKS = 20


class Stage:
    """A performance, and the tone that a listener has who is so many ticks behind it."""

    def __init__(self, performance):
        self.performance, self.wires, self.due, self.tone = performance, Wires(), Schedule(), None
        self.outlets = Outlets(self.wires)
        self.outlets.follow(Rig(), ())
        self.play(4 * LEAD_TICKS)

    def move(self, *steps):
        do(self.performance, *steps)
        instrument = self.performance.instrument
        if tone := instrument.announcer.coming_tone(instrument):
            self.outlets.send_at_once(tone)
        return self._listen()

    def play(self, ticks):
        """The tone that is heard at each."""
        tones = []
        for _ in range(ticks):
            self.outlets.send(self.performance.tick(), 0.0)
            tones.append(self._listen())
        return tones

    def _listen(self):
        for message in self.wires.to_sound.take():
            if isinstance(message, Timed):
                for when, event in message.events:
                    self.due.add(when, event)
            else:
                self.due.follow(message)
                self.tone = message.onto(self.tone)
        heard_to = self.performance.now - LEAD_TICKS * self.performance.seconds_a_tick
        for _, event in self.due.take_to(heard_to):
            self.tone = event if isinstance(event, Tone) else self.tone
        return self.tone


@pytest.mark.parametrize(
    ("step", "heard"),
    [
        ("pad.level=0.25", lambda tone: tone.voices["pad"].level),
        ("arp.pan=0.25", lambda tone: tone.voices["arp"].pan),
        ("bass.brightness=0.25", lambda tone: tone.voices["bass"].brightness),
        ("filter=0.25", lambda tone: tone.filter),
        ("volume=0.25", lambda tone: tone.volume),
    ],
)
def test_a_move_is_heard_at_once_and_the_tones_on_their_way_do_not_take_it_back(step, heard):
    stage = Stage(begun("first-light"))
    for feedback in range(5):
        do(stage.performance, f"delay.feedback=0.{feedback}")
        stage.play(1)
    assert heard(stage.move(step)) == 0.25
    assert {heard(tone) for tone in stage.play(2 * LEAD_TICKS)} == {0.25}


def test_what_the_music_itself_changes_keeps_its_time():
    stage = Stage(begun("first-light"))
    do(stage.performance, "filter=-0.5")  # as a section would, within a tick
    stage.play(1)
    assert stage.move("pad.level=0.2").filter == 0
    assert stage.play(LEAD_TICKS + 2)[-1].filter == -0.5


def test_a_timbre_waits_for_the_notes_that_were_chosen_for_the_old_one():
    stage = Stage(begun("first-light"))
    pad = stage.move("pad.timbre=reed", "pad.level=0.2").voices["pad"]
    assert (pad.timbre, pad.level) == ("strings", 0.2)
    assert stage.play(LEAD_TICKS + 2)[-1].voices["pad"].timbre == "reed"


def test_a_move_that_is_taken_back_within_the_tick_leaves_nothing_behind():
    stage = Stage(begun("first-light"))
    assert stage.move("pad.level=0.2").voices["pad"].level == 0.2
    do(stage.performance, "pad.level=0.5")
    assert stage.play(LEAD_TICKS + 2)[-1].voices["pad"].level == 0.5


@pytest.mark.parametrize(("before", "after", "heat"), [(5, 0, 1.0), (0, 5, 0.0)])
def test_heat_is_heard_at_once_and_stays_while_its_measure_catches_up(before, after, heat):
    stage = Stage(begun("first-light", f"beta={before}"))
    assert stage.play(400)[-1].heat == pytest.approx(1 - heat, abs=0.06)
    assert stage.move(f"beta={after}").heat == heat
    assert [tone.heat for tone in stage.play(400)] == pytest.approx([heat] * 400, abs=0.06)


@pytest.mark.parametrize("steps", [(), ("favourite", "subspace_favourites")])
def test_a_large_field_s_heat_is_foreseen_however_few_scales_are_in_play(steps):
    stage = Stage(begun(None, "divisions=22", "track.bell.on=true", "speed=0.05", *steps))
    assert stage.move("beta=0").heat == 1


def test_a_level_is_heard_at_once_in_a_take_that_is_paused(tmp_path):
    folder, _ = record(begun("first-light"), tmp_path / "take", {}, 2)
    stage = Stage(replay(folder))
    assert stage.move("playing=false", "pad.level=0.1").voices["pad"].level == 0.1


def test_asking_for_the_coming_tone_changes_no_note():
    plain, asked = (begun("first-light", "beta=1") for _ in range(2))
    asked.instrument.announcer.coming_tone(asked.instrument)
    assert notes(play(asked, 4)) == notes(play(plain, 4))


def test_equal_tones_are_no_move():
    tone = Stage(begun()).tone
    assert FaderMove.between(tone, tone) is None
