"""Finds a sound device and boots pyo on it. This can crash, so it is done only in a process of its own."""

import os
import sys
from typing import NamedTuple

from ..errors import quote, suggest
from .pyo_api import Node, new_server, pyo


class NoDeviceError(Exception):
    """Its text is the remedy, if there is more to say than that no device was found."""


class Output(NamedTuple):
    number: int
    name: str
    rate: int


def outputs() -> list[Output]:
    """PortAudio's, with the system's default first."""
    found = pyo.pa_get_devices_infos()[1]
    default = pyo.pa_get_default_output() if found else None
    listed = (Output(index, info["name"], int(info["default sr"])) for index, info in found.items())
    return sorted(listed, key=lambda output: output.number != default)


def boot(choice: str) -> tuple[Node, str]:
    """A booted server and its device's name. `auto` takes a running JACK server, or else the default."""
    os.environ["JACK_NO_START_SERVER"] = "1"
    if choice in ("auto", "jack"):
        if server := _boot_jack():
            return server, "JACK"
        if choice == "jack":
            raise NoDeviceError("no JACK server is running; start one")
    known = outputs()
    matching = [output for output in known if choice == "auto" or choice.casefold() in output.name.casefold()]
    if not matching and choice != "auto":
        remedy = suggest(choice, (output.name for output in known), "`scaletor-live soundcheck` lists them")
        raise NoDeviceError(f"none is called {quote(choice)}; {remedy}")
    for output in matching[:3]:
        server = new_server("portaudio", output.rate, winhost="wasapi" if sys.platform == "win32" else "")
        server.setOutputDevice(output.number)
        if server.boot().getIsBooted():
            return server, output.name
    raise NoDeviceError("")


def _boot_jack() -> Node | None:
    if sys.platform == "win32":
        return None
    server = new_server("jack", 48_000)
    # pyo's own way of connecting crashes where there are no ports named "system".
    server.setJackAuto(False, False)
    server.setJackAutoConnectOutputPorts([["system:playback_1"], ["system:playback_2"]])
    return server if server.boot().getIsBooted() else None
