"""The soundcheck: what this machine has, and what each MIDI message would do."""

import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from scaletor_controllers.decoding import Decoder
from scaletor_controllers.devices import ports_of
from scaletor_controllers.feedback import BYTES_A_SECOND
from scaletor_controllers.hub import Hub, recognise
from scaletor_controllers.ports import NoMidiError, Ports

from ..controls.control import Step
from ..controls.declared.field import DIVISIONS
from ..controls.declared.rig import LEFT_ALONE
from ..errors import UserError, printable, reason
from ..library import folders, layouts
from ..library.rig_file import load_rig
from ..midi.clock_follower import CLOCK
from ..music.instrument import Instrument
from ..session.session import Session
from ..session.show import Show
from ..sound import permission
from .instrument.inputs.surface_targets import SurfaceTargets
from .probes import apart, silence

_NO_SOUND = "none. Plug in an interface; on Linux, install pipewire-alsa or start JACK."
_NO_MIDI = "none. On Linux, run modprobe snd-seq or start JACK; the mouse and keys work without."


def report(api: str) -> Iterator[str]:
    yield "Display:     " + (apart(_display) or "none. Run it from a desktop; play --headless works without.")
    yield "Sound:       " + (apart(_sound) or _NO_SOUND)
    if permission.can_be_refused():
        yield "Microphone:  " + (apart(_microphone) or "none, or it gives no answer.")
    yield from _midi(api)
    try:
        folders.home().mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folders.home()).close()
        yield f"Data folder: {folders.home()}"
    except OSError as error:
        yield f"Data folder: {folders.home()} cannot be written ({reason(error)}). Set SCALETOR_HOME."


def watch_messages(api: str, seconds: float | None) -> Iterator[str]:
    """Surfaces play a silent instrument, so pages, banks and lights work as they do on stage."""
    show = Show(Session(Instrument(seed=0)))
    lines: list[str] = []

    def do(step: Step) -> None:
        if step.address in show.console.values and not step.is_for(DIVISIONS):
            with suppress(UserError):
                show.do(step)

    hub = Hub(SurfaceTargets(show, do), layouts.load_profiles(lines.append), lines.append)
    hub.bindings = layouts.load_learnt(lines.append)
    left_alone = load_rig(lines.append).get(LEFT_ALONE.address, ())
    end = time.monotonic() + (float("inf") if seconds is None else seconds)
    with _ports(api) as ports, _handing_back(hub, ports), suppress(KeyboardInterrupt):
        if ports is None:
            raise UserError(f"there is nothing to watch. MIDI: {_NO_MIDI}")
        yield "\nMove something. Ctrl-C ends."
        while time.monotonic() < end and ports.alive:
            inputs, outputs = ports.names()
            shut = ports_of(left_alone, [*inputs, *outputs], ports.numbered)
            hub.see_ports(inputs, outputs, shut)
            ports.keep_open({*inputs} - shut, hub.wanted_outputs)
            time.sleep(0.03)
            for port, message in ports.receive():
                if message[0] != CLOCK:
                    done = hub.hear(port, message, time.monotonic()) or _unassigned(message)
                    lines.append(f"{printable(port):<32} {message[:6].hex(' ').upper():<18} {done}")
            for send in hub.tick(time.monotonic()):
                ports.send(*send)
            while lines:
                yield lines.pop(0)


@contextmanager
def _handing_back(hub: Hub, ports: Ports | None) -> Iterator[None]:
    try:
        yield
    finally:
        if ports and ports.alive:
            for output, goodbye in hub.goodbyes.items():
                for message in goodbye:
                    ports.send(output, message)
                    time.sleep(len(message) / BYTES_A_SECOND)
            time.sleep(0.05)  # a closing connection drops what is sent last


def _unassigned(message: bytes) -> str:
    signal = Decoder(()).decode(message)
    if signal and signal.source.type == "program":
        return f"recalls entry {signal.source.number + 1}"
    return f"{signal.source}, value {signal.value}: not assigned; use Learn" if signal else "not assigned"


def _midi(api: str) -> Iterator[str]:
    problems: list[str] = []
    profiles = layouts.load_profiles(problems.append)
    with _ports(api) as ports:
        yield "MIDI:        " + (
            _NO_MIDI if ports is None else "JACK" if ports.api == "jack" else "the system's own"
        )
        inputs, outputs = ports.names() if ports else ([], [])
    for port in inputs:
        profile = recognise(port, profiles)
        yield f"  in   {printable(port)}" + (f"  ->  {profile.name}" if profile else "")
    yield from (f"  out  {printable(port)}" for port in outputs)
    if ports and not any(recognise(port, profiles) for port in inputs):
        yield "  No known controller. Plug one in, use Learn, or give --controller PROFILE=PORT."
    yield from (f"  {problem}" for problem in problems)


@contextmanager
def _ports(api: str) -> Iterator[Ports | None]:
    terminal = os.dup(2)
    silence(2)
    try:
        ports = Ports(api)
    except NoMidiError:
        ports = None
    finally:
        os.dup2(terminal, 2)
        os.close(terminal)
    try:
        yield ports
    finally:
        if ports and ports.alive:
            ports.close()


def _display() -> str:
    from ..window.display import NoDisplayError, describe_display

    with suppress(NoDisplayError):
        return describe_display()
    return ""


def _microphone() -> str:
    """The system asks for its permission now, and not on stage."""
    from ..sound.input import open_input
    from ..sound.output import NoDeviceError

    try:
        device = open_input("auto")
        watch = permission.PermissionWatch(device.rate)
        while not (watch.is_granted or watch.seems_refused):
            time.sleep(0.05)
            watch.hear(device.read())
    except NoDeviceError as error:
        return printable(str(error))
    return printable(device.title) + f". {permission.REFUSED}" * watch.seems_refused


def _sound() -> str:
    from ..sound.choice import OutputChoice, in_order
    from ..sound.device import boot, outputs
    from ..sound.output import JACK, NoDeviceError

    with suppress(NoDeviceError):
        known, device = in_order(outputs()), boot(OutputChoice("auto"))
        server = device.server
        if device.patchbay:
            server.start()  # its latency is that of the ports that it is connected to
            device.patchbay.connect()
        line = (
            f"{printable(device.output.title)}, {server.getSamplingRate():g} Hz, "
            f"blocks of {server.getBufferSize()}, {1000 * device.latency:.1f} ms of latency"
        )
        server.shutdown()
        flags = (f'  --audio "{printable(output.title)}"' for output in known if output.host != JACK)
        return "\n".join([line, *flags])
    return ""
