from pathlib import Path

import pytest

from tests.pipewire import PipeWire
from tests.rig import Display

from .installation import libraries
from .windows import Windows


def pytest_addoption(parser):
    parser.addoption("--installed-wheel", type=Path, help="the folder that holds our wheel, installed")


@pytest.fixture(scope="session")
def speakers():
    server = PipeWire()
    yield server
    server.stop()


@pytest.fixture
def desktop_size():
    return "1920x1080"


@pytest.fixture
def display(desktop_size):
    server = Display(desktop_size)
    yield server
    server.stop()


@pytest.fixture
def windows(tmp_path, pytestconfig, speakers, display, monkeypatch):
    monkeypatch.setenv("SCALETOR_HOME", str(tmp_path / "home-on-linux"))
    machine = Windows(
        tmp_path, [pytestconfig.getoption("installed_wheel"), libraries()], speakers.env | display.env
    )
    yield machine
    machine.shut_down()
