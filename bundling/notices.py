"""The licence notices of all that is in the application. What is unknown, or under the GPL, is refused."""

import os
import re
import sys
import sysconfig
import textwrap
import tomllib
from collections.abc import Iterable, Sequence
from importlib.metadata import Distribution
from pathlib import Path
from typing import NamedTuple

from . import BuildError
from .contents import Item

FILE = "Licences.txt"
_HERE = Path(__file__).parent
_PREFACE = """\
Scaletor Live is under the MIT licence. It holds the work of others, whose notices follow.

Some of that work is under the GNU Lesser General Public License (LGPL): {lesser}. It is unchanged.
Each is a file or a folder of its own among the application's resources, where you may replace it with another
version, and you may reverse-engineer the application to debug such a change. Its source is at the address
given with it. The text of version 2.1 of the LGPL stands under soxr. That of version 3 stands under verovio,
with the GPL, to which it refers."""
_NOTICE_FILE = re.compile(r"(licen[cs]e|copying|notice|lgpl|authors)[^/]*(?<!\.py)(?<!\.pyc)$", re.IGNORECASE)
_GPL = re.compile(r"\bA?GPL|GNU (Affero )?General Public", re.IGNORECASE)
_GPL_FILES = re.compile(r"(lib)?readline\b|(lib|_)gdbm|ffmpeg-|imageio_ffmpeg|link\.(cp|abi)|freesansbold")
_EXEMPT = "pyinstaller", "pyinstaller-hooks-contrib"  # whose licences free the parts that go into a program


class Library(NamedTuple):
    """Work that comes with no metadata of its own, as `libraries.toml` describes it."""

    name: str
    files: str
    licence: str
    credit: str
    source: str

    def holds(self, item: Item) -> bool:
        return bool(re.match(self.files, item.file_name, re.IGNORECASE))


def known_libraries() -> list[Library]:
    tables = tomllib.loads((_HERE / "libraries.toml").read_text(encoding="utf-8"))
    return [Library(name, **table) for name, table in tables.items()]


def notices(items: Sequence[Item], installed: Iterable[Distribution]) -> str:
    if slipped := [item.name for item in items if _GPL_FILES.match(item.file_name)]:
        raise BuildError(f"{', '.join(slipped)}: this is under the GPL; leave it out in bundling/contents.py")
    packages, libraries = _packages_of(items, installed), _libraries_of(items)
    licences = {package.name: _licence(package) for package in packages}
    if slipped := [name for name, text in licences.items() if _GPL.search(text) and name not in _EXEMPT]:
        raise BuildError(f"{', '.join(slipped)}: this is under the GPL; leave it out in bundling/contents.py")
    licences |= {library.name: library.licence for library in libraries}
    preface = _PREFACE.format(lesser=", ".join(name for name, text in licences.items() if "LGPL" in text))
    texts = sorted((_HERE / "licences").glob("*.txt"))
    return "".join(
        [
            "\n\n".join(textwrap.fill(paragraph, 100) for paragraph in preface.split("\n\n")) + "\n",
            *(section(f"{package.name} {package.version}", _notice(package)) for package in packages),
            section(f"Python {sys.version.split()[0]}", _pythons_licence()),
            *(
                section(each.name, f"{each.credit}\n{_terms(each.licence, each.source)}")
                for each in libraries
            ),
            *(section(f"The licence {path.stem}", path.read_text("utf-8")) for path in texts),
        ]
    )


def section(heading: str, text: str) -> str:
    return f"\n\n{'=' * 100}\n{heading}\n{'=' * 100}\n\n{text.strip()}\n"


def _packages_of(items: Sequence[Item], installed: Iterable[Distribution]) -> list[Distribution]:
    """PyInstaller counts too, since the programs begin with its loader."""
    sources = {_folded(item.source) for item in items}
    packages = {
        package.name: package
        for package in installed
        if package.name == "pyinstaller"
        or any(_folded(file.locate()) in sources for file in package.files or ())
    }
    return [packages[name] for name in sorted(packages, key=str.casefold)]


def _libraries_of(items: Sequence[Item]) -> list[Library]:
    known = known_libraries()
    native = (item for item in items if item.kind == "BINARY")
    if unknown := [item.name for item in native if not any(library.holds(item) for library in known)]:
        remedy = "add it to bundling/libraries.toml, or leave it out in bundling/contents.py"
        raise BuildError(f"{', '.join(unknown)}: the licence of this is not known; {remedy}")
    return [library for library in known if any(map(library.holds, items))]


def _licence(package: Distribution) -> str:
    """In a few words. The oldest of the three fields often holds a whole text."""
    fields = package.metadata.json
    classifiers = [
        line.split(" :: ")[-1] for line in fields.get("classifier", ()) if line.startswith("License")
    ]
    short = [line for line in str(fields.get("license", "")).splitlines()[:1] if line]
    if words := fields.get("license_expression") or "; ".join(classifiers + short):
        return str(words)
    raise BuildError(f"{package.name}: it names no licence; leave it out in bundling/contents.py")


def _notice(package: Distribution) -> str:
    files = (Path(file.locate()) for file in package.files or () if _NOTICE_FILE.search(file.name))
    texts = dict.fromkeys(path.read_text("utf-8", "replace").strip() for path in files if path.is_file())
    source = f"https://pypi.org/project/{package.name}/{package.version}/"
    whole = texts or [str(package.metadata.json.get("license", ""))]
    return "\n\n".join([_terms(_licence(package), source), *whole])


def _terms(licence: str, source: str) -> str:
    return f"Licence: {licence}\nSource: {source}"


def _pythons_licence() -> str:
    places = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    if path := next((path for place in places for path in sorted(place.glob("LICENSE*.txt"))), None):
        return path.read_text("utf-8", "replace")
    raise BuildError(f"{sys.base_prefix}: this Python has no LICENSE.txt; build with one from python.org")


def _folded(path: object) -> str:
    return os.path.normcase(os.path.normpath(str(path)))
