"""A real input, on JACK and on PipeWire."""

import os
import subprocess

import numpy as np
import soundfile

from scaletor_live.theory.tonality import Tonality
from tests.chorales import hymn
from tests.jack_room import Room
from tests.rig import QUIET, TETHER, until


def title(show):
    return Tonality.read(f"{show.get('tonic')} {show.get('selected')}").title


def test_the_band_ignores_its_own_loudspeakers_and_follows_a_player_over_them(launch, jack):
    show = launch("listening-in", "--headless", "--listen", "jack", on=[jack])
    until(lambda: "Listening to JACK" in show.said)
    with Room(own_gain=0.5) as room:
        show.wait_beats(6)
        assert title(show) == "C Ionian"
        room.play(hymn(48_000))
        until(lambda: title(show) == "A Ionian")


def test_an_input_on_pipewire_is_waited_for_and_its_loss_costs_only_a_notice(launch, pipewire, tmp_path):
    show = launch("listening-in", "--headless", "--listen", "microphone", on=[pipewire])
    until(lambda: "There is no input" in show.said)
    pipewire.plug("room")
    module = pipewire.run(
        "pactl", "load-module", "module-remap-source", "master=room.monitor", "source_name=microphone"
    )
    until(lambda: "Listening to" in show.said)
    soundfile.write(tmp_path / "a.wav", np.tile(hymn(48_000), 8), 48_000)
    command = [*TETHER, "paplay", "-d", "room", tmp_path / "a.wav"]
    with subprocess.Popen(command, env=os.environ | pipewire.env, **QUIET) as player:
        until(lambda: title(show) == "A Ionian")
        player.terminate()
    pipewire.run("pactl", "unload-module", module.strip())
    until(lambda: show.said.count("There is no input") == 2)
    assert pipewire.is_heard()
