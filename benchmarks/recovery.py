"""How long things take to come back."""

import time
from statistics import median

from tests.rig import until

from .figure import Figure, at_most
from .timing import stage

KILLS = 10

LIGHTS = Figure("From plugging a surface in to its lights", "s", at_most(2), 1)
SOUND = Figure("Silence after the sound process is killed", "s", at_most(3), 1)
JACK = Figure("Silence after JACK comes back", "s", at_most(3), 1)
INSTRUMENT = Figure("Silence after the instrument is killed", "s", digits=1)
PORTS = Figure(
    "Silence on MIDI out after the ports process is killed, with three devices, at worst", "s", at_most(1), 1
)


def seconds_until(condition):
    start = time.perf_counter()
    until(condition)
    return time.perf_counter() - start


def time_of_bar_one(show):
    seconds_a_beat, times = 60 / show.get("tempo"), []
    for _ in range(200):
        times.append(time.perf_counter() - show.get("beat") * seconds_a_beat)
        time.sleep(0.003)
    return median(times)


def midi_after_kills():
    """With several devices, and up to the first note that follows, so the wait for that note counts."""
    with stage() as rig:
        *_, synth = map(rig.plug, ("nanoKONTROL2", "piano", "synth"))
        show = rig.start("--keys", "piano", "--midi-out", "synth").wait_for_start()
        for _ in range(KILLS):
            show.wait_beats(2)
            until(lambda: show.role("ports")).kill()
            start = time.perf_counter()
            time.sleep(0.2)  # for what was on its way
            synth.heard().clear()
            until(synth.sounding)
            yield time.perf_counter() - start


def measure():
    times = list(midi_after_kills())
    yield PORTS, max(times), f"the median is {median(times):.1f} s"
    with stage() as rig:
        show = rig.start().wait_for_start()
        show.wait_beats(2)
        surface = rig.plug("nanoKONTROL2")
        yield LIGHTS, seconds_until(surface.heard)
        surface.unplug()

        def returns():
            return show.said.count("Sound is on")

        show.role("sound").kill()
        yield SOUND, seconds_until(lambda: returns() == 1)
        rig.jack.stop()
        time.sleep(3)
        rig.jack.start()
        yield JACK, seconds_until(lambda: returns() == 2)
        show.wait_beats(4)
        before = time_of_bar_one(show)
        show.role("instrument").kill()
        away = seconds_until(lambda: "Resumed" in show.said and show.get("beat"))
        shift = 1000 * abs(time_of_bar_one(show) - before)
        # Dropouts hold the audio's clock back against the computer's, with or without a kill.
        before = time_of_bar_one(show)
        time.sleep(away)
        usual = 1000 * abs(time_of_bar_one(show) - before)
        yield INSTRUMENT, away, f"{shift:.1f} ms off its beat, against {usual:.1f} ms without a kill"
