"""The manual's links, commands, files and Python all work."""

import re
import shlex
import subprocess

import pytest

from scaletor_live.music.console.reference import reference
from tests.rig import COMMAND, bare_environment
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BRIEFLY = ["--headless", "--audio", "none", "--seconds", "0.5"]


def anchors(page):
    """As GitHub makes them from the headings."""
    prose = re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))
    headings = re.findall(r"(?m)^#+ (.*)", prose)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_s_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    listed = re.findall(r"(?m)^\| \[.*?\]\(docs/(.*?)\)", PAGES[0].read_text(encoding="utf-8"))
    assert sorted(listed) == [page.name for page in PAGES[1:]]


def blocks(text):
    return re.findall(r"(?s)```(\w+)\n(.*?)```", text)


def sections_with_examples():
    for page in PAGES:
        for section in page.read_text(encoding="utf-8").split("\n## "):
            if re.search(r"(?m)^(scaletor-live |```python)", section):
                yield pytest.param(page, section, id=f"{page.name}: {section.splitlines()[0]}")


@pytest.mark.parametrize(("page", "section"), list(sections_with_examples()))
def test_a_section_works_from_top_to_bottom(page, section, tmp_path):
    """It may use any file that its page spells out."""
    for language, block in blocks(page.read_text(encoding="utf-8")):
        if language not in ("sh", "python") and (name := re.match(r"# (\S+)\n", block)):
            (tmp_path / name[1]).write_text(block, encoding="utf-8")
    for language, block in blocks(section):
        if language == "python":
            exec(block, {"__name__": "__main__"})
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
