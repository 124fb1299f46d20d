"""The MIDI systems: ALSA, CoreMIDI and WinMM through RtMidi, and JACK through its own library."""

import sys
from contextlib import suppress

from .. import libjack
from .jack_system import JackSystem
from .rtmidi_system import RtMidiSystem
from .system import NoMidiError, System


def open_system(api: str) -> System:
    """`auto` is the computer's own system, or else a JACK server, or else PipeWire acting as one."""
    if api != "jack":
        native = {"darwin": "coremidi", "win32": "winmm"}.get(sys.platform, "alsa")
        with suppress(NoMidiError):
            return RtMidiSystem(native if api == "auto" else api)
    if api in ("auto", "jack"):
        for library in libjack.of_the_system() + (libjack.of_pipewire() if api == "auto" else []):
            with suppress(NoMidiError):
                return JackSystem(library)
    raise NoMidiError
