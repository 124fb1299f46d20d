"""RtMidi, through python-rtmidi where that has wheels and through supriya-midi from Python 3.13 on."""

from importlib import import_module
from typing import Any

_API_NAMES = {
    "alsa": "LINUX_ALSA",
    "coremidi": "MACOSX_CORE",
    "jack": "UNIX_JACK",
    "winmm": "WINDOWS_MM",
}


class RtMidiLibrary:
    """The two give their clients the same methods, and differ only in what is here."""

    def __init__(self) -> None:
        try:
            module = import_module("rtmidi")
            self._apis = {name: getattr(module, f"API_{api}") for name, api in _API_NAMES.items()}
            self._compiled = module.get_compiled_api()
        except ModuleNotFoundError:
            module = import_module("supriya_midi")
            self._apis = {name: getattr(module.RtMidiAPI, api) for name, api in _API_NAMES.items()}
            self._compiled = module.get_compiled_apis()
        self._module = module
        self.failures: tuple[type[Exception], ...] = (module.RtMidiError, OSError, RuntimeError, ValueError)

    def has(self, api: str) -> bool:
        return self._apis[api] in self._compiled

    def midi_in(self, api: str, client: str, queue: int = 16384) -> Any:
        port = self._module.MidiIn(self._apis[api], client, queue)
        port.ignore_types(sysex=False, timing=False, active_sense=True)
        return port

    def midi_out(self, api: str, client: str) -> Any:
        return self._module.MidiOut(self._apis[api], client)
