"""Has PyInstaller gather Python, the libraries and the instrument in one folder, with two programs."""

import shutil
import sys
import sysconfig
from importlib.metadata import distributions, version
from pathlib import Path

from PyInstaller.__main__ import run
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.utils.hooks import collect_data_files, copy_metadata

from scaletor_live.installation import COMMAND, RESOURCES, TITLE

from . import contents, icons, macos, notices
from .contents import Item

_HERE = Path(__file__).parent
_OURS = "scaletor_live", "scaletor_engine", "scaletor_controllers"
_LOADED_BY_NAME = "mtsespy", "rtmidi" if sys.version_info < (3, 13) else "supriya_midi"
_UNDER_THE_LGPL = "pygame", "pyo", "soxr", "verovio"
# Kernels are named after a digest of their source, so that must be there. The LGPL lets a player replace a
# library, so those stay files of their own.
_FORMS = dict.fromkeys(_OURS, "pyz+py") | dict.fromkeys(_UNDER_THE_LGPL, "pyc")


def freeze(work: Path) -> Path:
    """Returns the application's folder. It leaves the notices in `work`."""
    places = "--workpath", str(work / "analysis"), "--distpath", str(work / "frozen")
    run([str(_HERE / "application.spec"), "--noconfirm", "--log-level=WARN", *places])
    return work / "frozen" / (f"{TITLE}.app" if sys.platform == "darwin" else TITLE)


def _libraries_beside_packages() -> list[tuple[str, str]]:
    """Windows wheels each keep a copy of a library. PyInstaller takes one, where the others do not look."""
    installed = Path(sysconfig.get_path("platlib"))
    return [(str(path), path.parent.name) for path in installed.glob("*.libs/*.dll")]


def assemble(work: Path) -> None:
    """PyInstaller calls this, through `application.spec`."""
    data = [file for name in (*_OURS, "fontpkg_inter", "verovio") for file in collect_data_files(name)]
    # PyInstaller looks first beside the script's package, and would take the checkout for what is installed.
    script = shutil.copy(_HERE / "start.py", work)
    found = Analysis(
        [str(script)],
        hiddenimports=[*contents.modules_of(COMMAND), *_LOADED_BY_NAME],
        binaries=_libraries_beside_packages(),
        datas=data + copy_metadata(COMMAND),
        excludes=list(contents.UNUSED_MODULES),
        module_collection_mode=_FORMS,
    )
    files = contents.wanted(map(Item._make, found.binaries + found.datas), sys.platform)
    text = notices.notices([*files, *map(Item._make, found.pure)], distributions())
    (work / notices.FILE).write_text(text, encoding="utf-8")

    modules, icon = PYZ(found.pure), icons.for_program(work)
    programs = [
        EXE(
            modules,
            found.scripts,
            name=name,
            console=name == COMMAND,
            icon=icon,
            exclude_binaries=True,
            contents_directory=RESOURCES,
        )
        for name in (COMMAND, TITLE)
    ]
    folder = COLLECT(*programs, list(map(tuple, files)), name=TITLE)
    if sys.platform == "darwin":
        info = macos.info(version(COMMAND))
        BUNDLE(folder, name=f"{TITLE}.app", icon=icon, bundle_identifier=macos.IDENTIFIER, info_plist=info)
