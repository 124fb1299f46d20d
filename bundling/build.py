"""The steps of a build, in their order."""

import platform
import shutil
import sys
import tarfile
import zipfile
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from scaletor_live.errors import UserError
from scaletor_live.installation import BANKS, COMMAND, ICON, KERNELS, TITLE, resources_of
from scaletor_live.library import banks

from . import BuildError, icons, kernels, macos, notices
from .freezing import freeze
from .trial import try_out

_SYSTEMS = {"linux": "linux", "win32": "windows", "darwin": "macos"}


class Bank(NamedTuple):
    file: Path
    credit: Path


def build(work: Path, output: Path, bank: Bank | None, identity: str) -> int:
    """Returns the exit code."""
    try:
        if bank:
            _check(bank)
        _say("Compiling the kernels, and gathering the program.")
        with kernels.compiling(work / KERNELS) as compiled:
            folder = freeze(work)
        program = _command_line_in(folder)
        _fill(resources_of(program), work, compiled, bank)
        if sys.platform == "darwin":
            macos.sign(folder, identity, work)
        else:
            shutil.copyfile(resources_of(program) / notices.FILE, folder / notices.FILE)
        _say("Trying it.")
        try_out(program)
        _say("Packing it.")
        _say(str(_pack(folder, output)))
    except (BuildError, UserError) as error:
        print(f"build-app: {error}", file=sys.stderr)
        return 2
    return 0


def _check(bank: Bank) -> None:
    if bank.file.suffix.lower() not in banks.SUFFIXES or not banks.programs_of(bank.file):
        raise BuildError(
            f"--bank: {bank.file} is no bank that the window would list; give an SF2 or SF3 file"
        )


def _command_line_in(folder: Path) -> Path:
    if sys.platform == "darwin":
        return folder / "Contents" / "MacOS" / COMMAND
    return folder / (f"{COMMAND}.exe" if sys.platform == "win32" else COMMAND)


def _fill(resources: Path, work: Path, compiled: Path, bank: Bank | None) -> None:
    shutil.copytree(compiled, resources / KERNELS / compiled.name)
    (resources / ICON).write_bytes(icons.png(256))
    text = (work / notices.FILE).read_text(encoding="utf-8")
    if bank:
        credit = bank.credit.read_text(encoding="utf-8", errors="replace")
        (resources / BANKS).mkdir()
        shutil.copyfile(bank.file, resources / BANKS / bank.file.name)
        (resources / BANKS / f"{bank.file.stem} credit.txt").write_text(credit, encoding="utf-8")
        text += notices.section(f"The bank {bank.file.name}", credit)
    (resources / notices.FILE).write_text(text, encoding="utf-8")


def _pack(folder: Path, output: Path) -> Path:
    """Each system gets the kind that it opens by itself, and that keeps its links and permissions."""
    system = _SYSTEMS.get(sys.platform, sys.platform)
    name = f"{COMMAND}-{version(COMMAND)}-{system}-{platform.machine().lower()}"
    output.mkdir(parents=True, exist_ok=True)
    draft = output / f"{name}.draft"
    if sys.platform == "darwin":
        macos.pack(folder, draft)
    elif sys.platform == "win32":
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
            for path in sorted(folder.rglob("*")):
                archive.write(path, TITLE / path.relative_to(folder))
    else:
        with tarfile.open(draft, "w:gz", compresslevel=6) as archive:
            archive.add(folder, TITLE, filter=_for_anyone)
    return draft.replace(output / f"{name}{'.tar.gz' if system == 'linux' else '.zip'}")


def _for_anyone(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    return member


def _say(text: str) -> None:
    print(text, flush=True)
