import os
import shutil

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests import rig
from tests.pipewire import PROGRAMS, PipeWire

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
# Shrinking a failure can take minutes, which CI does not have.
settings.register_profile("unshrunk", settings.get_profile("seeded"), phases=[Phase.explicit, Phase.generate])
settings.load_profile("unshrunk" if os.environ.get("CI") else "seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a data folder of its own."""
    folder = tmp_path / "home"
    monkeypatch.setenv("SCALETOR_HOME", str(folder))
    return folder


def need(program, found=None):
    if not (found or shutil.which(program)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


@pytest.fixture(scope="session")
def jack(worker_id):
    """Tests that run side by side must not see each other's ports."""
    need("jackd")
    server = rig.Jack(f"scaletor-tests-{worker_id}")
    with pytest.MonkeyPatch.context() as patch:
        for name, value in server.env.items():
            patch.setenv(name, value)
        yield server
    server.stop()


@pytest.fixture
def pipewire():
    for program in PROGRAMS:
        need(program)
    server = PipeWire()
    yield server
    server.stop()


@pytest.fixture
def display():
    need("Xvfb")
    need("xdotool")
    server = rig.Display()
    yield server
    server.stop()


@pytest.fixture
def plug(jack):
    """Plugs in a MIDI device of any name."""
    devices = []
    yield lambda name: devices.append(rig.Device(name)) or devices[-1]
    for device in devices:
        device.unplug()


@pytest.fixture
def launch(tmp_path):
    """Starts `play` on the servers that it is given, and waits until it answers."""
    shows = []

    def start(*arguments, on=(), env=()):
        environment = {name: value for server in on for name, value in server.env.items()}
        shows.append(rig.Show(tmp_path, *arguments, env=environment | dict(env)))
        return shows[-1].wait_for_start()

    yield start
    for show in shows:
        show.close()
    for log in (tmp_path / "home" / "logs").glob("*.log"):
        assert "Traceback" not in log.read_text(), log.read_text()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    need("chromium", rig.chromium())
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=rig.chromium(), args=["--no-sandbox"])
