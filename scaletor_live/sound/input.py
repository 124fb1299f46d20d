"""Sound inputs. Opening one can crash, so it is done only in a process of its own."""

import ctypes
from collections import deque
from contextlib import suppress
from ctypes import c_ulong, c_void_p
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from scaletor_controllers.libjack import AUDIO_TYPE, IS_INPUT, IS_OUTPUT, IS_PHYSICAL, FramesCallback

from ..library.wav import STEREO
from . import pipewire, portaudio
from .choice import OutputChoice, in_order
from .jack import join_server, servers
from .output import JACK, PIPEWIRE, NoDeviceError, Output

_MOST_BLOCKS = 2000
_OVERFLOWED, _BLOCK, _BUFFER_SECONDS = -9981, 1024, 0.2
_MME_LETTERS = 31  # of a name, after which Windows' oldest host cuts it off


class Input(Protocol):
    title: str
    rate: int

    def read(self) -> NDArray[np.float32]:
        """What has come in since, without waiting. Raises NoDeviceError if the device has gone."""


def inputs() -> list[Output]:
    jack, sources, cards = servers(), pipewire.inputs(), portaudio.inputs()
    if sources is not None and any(card.name in pipewire.PLUGINS for card in cards):
        cards = [*sources, *(card for card in cards if card.name not in (*pipewire.PLUGINS, "default"))]
    return [*jack, *cards]


def open_input(asked: str) -> Input:
    """`asked` is `auto`, `jack` or part of a name."""
    known = inputs()
    device = OutputChoice(asked).candidates(known)[0]
    if device.host == JACK:
        return _JackInput()
    if device.host != PIPEWIRE:
        return _open_on_any_host(device, known)
    pipewire.listen_to(device)
    plugin = pipewire.plugin_among(portaudio.inputs())
    return _PortAudioInput(plugin._replace(rate=device.rate), device.title)


def _open_on_any_host(device: Output, known: list[Output]) -> Input:
    """Only the same input is tried again, since another microphone would be a surprise."""
    name = device.name[:_MME_LETTERS].strip()
    same = (each for each in in_order(known) if each.name[:_MME_LETTERS].strip() == name)
    for each in (device, *(each for each in same if each.host != device.host)):
        with suppress(NoDeviceError):
            return _PortAudioInput(each, each.title)
    raise _will_not_open(device.title)


def _will_not_open(title: str) -> NoDeviceError:
    return NoDeviceError(
        f"{title} will not open; close the program that is using it, or allow us the microphone"
    )


class _JackInput:
    """One port, which starts joined to the sound card's first and can be patched otherwise."""

    title = JACK

    def __init__(self) -> None:
        if not (joined := join_server("listen")):
            raise NoDeviceError("JACK will not let us in; start it again")
        jack, client = joined
        self._jack, self._port = jack, jack.port_register(client, b"input", AUDIO_TYPE, IS_INPUT, 0)
        self.rate, self._blocks = int(jack.get_sample_rate(client)), deque[bytes](maxlen=_MOST_BLOCKS)
        self._process = FramesCallback(self._copy)
        jack.set_process_callback(client, self._process, None)
        jack.activate(client)
        if sources := jack.port_names(client, AUDIO_TYPE, IS_OUTPUT | IS_PHYSICAL):
            jack.connect(client, sources[0], jack.port_name(self._port))

    def read(self) -> NDArray[np.float32]:
        return np.frombuffer(b"".join(self._blocks.popleft() for _ in range(len(self._blocks))), np.float32)

    def _copy(self, frames: int, _: object) -> int:
        self._blocks.append(ctypes.string_at(self._jack.port_get_buffer(self._port, frames), 4 * frames))
        return 0


class _PortAudioInput:
    """The first two channels are heard, since a microphone may be in either."""

    def __init__(self, device: Output, title: str) -> None:
        self.title, self.rate, self._library = title, device.rate, portaudio.load()
        # WASAPI may open an input only with all of its channels.
        for self._channels in dict.fromkeys((STEREO, 1, device.channels)):
            if stream := portaudio.start_input(device, self._channels, _BLOCK, _BUFFER_SECONDS):
                self._stream = stream
                return
        raise _will_not_open(title)

    def read(self) -> NDArray[np.float32]:
        count = self._library.Pa_GetStreamReadAvailable(self._stream)
        if count < 0 and count != _OVERFLOWED:
            raise NoDeviceError
        samples = np.zeros((_BLOCK if count < 0 else count, self._channels), np.float32)
        if len(samples):
            result = self._library.Pa_ReadStream(
                self._stream, c_void_p(samples.ctypes.data), c_ulong(len(samples))
            )
            if result not in (0, _OVERFLOWED):
                raise NoDeviceError
        return samples[:, :STEREO]
