"""What a first run does on a machine with neither screen nor sound: it renders an anneal."""

import tempfile
from pathlib import Path

from ..controls.control import Step
from ..errors import UserError
from ..library import folders
from ..music.instrument import Instrument
from ..music.moments.scene import Preset
from ..session.session import Session
from .render import Outputs, render

_STEPS = ("anneal.to=3.5", "anneal.beats=24", "anneal")
_BARS = 10


def demonstrate(preset: Preset) -> list[Path]:
    try:
        return _render_into(folders.home() / "demonstration", preset)
    except UserError:
        return _render_into(Path(tempfile.mkdtemp(prefix="scaletor-")), preset)


def _render_into(folder: Path, preset: Preset) -> list[Path]:
    session = Session(Instrument(seed=1))
    session.begin(preset)
    for step in _STEPS:
        session.do(Step.read(step))
    paths = [folder / f"anneal.{suffix}" for suffix in ("wav", "mid", "png")]
    render(session, Outputs(paths[0], paths[1], paths[2]), _BARS)
    return paths
