"""The real parts, for tests and benchmarks: a JACK server, a display, MIDI ports and a running show."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache

import psutil
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import OscMessageBuilder

from tests.midi_device import Device as Device

COMMAND = [sys.executable, "-m", "scaletor_live"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
# Before a command, so that it ends with us even if we crash: RtMidi can, on an overloaded JACK server.
TETHER = ["setpriv", "--pdeathsig", "TERM"] if shutil.which("setpriv") else []


def until(condition, seconds=30, interval=0.02):
    """Wait for a condition, and return its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(interval)
    return value


def free_port(kind=socket.SOCK_STREAM):
    with socket.socket(socket.AF_INET, kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


def osc_bytes(address, *arguments):
    builder = OscMessageBuilder(address)
    for argument in arguments:
        builder.add_arg(argument)
    return builder.build().dgram


@cache
def real_time_is_allowed():
    return (
        bool(shutil.which("chrt")) and subprocess.run(["chrt", "-f", "10", "true"], **QUIET).returncode == 0
    )


class Jack:
    """A late period loses its MIDI, so tests take long ones, and real-time priority if it is allowed."""

    def __init__(self, name, period=1024, real_time=True):
        priority = "--realtime" if real_time and real_time_is_allowed() else "--no-realtime"
        self._options = [priority, "-d", "dummy", "-r", "48000", "-p", str(period)]
        self.env = {
            "JACK_DEFAULT_SERVER": name,
            "JACK_NO_START_SERVER": "1",
            "JACK_NO_AUDIO_RESERVATION": "1",
        }
        self.start()

    def start(self):
        name = self.env["JACK_DEFAULT_SERVER"]
        command = [*TETHER, "jackd", "-n", name, *self._options]
        self.process = subprocess.Popen(command, env=os.environ | self.env, **QUIET)
        until(lambda: "system:playback_1" in self.ports())

    def run(self, *command):
        return subprocess.run(
            command, env=os.environ | self.env, capture_output=True, text=True, timeout=120
        ).stdout

    def ports(self):
        return self.run("jack_lsp").splitlines()

    def record(self, path, seconds, client="scaletor"):
        import soundfile

        ports = until(lambda: [port for port in self.ports() if port.startswith(f"{client}:output")])
        self.run("jack_rec", "-f", str(path), "-d", str(seconds), "-b", "32", "-B", "1048576", *ports)
        return soundfile.read(path)[0]

    def stop(self):
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(10)
        self.process.kill()


class Display:
    def __init__(self, size="1440x860"):
        reader, writer = os.pipe()
        command = [
            *TETHER,
            "Xvfb",
            "-displayfd",
            str(writer),
            "-screen",
            "0",
            f"{size}x24",
            "-nolisten",
            "tcp",
            "-noreset",
        ]
        self.process = subprocess.Popen(command, pass_fds=[writer], **QUIET)
        os.close(writer)
        with os.fdopen(reader) as number:
            self.env = {"DISPLAY": f":{number.readline().strip()}"}

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(
            command, env=os.environ | self.env, capture_output=True, text=True, timeout=30
        ).stdout

    def window(self):
        return self.xdotool("search", "--onlyvisible", "--name", "Scaletor Live").split("\n")[0]

    def close_window(self):
        """What a window manager sends when the close button is pressed."""
        from Xlib import display
        from Xlib.protocol.event import ClientMessage

        server = display.Display(self.env["DISPLAY"])
        window = server.create_resource_object("window", int(self.window()))
        protocols, delete = server.intern_atom("WM_PROTOCOLS"), server.intern_atom("WM_DELETE_WINDOW")
        window.send_event(
            ClientMessage(window=window, client_type=protocols, data=(32, [delete, 0, 0, 0, 0]))
        )
        server.sync()
        server.close()

    def stop(self):
        self.process.terminate()
        self.process.wait()


class Show:
    """`scaletor-live play`, with OSC to look inside it."""

    def __init__(self, folder, *arguments, env=(), stored_port=None, program=COMMAND):
        """With a `stored_port` it is started with no flag at all, and OSC is left to the stored rig."""
        self.port = stored_port or free_port(socket.SOCK_DGRAM)
        flags = [] if stored_port else ["play", "--seed", "1", "--osc", str(self.port), *map(str, arguments)]
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.errors, self.news = [], []
        self._log = folder / f"terminal-{self.port}.txt"
        environment = bare_environment() | {"SCALETOR_HOME": str(folder / "home")} | dict(env)
        with self._log.open("w") as log:
            command = [*TETHER, *program, *flags]
            self.process = subprocess.Popen(
                command, env=environment, cwd=folder, stdout=log, stderr=log, start_new_session=True
            )
        self._known = []

    def wait_for_start(self):
        self.get("beta", seconds=90)
        self.family()
        return self

    @property
    def said(self):
        return self._log.read_text()

    def send(self, address, *arguments):
        self.send_bytes(osc_bytes("/" + address.replace(".", "/"), *arguments))

    def send_bytes(self, packet):
        self.socket.sendto(packet, ("127.0.0.1", self.port))

    def get(self, address, seconds=20):
        wanted, deadline = "/" + address.replace(".", "/"), time.monotonic() + seconds
        while self.receive(0):
            pass
        while time.monotonic() < deadline:
            assert self.process.poll() is None, self.said
            self.send("get", address)
            while message := self.receive(0.5):
                if message.address == wanted:
                    return message.params[0]
        raise TimeoutError(f"no answer about {address}:\n{self.said}")

    def receive(self, seconds):
        self.socket.settimeout(seconds)
        try:
            message = OscMessage(self.socket.recv(65536))
        except (TimeoutError, BlockingIOError):
            return None
        if message.address == "/error":
            self.errors.append(message.params[0])
        elif message.address in ("/note", "/scale", "/on_count"):
            self.news.append((message.address, *message.params))
        return message

    def wait_beats(self, beats):
        start = self.get("beat")
        until(lambda: self.get("beat") >= start + beats)

    def family(self):
        """Every process that it has had and that is still running."""
        with suppress(psutil.NoSuchProcess):
            self._known = list({*self._known, *psutil.Process(self.process.pid).children(recursive=True)})
        return [process for process in self._known if _runs(process)]

    def everyone(self):
        return [psutil.Process(self.process.pid), *self.family()]

    def role(self, name):
        """Each process is known by the log that it writes."""
        for process in self.family():
            with suppress(psutil.Error):
                if any(file.path.endswith(f"logs/{name}.log") for file in process.open_files()):
                    return process
        return None

    def quit(self):
        self.family()
        self.send("quit")
        return self.process.wait(30)

    def close(self):
        family = self.family()
        self.process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(15)
        self.process.kill()
        self.process.wait()
        for process in family:
            with suppress(psutil.Error):
                process.kill()
        self.socket.close()


def bare_environment():
    """No display, no JACK server and no PipeWire, whatever this machine has."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "XDG_RUNTIME_DIR", "PULSE_SERVER")
    return {key: value for key, value in os.environ.items() if key not in hidden} | {
        "JACK_DEFAULT_SERVER": "none"
    }


def _runs(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
