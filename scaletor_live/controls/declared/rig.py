"""Devices, ports, and what else belongs to the machine and not to the music."""

from typing import Any

from ..control import Control, Handler, Scope, Value, action, of_rig
from ..group import Group
from ..kinds import Choice, Kind, Number, OneOf, Switch, Text, Whole
from ..midi_kinds import OFF, ControllerNumbers, DeviceNames
from ..sound_kinds import OutputPlaces
from .ranges import MOST_ENTRIES, SHARE

NO_PORT, MAIN_PORT = "none", "main"
_PORT = Text("part of a MIDI port's name, virtual or none")
_LEARNT = Whole(1, MOST_ENTRIES)

RIG = Group("The rig", "Rig")


def _setting(address: str, kind: Kind[Value], default: Value, help: str) -> Control[Value]:
    return RIG.add(of_rig(address, kind, default, help))


def _device(
    address: str, kind: Kind[Value], default: Value, help: str, scope: Scope = Scope.RIG
) -> Control[Value]:
    return RIG.add(of_rig(address, kind, default, help, scope, local_only=True))


def _action(address: str, help: str, argument: Kind | None = None, **more: Any) -> Control:
    return RIG.add(action(address, help, argument, handler=Handler.STAGE, during_takes=True, **more))


AUDIO_DEVICE = _device(
    "audio.device", Text("auto, jack, none or part of a name"), "auto", "Where the sound goes"
)
AUDIO_BLOCK = _device(
    "audio.block",
    OneOf((64, 128, 256, 512, 1024, 2048)),
    256,
    "Samples to a block; fewer are quicker. JACK sets its own",
)
BANK = _device(
    "bank", Text("none, or the file of a SoundFont"), NO_PORT, "The sampled instruments: an SF2 or SF3 file"
)
CLICK_OUTPUT = _device(
    "click.output", OutputPlaces(), MAIN_PORT, "The outputs of the sound device on which the click is heard"
)
TEST_TONE: Control[None] = _action("test_tone", "Play a few notes, left and right, in the audio only")
AUDIO_OFFSET = _setting(
    "audio_offset", Number(-200, 200, decimals=0), 0.0, "Milliseconds by which audio follows MIDI out"
)
LISTEN_DEVICE = _device(
    "listen.device", Text("none, auto, jack or part of a name"), NO_PORT, "The input that is listened to"
)
LISTEN_BEAT = _device("listen.beat", Switch(), False, "Whether the band keeps to the beat at the input")
LISTEN_TIGHTNESS = _setting("listen.tightness", SHARE, 0.5, "How tightly the band follows that beat")
MIDI_KEYS = _device("midi.keys", _PORT, NO_PORT, "The keyboards that play Keys, with ; between them")
MIDI_OUT = _device("midi.out", _PORT, NO_PORT, "Where the notes are sent")
MIDI_TUNING = _device(
    "midi.tuning",
    Choice(("mpe", "sysex", "mts-esp"), {"mts": "sysex"}),
    "mpe",
    "How MIDI out plays tunings other than 12 divisions",
)
MIDI_PROGRAMS = _device("midi.programs", Switch(), False, "Whether MIDI out sends each voice's program")
MIDI_HEAT = _device("midi.heat", ControllerNumbers(), OFF, "The controller on which MIDI out sends heat")
MIDI_ON_SHARE = _device(
    "midi.on_share",
    ControllerNumbers(),
    OFF,
    "The controller on which MIDI out sends the share of the scales that are On",
)
LEFT_ALONE: Control[tuple[str, ...]] = _device(
    "midi.left_alone",
    DeviceNames(),
    (),
    "The devices whose ports are never opened, so that a DAW can have them",
)
CLOCK_IN = _device("clock.in", _PORT, NO_PORT, "The clock to follow")
CLOCK_PROGRAMS = _setting(
    "clock.programs", Switch(), True, "Whether program changes from the clock's port recall presets"
)
LINK_ON = _device("link.on", Switch(), False, "Whether tempo and bars are shared by Ableton Link")
LINK_START_STOP = _setting("link.start_stop", Switch(), False, "Whether Link shares start and stop too")
CLOCK_OUT = _device("clock.out", _PORT, NO_PORT, "Where MIDI clock is sent")
OSC_LISTEN = _device("osc.listen", Choice(("off", "computer", "network")), "off", "From where OSC is taken")
OSC_PORT = _device("osc.port", Whole(1, 65535), 9000, "The UDP port that OSC is taken on")
TAKEOVER = _setting(
    "takeover", Choice(("scale", "pickup", "jump")), "scale", "How a fader meets a value that has moved"
)
LEARN: Control[str | None] = _action(
    "learn",
    "Give a step to the next knob or pad moved; alone, cancel",
    Text("a step"),
    optional=True,
    local_only=True,
)
UNLEARN: Control[int | None] = _action(
    "unlearn",
    "Take back a learnt binding by its number; alone, the last",
    _LEARNT,
    optional=True,
    local_only=True,
)
RELEARN: Control[int] = _action(
    "relearn", "Give a learnt binding's step to the next knob or pad moved instead", _LEARNT, local_only=True
)
REASSIGN: Control[str] = _action(
    "reassign",
    "Give a learnt knob or pad another step",
    Text("a number and a step, as 2 beta"),
    local_only=True,
)
RECONNECT: Control[None] = _action("reconnect", "Close every MIDI port and open it again")
RESET_MTS: Control[None] = _action(
    "reset_mts", "Take MTS-ESP over from a source that has crashed", local_only=True
)
RECORDING = _device("recording", Switch(), False, "Whether a take is being recorded", Scope.PASSING)
STANDS = _setting("stands", Switch(), False, "Whether the music stands are served")
PHONES = _device("phones", Switch(), False, "Whether phones on the room's network can reach the stands")
STAND_CUE: Control[str | None] = _action(
    "cue", "Show a few words on every stand; alone, take them away", Text("a few words"), optional=True
)
TOUR = _setting("tour", Switch(), True, "Whether the window opens with the tour")
QUIT: Control[None] = RIG.add(
    action("quit", "End the performance", handler=Handler.SESSION, during_takes=True, local_only=True)
)


def keyboards_in(choice: str) -> list[str]:
    return [name for name in map(str.strip, choice.split(";")) if name and name.casefold() != NO_PORT]
