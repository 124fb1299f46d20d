"""Which device a port belongs to, and which of that device's ports it is.

No system says so outright, and ALSA and Windows cut names at 31 letters, so it is read from what is left.
"""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from .port_names import without_place, without_twin

# The kernel starts a port's name with its device's. A program's ports may be unrelated.
_ALSA = re.compile(r"(?P<device>[^:]+):(?P=device).* [0-9]+:(?P<index>[0-9]{1,3})$")
_BRIDGES = (
    re.compile(r"Midi-Bridge:(?P<device>.+?)(?: [0-9]+)?:\((?:capture|playback)_(?P<index>[0-9]{1,3})\)"),
    re.compile(r"Midi-Bridge:(?P<device>[^:]+):"),
    re.compile(
        r"a2j:(?P<device>.+?)(?: \[[0-9]+\])? \((?:capture|playback)\): (?:\[(?P<index>[0-9]{1,3})\])?"
    ),
)
_UNNAMED = re.compile(r" MIDI ([0-9]{1,3})(?: \((?:capture|playback)\))?$")  # as the kernel counts such ports
_WINDOWS = re.compile(r"(?:[0-9]+- )?MIDI(?:IN|OUT)(?P<number>[0-9]{1,3}) \((?P<name>.*?)(?P<end>\))?$")
# What Windows, ALSA and JACK add to keep names apart. It changes from one plugging to the next.
_SOCKET = re.compile(r"^[0-9]+- | [0-9]+:[0-9]+$|-0[1-9](?=:)")
_JOBS = (
    "MIDI|DAW|In|Out|Source|Destination|(?<!loopMIDI )Port|Anschluss|MCU/HUI|MCU|HUI|ALV|To|DIN|THRU|INT|EXT"
    "|(?<=mk2 )(?:Control|Notes)|(?:[0-9] )?(?:SLIDER/KNOB|CTRL)"
)
_JOB = re.compile(rf"(?:[ :_]\(?(?:{_JOBS})(?: [0-9]+)?+\)?)+$", re.IGNORECASE)


@lru_cache(maxsize=256)  # every profile asks about every port
def spelt_out(port: str) -> str:
    """A device's second port as `MIDIIN2 (PORT)`, and so on, which is how Windows names such an input.

    So one pattern finds that port wherever its number is known, whatever is left of its name.
    """
    number = port_number(port)
    return f"MIDIIN{number} ({port})" if number > 1 else port


def port_number(port: str) -> int:
    """Among its device's ports, from 1. It is 1 where the name does not say."""
    if found := _on_linux(port):
        if index := found.groupdict().get("index"):
            return int(index) + 1
        unnamed = _UNNAMED.search(port)
        return int(unnamed[1]) if unnamed else 1
    further = _WINDOWS.match(port)
    return int(further["number"]) if further else 1


def devices_of(ports: Iterable[str], numbered: bool) -> dict[str, str]:
    """The name of each port's device, which outlasts replugging. Two devices of one model have the same.

    Names that are `numbered` end in their place in the list.
    """
    names = {port: _name_in(without_place(port) if numbered else without_twin(port)) for port in ports}
    whole = [name for name, is_cut in names.values() if not is_cut]
    return {
        port: _without_job(next((other for other in whole if is_cut and other.startswith(name)), name))
        for port, (name, is_cut) in names.items()
    }


def ports_of(devices: Collection[str], ports: Iterable[str], numbered: bool) -> set[str]:
    wanted = {_without_job(device).casefold() for device in devices}
    return {port for port, device in devices_of(ports, numbered).items() if device.casefold() in wanted}


def _on_linux(port: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.match(port) for pattern in (*_BRIDGES, _ALSA))), None)


def _name_in(port: str) -> tuple[str, bool]:
    """Without what the system has put round it, and whether its end has been cut off."""
    if found := _on_linux(port):
        return found["device"], False
    further = _WINDOWS.match(port)
    return _SOCKET.sub("", further["name"] if further else port), bool(further and not further["end"])


def _without_job(name: str) -> str:
    return _JOB.sub("", name.strip())
