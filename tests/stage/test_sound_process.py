"""The sound process's watch over its device, in time that is handed to it."""

from types import SimpleNamespace

import pytest

from scaletor_live.session.rig import Rig
from scaletor_live.sound.bank.live_bank import LiveBank
from scaletor_live.sound.choice import OutputChoice
from scaletor_live.sound.device import Device
from scaletor_live.sound.output import Output
from scaletor_live.stage.child import DONE, LOST_DEVICE, MOVED, NO_DEVICE, Child
from scaletor_live.stage.sound import process as sound_process
from scaletor_live.stage.windows_console import console_handler
from scaletor_live.wires import Wires

HEADSET, INTERFACE = Output("Headset", "Core Audio", latency=0.19), Output("Scarlett", "Core Audio")


@pytest.fixture
def watched(monkeypatch):
    """Plays on the headset for ten seconds. `blocks` says how many have been computed by a given time."""

    def watch(blocks, first=None, outputs=lambda seconds: None, patchbay=None):
        wires, clock = Wires(), SimpleNamespace(seconds=0.0)
        synth = SimpleNamespace(
            now=0, block=256, rate=48_000, tone=None, mixer=SimpleNamespace(route=lambda *_: None)
        )
        server = SimpleNamespace(
            getBufferSize=lambda: 256, getSamplingRate=lambda: 48_000, getNchnls=lambda: 2
        )

        wires.rig.put(Rig())

        def sleep(seconds):
            clock.seconds += seconds
            synth.now, wires.flags.closing = 256 * round(blocks(clock.seconds)), clock.seconds > 10
            if listed := outputs(clock.seconds):
                wires.outputs.put(listed)

        monkeypatch.setattr(sound_process.time, "sleep", sleep)
        feeder, choice = SimpleNamespace(synth=synth, losses=0, bank=LiveBank()), OutputChoice("auto", first)
        code = sound_process.Supervisor(
            Child("sound", None, wires), Device(server, HEADSET, patchbay=patchbay), choice, feeder
        ).watch(("auto", 256, 2))
        return code, clock.seconds, wires

    return watch


@pytest.mark.parametrize("buffered", [0, 20])
def test_a_bluetooth_output_may_take_seconds_to_wake(watched, buffered):
    code, _, wires = watched(lambda seconds: buffered + 187 * max(0, seconds - 4))
    report = wires.sound_report.fresh()
    assert (code, report.device, report.latency) == (DONE, "Headset (Core Audio)", 0.19)


def test_an_output_that_stops_is_given_up_within_a_second(watched):
    code, seconds, _ = watched(lambda seconds: 187 * min(seconds, 2))
    assert (code, seconds < 3) == (LOST_DEVICE, True)


def test_a_jack_server_that_ends_in_the_first_blocks_is_not_waited_for(watched):
    patchbay = SimpleNamespace(has_lost_server=False, connect=lambda: None)

    def blocks(seconds):
        patchbay.has_lost_server = seconds > 0.2
        return 0

    code, seconds, _ = watched(blocks, patchbay=patchbay)
    assert (code, seconds < 0.5) == (LOST_DEVICE, True)


def test_a_stand_in_is_left_when_the_first_output_is_back(watched):
    code, seconds, wires = watched(
        lambda seconds: 187 * seconds, INTERFACE, lambda seconds: [HEADSET, *[INTERFACE] * (seconds > 5)]
    )
    assert (code, round(seconds), wires.output_watch.fresh()[1:3]) == (MOVED, 5, (INTERFACE, True))


def test_an_abort_on_windows_is_not_taken_for_a_missing_device():
    assert 3 not in (NO_DEVICE, LOST_DEVICE, MOVED)


def test_closing_a_windows_console_stops_the_performance_and_holds_the_process():
    wires, waits = Wires(), []
    handle = console_handler(wires, lambda seconds: waits.append(wires.flags.stopping))
    assert (handle(0), wires.flags.stopping) == (False, False)  # Ctrl-C is Python's
    assert (handle(2), waits) == (True, [True])
