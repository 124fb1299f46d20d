"""Finds a sound output and boots pyo on it. This can crash, so it is done only in a process of its own."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

from ..controls.sound_kinds import MOST_OUTPUTS
from ..library.wav import STEREO
from . import pipewire, portaudio
from .choice import OutputChoice, default_of
from .jack import SERVER, Patchbay, servers
from .output import JACK, PIPEWIRE, NoDeviceError, Output
from .pyo_api import BLOCK, Node, new_server

_MOST_TRIES = 4


@dataclass
class Device:
    """A booted server. One that `follows_default` is moved by PipeWire itself, with no gap."""

    server: Node
    output: Output
    follows_default: bool = False
    patchbay: Patchbay | None = None

    @property
    def channels(self) -> int:
        """That the device has."""
        return self.patchbay.speaker_count if self.patchbay else self.output.channels

    @property
    def latency(self) -> float:
        """In seconds, as the driver reports it. No sound can come sooner than one block."""
        frames = self.patchbay.latency_frames() if self.patchbay else 0
        block = max(frames, self.server.getBufferSize())
        return max(self.output.latency, float(block / self.server.getSamplingRate()))

    def heard_on(self, outputs: Sequence[Output]) -> Output | None:
        """Where the sound is now, given a new list. Only PipeWire moves a stream by itself."""
        stays = not self.follows_default and any(map(self.output.is_same, outputs))
        return self.output if stays or self.output.host != PIPEWIRE else default_of(outputs)


def outputs() -> list[Output]:
    return [*servers(), *_without_jack()]


def boot(choice: OutputChoice, block: int = BLOCK, width: int = STEREO) -> Device:
    """`width` is how many outputs are wanted, if the device has them."""
    os.environ["JACK_NO_START_SERVER"] = "1"
    # JACK is tried before the others are listed, since listing opens every sound card.
    if choice.asked in ("auto", "jack") and (choice.first is None or choice.first.host == JACK):
        if device := _boot_jack(block, width):
            return device
        known = _without_jack()
    else:
        known = outputs()
    for output in choice.candidates(known)[:_MOST_TRIES]:
        if output.host == JACK:
            device = _boot_jack(block, width)
        elif output.host == PIPEWIRE:
            device = _boot_pipewire(output, block, width, is_named=choice.asked != "auto")
        else:
            device = _boot_card(output, block, width)
        if device:
            return device
    raise NoDeviceError(f"{output.title} will not open; close the program that is using it")


def _without_jack() -> list[Output]:
    sinks, cards = pipewire.outputs(), portaudio.outputs()
    names = {card.name for card in cards}
    if sinks == [] and "pipewire" in names:
        # With no output, the plugins open and lead nowhere.
        return [card for card in cards if card.name not in (*pipewire.PLUGINS, "default")]
    return [*sinks, *cards] if sinks and names.intersection(pipewire.PLUGINS) else cards


def _channels_to_open(output: Output, width: int) -> int:
    """Many drivers open all or two."""
    return min(max(STEREO, output.channels), MOST_OUTPUTS) if width > STEREO else STEREO


def _boot_card(output: Output, block: int, width: int) -> Device | None:
    # Before pyo opens it, since a card may allow only one stream.
    latency = portaudio.stream_latency(output, _channels_to_open(output, width), block)
    return _boot_portaudio(output._replace(latency=latency or output.latency), block, width)


def _boot_portaudio(output: Output, block: int, width: int) -> Device | None:
    server = new_server("portaudio", output.rate, block, outputs=_channels_to_open(output, width))
    server.setOutputDevice(int(output.key))
    return Device(server, output) if server.boot().getIsBooted() else None


def _boot_pipewire(sink: Output, block: int, width: int, is_named: bool) -> Device | None:
    follows_default = sink.is_default and not is_named
    block = max(block, sink.least_block)
    pipewire.aim_at(
        sink,
        block,
        follows_default=follows_default,
        only=is_named,
        is_wide=min(width, sink.channels) > STEREO,
    )
    plugin = pipewire.plugin_among(portaudio.outputs())
    device = _boot_portaudio(plugin._replace(rate=sink.rate, channels=sink.channels), block, width)
    return device and Device(device.server, sink._replace(latency=plugin.latency), follows_default)


def _boot_jack(block: int, width: int) -> Device | None:
    # Unasked, PipeWire's JACK changes the block size with the output and with other programs' streams,
    # and pyo then writes past the end of its buffers.
    os.environ.setdefault("PIPEWIRE_LATENCY", f"{block}/48000")
    if not (patchbay := Patchbay.join()):
        return None
    server = new_server("jack", 48_000, name=patchbay.free_name(), outputs=width)
    patchbay.width = width
    # pyo's own way of connecting crashes where there are no ports named "system".
    server.setJackAuto(False, False)
    if not server.boot().getIsBooted():
        return None
    return Device(server, SERVER._replace(rate=int(server.getSamplingRate())), patchbay=patchbay)
