"""When the launcher gives a process up for hung. Its clock is the count of polls."""

import itertools
import multiprocessing
from unittest.mock import Mock

from scaletor_live.library.preset import presets
from scaletor_live.session.rig import Rig
from scaletor_live.stage.launch import Launch
from scaletor_live.stage.launcher import launcher


def test_a_sound_process_that_never_starts_is_ended_and_the_others_are_waited_for(monkeypatch):
    started, killed, polls = {}, [], iter(range(2000, -1, -1))

    def process(target, args):
        role, _, started["wires"] = args
        return Mock(exitcode=None, kill=lambda: started["wires"].flags.stopping or killed.append(role))

    def sleep(_):
        started["wires"].flags.stopping = not next(polls)

    monkeypatch.setattr(multiprocessing, "get_context", lambda _: Mock(Process=process))
    monkeypatch.setattr(launcher.time, "sleep", sleep)
    monkeypatch.setattr(launcher, "resource_tracker", Mock())
    launcher.Launcher(Launch(presets.load("first-light"), seed=1), Rig(), Mock()).run(
        needs_screen_or_sound=False
    )
    assert killed == ["sound"]


def test_an_instrument_that_never_starts_is_given_up_on_a_slow_machine_too(monkeypatch):
    minutes, polls = itertools.count(60, 60), iter(range(100))

    def process(target, args):
        return Mock(exitcode=launcher.CRASHED if args[0] == "instrument" else None)

    monkeypatch.setattr(multiprocessing, "get_context", lambda _: Mock(Process=process))
    monkeypatch.setattr(launcher, "time", Mock(monotonic=minutes.__next__, sleep=lambda _: next(polls)))
    monkeypatch.setattr(launcher, "resource_tracker", Mock())
    show = launcher.Launcher(Launch(presets.load("first-light"), seed=1), Rig(), Mock())
    assert show.run(needs_screen_or_sound=False) == launcher.CRASHED
