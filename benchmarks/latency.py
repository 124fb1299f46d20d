"""From a fader to the chain, and from a key to the sound."""

import threading
import time

import numpy as np

from scaletor_live.controls.control import Step
from scaletor_live.stage.child import Child
from scaletor_live.stage.instrument.process import InstrumentLoop
from tests.rig import until

from .figure import Figure, at_most
from .timing import processes, repeating, stage

BLOCK = 256

FADER = Figure("From reading a fader's message to the chain using it, 99 times in 100", "ms", at_most(5), 1)
KEY = Figure("From a key to its sound at the JACK port", "blocks", at_most(3), 1)


def fader_to_chain(rig):
    """The benchmark is the instrument process, beside the real sound, window and ports."""
    surface, read, delays = rig.plug("nanoKONTROL2"), {}, []
    with processes(["ports", "sound", "window"], seconds=20) as (plan, wires):
        loop = InstrumentLoop(Child("instrument", plan, wires))
        instrument, hear = loop.heard.instrument, loop.devices.hub.hear
        loop.show.do(Step("takeover", "jump"))

        def heard(port, message, when):
            done = hear(port, message, when)
            read.setdefault("at", when)
            return done

        def visit(mix, count, visit=instrument.field.chain.visit):
            if "at" in read:
                delays.append(wires.now() - read.pop("at"))
            return visit(mix, count)

        loop.devices.hub.hear, instrument.field.chain.visit = heard, visit
        with repeating(lambda number: surface.send([0xB0, 7, 64 + number % 60]), 0.0173):
            loop.perform()
    return 1000 * np.array(delays[60:])


def key_to_sound(rig):
    """A JACK client plays a key at the start of a block, and counts the frames until it hears it."""
    import jack  # tests read the figures above where there is no JACK

    client, delays, state, done = jack.Client("piano"), [], {"blocks": 0}, threading.Event()
    keys, ear = client.midi_outports.register("out"), client.inports.register("in")

    @client.set_process_callback
    def process(_):
        keys.clear_buffer()
        if "listening" not in state:
            return
        state["blocks"] += 1
        loud = np.flatnonzero(np.abs(ear.get_array()) > 1e-3)
        if "pressed" in state and len(loud):
            delays.append(client.last_frame_time + loud[0] - state.pop("pressed"))
            keys.write_midi_event(0, (0x80, 72, 0))
        elif state["blocks"] % 61 == 0:
            state["pressed"] = client.last_frame_time
            keys.write_midi_event(0, (0x90, 72, 110))
        if len(delays) >= 60:
            done.set()

    with client:
        show = rig.start("--keys", "piano").wait_for_start()
        for step in (
            ("field.level", 0),
            ("arp.level", 0),
            ("pad.level", 0),
            ("bass.level", 0),
            ("reverb.mix", 0),
            ("delay.mix", 0),
            ("keys.timbre", "wood"),
            ("panic",),
        ):
            show.send(*step)
        until(lambda: "scaletor:output_1" in rig.jack.ports())
        client.connect("scaletor:output_1", ear)
        time.sleep(1)
        state["listening"] = True
        assert done.wait(60)
    return np.array(delays) / BLOCK


def measure():
    with stage() as rig:
        delays = fader_to_chain(rig)
        yield FADER, np.percentile(delays, 99), f"the median is {np.median(delays):.1f} ms"
        blocks = key_to_sound(rig)
        yield KEY, blocks.max(), f"the median is {np.median(blocks):.1f}"
