"""pyo's own copy of PortAudio, for what pyo does not tell: the names of host APIs, and a stream's latency."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, byref, c_char_p, c_double, c_int, c_long, c_ulong, c_void_p

from . import pyo_api
from .output import Output

_FLOAT32 = 1
# It is never called, but a stream without one would be of the blocking kind, with other buffers.
_CALLBACK = CFUNCTYPE(c_int)(lambda: 0)


class _Host(ctypes.Structure):
    _fields_ = (
        *(("version", c_int), ("type", c_int), ("name", c_char_p), ("devices", c_int)),
        *(("default_input", c_int), ("default_output", c_int)),
    )


class _Device(ctypes.Structure):
    _fields_ = (
        *(("version", c_int), ("name", c_char_p), ("host", c_int), ("inputs", c_int), ("outputs", c_int)),
        *(("low_input_latency", c_double), ("low_output_latency", c_double)),
        *(("high_input_latency", c_double), ("high_output_latency", c_double), ("rate", c_double)),
    )


class _Parameters(ctypes.Structure):
    _fields_ = (
        *(("device", c_int), ("channels", c_int), ("format", c_ulong)),
        *(("latency", c_double), ("more", c_void_p)),
    )


class _Stream(ctypes.Structure):
    _fields_ = (
        ("version", c_int),
        ("input_latency", c_double),
        ("output_latency", c_double),
        ("rate", c_double),
    )


def load() -> ctypes.CDLL:
    library = ctypes.CDLL(pyo_api.library_file("portaudio"))
    library.Pa_GetDeviceInfo.restype, library.Pa_GetHostApiInfo.restype = POINTER(_Device), POINTER(_Host)
    library.Pa_GetStreamInfo.restype, library.Pa_GetStreamReadAvailable.restype = POINTER(_Stream), c_long
    return library


def start_input(device: Output, channels: int, block: int, latency: float) -> c_void_p | None:
    """A running stream that is read without a callback, or None if the device refuses."""
    library, stream = load(), c_void_p()
    wanted = byref(_Parameters(int(device.key), channels, _FLOAT32, latency))
    if library.Pa_OpenStream(byref(stream), wanted, None, *_timing(device, block), None, None):
        return None
    if library.Pa_StartStream(stream):
        library.Pa_CloseStream(stream)
        return None
    return stream


def stream_latency(output: Output, channels: int, block: int) -> float | None:
    """Of a stream that is opened as pyo opens its own, which it shows to nobody. None if it will not open.

    The figure in the list of devices is only a hint: WASAPI gives that of its exclusive mode there.
    """
    library, stream = load(), c_void_p()
    wanted = byref(_Parameters(int(output.key), min(channels, output.channels), _FLOAT32, output.latency))
    if library.Pa_OpenStream(byref(stream), None, wanted, *_timing(output, block), _CALLBACK, None):
        return None
    latency = float(library.Pa_GetStreamInfo(stream).contents.output_latency)
    library.Pa_CloseStream(stream)
    return latency


def outputs() -> list[Output]:
    return _devices(for_input=False)


def inputs() -> list[Output]:
    return _devices(for_input=True)


def _timing(device: Output, block: int) -> tuple[c_double, c_ulong, c_ulong]:
    """The rate, the block and no flags."""
    return c_double(device.rate), c_ulong(block), c_ulong(0)


def _devices(for_input: bool) -> list[Output]:
    """The list is frozen from here on, so that its numbers still hold when pyo opens one."""
    library = load()
    if library.Pa_Initialize():
        return []
    found = []
    for number in range(library.Pa_GetDeviceCount()):
        device = library.Pa_GetDeviceInfo(number).contents
        host = library.Pa_GetHostApiInfo(device.host).contents
        if device.inputs if for_input else device.outputs:
            found.append(
                Output(
                    name=device.name.decode(errors="replace").strip(),
                    host=host.name.decode(errors="replace").removeprefix("Windows "),
                    key=str(number),
                    rate=round(device.rate),
                    latency=device.low_output_latency,  # the one that pyo asks for
                    channels=device.inputs if for_input else device.outputs,
                    is_default=number == (host.default_input if for_input else host.default_output),
                )
            )
    return found
