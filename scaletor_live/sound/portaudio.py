"""PortAudio's devices, asked of pyo's own copy, since pyo does not say what a host API is called."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int

from . import pyo_api
from .output import Output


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


def outputs() -> list[Output]:
    return _devices(for_input=False)


def inputs() -> list[Output]:
    return _devices(for_input=True)


def _devices(for_input: bool) -> list[Output]:
    """The list is frozen from here on, so that its numbers still hold when pyo opens one."""
    library = ctypes.CDLL(pyo_api.library_file("portaudio"))
    library.Pa_GetDeviceInfo.restype, library.Pa_GetHostApiInfo.restype = POINTER(_Device), POINTER(_Host)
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
