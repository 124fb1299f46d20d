"""pyo allows one graph to a process, so the one with more outputs is built in a process of its own."""

import multiprocessing
import os

import numpy as np
import pytest
import soundfile

from scaletor_live.controls.sound_kinds import OutputPlaces, channels_in
from scaletor_live.errors import UserError
from scaletor_live.music.events import Click, NoteOn, Tone
from scaletor_live.sound.pyo_api import new_server
from scaletor_live.sound.synth import Synth
from tests.support import begun

ROUTINGS = {
    "apart": {"click": (2,), "bass": (4, 5)},
    "together": {},
    "missing": {"click": (8,), "bass": (8, 9)},
}
SECONDS = 2


def record(path, tone):
    server = new_server("manual", 48_000)
    server.setNchnls(6)
    server.boot()
    synth = Synth(server)
    server.recordOptions(filename=str(path), sampletype=3)
    server.start()
    server.recstart()
    synth.schedule(0, tone)
    for places in ROUTINGS.values():
        synth.mixer.route(places, 6)
        for event in (Click(0, 0, True, 1.0), NoteOn(0, 0, "bass", 45, 100, 0.5)):
            synth.schedule(synth.now + 12_000, event)
            for _ in range(SECONDS * 48_000 // 2 // synth.block):
                synth.prepare()
                server.process()
    server.recstop()
    os._exit(0)  # freeing the graph corrupts pyo's heap


def test_the_click_and_a_voice_can_have_outputs_of_their_own(tmp_path):
    session = begun("paper-startup", "bass.level=1", "bass.timbre=wood", "reverb.mix=0", "delay.mix=0")
    tone = next(event for _ in range(48) for event in session.tick() if isinstance(event, Tone))
    process = multiprocessing.get_context("spawn").Process(target=record, args=(tmp_path / "a.wav", tone))
    process.start()
    process.join()
    parts = np.array_split(soundfile.read(tmp_path / "a.wav")[0], 2 * len(ROUTINGS))
    heard = [np.flatnonzero(np.abs(part[10_000:]).max(axis=0) > 0.003).tolist() for part in parts]
    assert heard == [[2], [4, 5], [0, 1], [0, 1], [], [0, 1]]


@pytest.mark.parametrize(
    ("typed", "channels"), [("main", ()), ("1/2", ()), (3, (2,)), (" 5 + 6", (4, 5)), ("31–32", (30, 31))]
)
def test_outputs_are_read_as_people_write_them(typed, channels):
    assert channels_in(OutputPlaces().read(typed)) == channels


@pytest.mark.parametrize("typed", ["2", "4-5", "33", "", "left", 3.5, None])
def test_other_outputs_are_refused(typed):
    with pytest.raises(UserError, match="3-4"):
        OutputPlaces().read(typed)
