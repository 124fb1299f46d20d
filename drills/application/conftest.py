import shutil
from pathlib import Path

import pytest

from tests.pipewire import PipeWire
from tests.rig import Display

from .computers import COMPUTERS


def pytest_addoption(parser):
    parser.addoption("--system", choices=COMPUTERS)
    parser.addoption("--archive", type=Path)


@pytest.fixture(scope="session")
def application(pytestconfig, tmp_path_factory):
    place = tmp_path_factory.mktemp("unpacked") / "Zoë's things"
    shutil.unpack_archive(pytestconfig.getoption("archive"), place)
    [folder] = place.iterdir()
    yield folder
    shutil.rmtree(place)


@pytest.fixture(scope="session")
def speakers():
    server = PipeWire()
    yield server
    server.stop()


@pytest.fixture
def display():
    server = Display("1600x1000")
    yield server
    server.stop()


@pytest.fixture
def computer(pytestconfig, application, tmp_path, speakers, display):
    """On which the application has never run."""
    machine = COMPUTERS[pytestconfig.getoption("system")](application, tmp_path, speakers.env | display.env)
    yield machine
    machine.shut_down()
    (tmp_path / "said.txt").write_text(
        "\n".join(program.said for program in machine.opened), encoding="utf-8"
    )
