"""The manual's commands, files and Python all work."""

import re
import shlex
import subprocess

import pytest

from scaletor_live.music.console.reference import reference
from tests.rig import COMMAND, bare_environment
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BRIEFLY = ["--headless", "--audio", "none", "--seconds", "0.5"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_works_from_top_to_bottom(page, tmp_path):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / link).exists(), link
    for language, block in re.findall(r"(?s)```(\w+)\n(.*?)```", text):
        if language == "python":
            exec(block, {"__name__": "__main__"})
        elif language != "sh" and (name := re.match(r"# (\S+)\n", block)):
            (tmp_path / name[1]).write_text(block, encoding="utf-8")
        for line in re.findall(r"(?m)^scaletor-live (.*)", block):
            # On loopback, and on whichever ports are free.
            words = shlex.split(re.sub(r"(--osc|--stands) \d+( --lan)?", r"\1 0", line), comments=True)
            command = [*COMMAND, *words, *BRIEFLY * (words[0] == "play")]
            done = subprocess.run(
                command, cwd=tmp_path, env=bare_environment(), capture_output=True, text=True
            )
            assert done.returncode == 0, f"{line}\n{done.stderr}"


def test_the_reference_is_that_of_the_declarations():
    assert (ROOT / "docs" / "controls.md").read_text(encoding="utf-8") == reference()
