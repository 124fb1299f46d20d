"""Runs code in a checkout of any commit, with that checkout's own Python and an empty library."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).parent.parent


def python_of(checkout):
    return checkout / ".venv" / "bin" / "python"


def run_in(checkout, code, *arguments):
    with TemporaryDirectory() as home:
        env = os.environ | {"SCALETOR_HOME": home, "PYTHONPATH": ""}
        python = sys.executable if checkout == HERE else python_of(checkout)
        command = [python, "-c", code, *map(str, arguments)]
        done = subprocess.run(command, cwd=checkout, env=env, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{checkout}: exit code {done.returncode}\n{done.stderr[-4000:]}")
