"""The soak's devices, and the ways in which they are changed and unplugged in mid-set."""

import subprocess
import sys
from collections import Counter

from tests.rig import TETHER

from .jack_device import JackDevice

KEYS = range(55, 70)
PERIOD = 1024  # a period that is late loses its MIDI, and other work on the machine makes short ones late
_PEDAL = 64
_ROOM = """
import sys
import numpy as np
from tests.beats import drummed
from tests.chorales import hymn
from tests.jack_room import Room
chords = hymn(48_000)
with Room(own_gain=0.1) as room:
    for line in sys.stdin:
        tempo = float(line)
        room.play(drummed(np.arange(17) * 60 / tempo, rate=48_000) if tempo else chords)
"""


class Microphone:
    """The players in the room, in a process of their own so that JACK does not wait for our GIL."""

    def __init__(self):
        command = [*TETHER, sys.executable, "-c", _ROOM]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)

    def drum(self, tempo):
        print(tempo, file=self._process.stdin, flush=True)

    def play_hymn(self):
        self.drum(0)

    def unplug(self):
        self._process.terminate()
        self._process.wait()


class Keyboard:
    """It lets go only of what it holds, so it cannot end a note that an unplugging has left on."""

    def __init__(self, name):
        self.name, self._device, self._held = name, JackDevice(name), set()

    def play(self, luck):
        key, is_down = luck.choice(KEYS), luck.random() < 1 / 3
        if is_down != (key in self._held):
            self._held ^= {key}
            self._send([0x90 if is_down else 0x80, key, 90])
        self._send([0xB0, _PEDAL, 127 * (luck.random() < 0.1)])

    def let_go(self):
        self._send([0xB0, _PEDAL, 0], *([0x80, key, 0] for key in self._held))
        self._held.clear()

    def unplug(self):
        if self._device:
            self._device.unplug()
        self._device = None

    def plug(self):
        self._device, self._held = JackDevice(self.name), set()

    def _send(self, *messages):
        if self._device:
            self._device.send(*messages)


class Synth:
    """Its notes sound on while its cable is out."""

    def __init__(self, name):
        self.name, self._device = name, JackDevice(name)
        self.sounding, self.notes_by_channel = set(), Counter()

    def listen(self):
        for status, *data in self._device.take_heard():
            if status >> 4 == 9 and data[1]:
                self.sounding.add((status & 15, data[0]))
                self.notes_by_channel[1 + (status & 15)] += 1
            elif status >> 4 in (8, 9):
                self.sounding.discard((status & 15, data[0]))

    def unplug(self):
        self._device.unplug()
        self.listen()

    def plug(self):
        self._device = JackDevice(self.name)


class Devices:
    """Each change is a generator, which yields wherever the music should go on for a while."""

    def __init__(self, jack, peer, phone, window):
        self._jack, self.peer, self.phone, self.window = jack, peer, phone, window
        self.microphone = Microphone()
        self.surface = JackDevice("nanoKONTROL2")
        self.keyboards = [Keyboard("piano"), Keyboard("clavinet")]  # of each pair, the first is in use
        self.synths = [Synth("synth"), Synth("sampler")]
        self._blocks = [256, 512]

    @property
    def notes_by_channel(self):
        return sum((synth.notes_by_channel for synth in self.synths), Counter())

    def close(self):
        for device in filter(None, (self.microphone, self.surface, *self.keyboards, *self.synths)):
            device.unplug()

    def listen(self):
        for synth in self.synths:
            synth.listen()
        if self.surface:
            self.surface.take_heard()

    def changes(self, with_audio):
        midi = self.other_keyboard, self.other_synth, self.pull_keyboard, self.pull_synth, self.pull_surface
        audio = self.other_block, self.no_output, self.no_input, self.other_period
        return [*midi, self.leave_link, *(audio if with_audio else ())]

    def other_keyboard(self, show):
        self.keyboards.reverse()
        show.send("midi.keys", self.keyboards[0].name)
        yield

    def other_synth(self, show):
        self.synths.reverse()
        show.send("midi.out", self.synths[0].name)
        yield

    def pull_keyboard(self, show):
        yield from _pull(self.keyboards[0])

    def pull_synth(self, show):
        yield from _pull(self.synths[0])

    def pull_surface(self, show):
        self.surface.unplug()
        self.surface = None
        yield
        self.surface = JackDevice("nanoKONTROL2")
        yield

    def leave_link(self, show):
        yield from _off_and_on(show, "link.on", False, True)

    def other_block(self, show):
        self._blocks.reverse()
        show.send("audio.block", self._blocks[0])
        yield
        self.patch_room()

    def other_period(self, show):
        """JACK's own block size, which changes under the sound's feet, and then changes back."""
        for period in (2 * PERIOD, PERIOD):
            self._jack.run("jack_bufsize", str(period))
            yield
        self.patch_room()

    def no_output(self, show):
        yield from _off_and_on(show, "audio.device", "none", "jack")
        self.patch_room()

    def no_input(self, show):
        yield from _off_and_on(show, "listen.device", "none", "jack")
        self.patch_room()

    def patch_room(self):
        """A process that starts again has new ports."""
        self._jack.run("jack_connect", "scaletor:output_1", "room:in")
        self._jack.run("jack_connect", "room:out", "scaletor-listen:input")


def _pull(device):
    device.unplug()
    yield
    device.plug()
    yield


def _off_and_on(show, address, *values):
    for value in values:
        show.send(address, value)
        yield
