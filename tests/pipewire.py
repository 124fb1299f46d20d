"""A Linux desktop's sound, with no sound card: a private PipeWire, outputs to plug in, and an ear."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from tests.rig import QUIET, TETHER, until

PROGRAMS = "dbus-daemon", "pipewire", "wireplumber", "pipewire-pulse", "pactl", "parec", "pw-jack"
RATE = 48_000


class PipeWire:
    """It starts with one output, `speakers`. `env` is all that a client needs to find it."""

    def __init__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="pipewire-"))  # short, since it holds sockets
        self.env = {
            "XDG_RUNTIME_DIR": str(self._folder),
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self._folder}/bus",
            "PULSE_SERVER": f"unix:{self._folder}/pulse/native",
        }
        self._processes, self._outputs = [], {}
        self._spawn("dbus-daemon", "--session", "--nofork", f"--address=unix:path={self._folder}/bus")
        until((self._folder / "bus").exists)
        self.start()

    def start(self, rate=RATE):
        settings = self._folder / "pipewire" / "pipewire.conf.d"
        settings.mkdir(parents=True, exist_ok=True)
        (settings / "rate.conf").write_text(f"context.properties = {{ default.clock.rate = {rate} }}")
        self._spawn("pipewire")
        until(lambda: self.run("pw-cli", "info", "0"))
        self._spawn("wireplumber")
        self._spawn("pipewire-pulse")
        until(lambda: self.run("pactl", "info"))
        self.plug("speakers")
        self.make_default("speakers")

    def plug(self, name, title=None):
        properties = f"sink_properties='device.description=\"{title or name}\"'"
        self._outputs[name] = self.run(
            "pactl", "load-module", "module-null-sink", f"sink_name={name}", properties
        ).strip()
        until(lambda: f"\t{name}\t" in self.run("pactl", "list", "short", "sinks"))

    def unplug(self, name):
        self.run("pactl", "unload-module", self._outputs.pop(name))

    def make_default(self, name):
        until(lambda: self.run("pactl", "set-default-sink", name) or self._default() == name)

    def listen(self, name="speakers", seconds=0.5):
        """What an output plays from now on, as rows of left and right."""
        command = ["parec", "-d", f"{name}.monitor", "--format=float32le", f"--rate={RATE}"]
        with subprocess.Popen(
            [*TETHER, "timeout", str(seconds + 10), *command, "--channels=2", "--latency-msec=50"],
            env=os.environ | self.env,
            stdout=subprocess.PIPE,
        ) as ear:
            data = ear.stdout.read(8 * round(seconds * RATE))
            ear.terminate()
        return np.frombuffer(data[: len(data) // 8 * 8], np.float32).reshape(-1, 2)

    def is_heard(self, name="speakers"):
        return np.abs(self.listen(name)).max(initial=0) > 0.02

    def run(self, *command):
        return subprocess.run(
            command, env=os.environ | self.env, capture_output=True, text=True, timeout=30
        ).stdout

    def halt(self):
        """End the servers, as a restart of the desktop's sound does. `start` brings them back."""
        self._end(keep=1)

    def stop(self):
        self._end(keep=0)
        shutil.rmtree(self._folder, ignore_errors=True)

    def _default(self):
        return self.run("pactl", "get-default-sink").strip()

    def _spawn(self, *command):
        # WirePlumber remembers defaults and routes, and must neither read nor change the developer's.
        private = {name: str(self._folder) for name in ("XDG_STATE_HOME", "XDG_CONFIG_HOME")}
        env = os.environ | self.env | private
        self._processes.append(subprocess.Popen([*TETHER, *command], env=env, **QUIET))

    def _end(self, keep):
        while len(self._processes) > keep:
            process = self._processes.pop()
            process.kill()
            process.wait()
