"""Makes files for other programs, and pages to print. Our own commands do the work, in a process apart."""

import os
import shutil
import subprocess
import sys
import webbrowser
from pathlib import Path
from tempfile import TemporaryDirectory

from ..errors import UserError, printable
from ..library import banks, folders
from ..library.preset.preset_file import preset_text
from ..library.take.take_file import AUDIO, starts_on_a_bar_line
from ..music.moments.scene import Preset
from ..session.sender import Notify

_NICENESS = 10
_MOST_NAME_BYTES = 180  # of the 255 that a file's name can have, since an ending and a number follow


def audio(take: Path, bank: str, notify: Notify) -> Path:
    """What was heard. It is rendered if there is none, or if it would not line up with the MIDI."""
    path = _place(take.name, ".wav")
    if (take / AUDIO).is_file() and starts_on_a_bar_line(take):
        with folders.aside(path) as draft:
            shutil.copyfile(take / AUDIO, draft)
    else:
        _command("render", take, "--wav", path, *_played_from(bank, notify))
    return path


def stems(take: Path, bank: str, notify: Notify) -> Path:
    _command("render", take, "--stems", folder := _place(take.name, " stems"), *_played_from(bank, notify))
    return folder


def midi(take: Path) -> Path:
    _command("render", take, "--midi", path := _place(take.name, ".mid"))
    return path


def part(take: Path, key: str, clef: str, paper: str, voice: str, suffix: str) -> Path:
    path = _place(take.name, f" {voice}".rstrip() + f" in {key}{suffix}")
    notes = ("--voice", voice) if voice else ()
    _command("sheet", take, "--part", key, "--clef", clef, "--paper", paper, *notes, "-o", path)
    return path


def tune(preset: Preset, key: str, clef: str, paper: str, suffix: str) -> Path:
    path = _place(_file_name(preset.name), f" in {key}{suffix}")
    with TemporaryDirectory() as folder:
        folders.write_whole(source := Path(folder, "tune.toml"), preset_text(preset))
        _command(
            "sheet", source, "--as", "chart", "--part", key, "--clef", clef, "--paper", paper, "-o", path
        )
    return path


def book(set_list: Path, name: str, key: str, clef: str, paper: str) -> Path:
    path = _place(_file_name(name), f" in {key}.html")
    _command("sheet", "--set-list", set_list, "--part", key, "--clef", clef, "--paper", paper, "-o", path)
    return path


def show(path: Path) -> None:
    """A page in the browser, from where it is printed, or a folder in the file manager."""
    if sys.platform == "darwin":
        subprocess.run(["open", path], check=False)
    elif not webbrowser.open(path.absolute().as_uri()):
        raise UserError(f"{path}: no program would open it; find it there")


def show_folder() -> None:
    show(_folder())


def _folder() -> Path:
    with folders.writing(folders.exports()):
        folders.exports().mkdir(parents=True, exist_ok=True)
    return folders.exports()


def _file_name(title: str) -> str:
    return folders.readable_stem(title) or "part"


def _place(title: str, ending: str) -> Path:
    name = printable(title).encode()[:_MOST_NAME_BYTES].decode(errors="ignore")
    return folders.unused(_folder() / f"{name}{ending}")


def _played_from(bank: str, notify: Notify) -> tuple[str | Path, ...]:
    """The flag for the rig's bank. If that cannot be opened, the built-in sounds play, as they do live."""
    try:
        if (path := banks.named(bank)) and banks.programs_of(path):
            return "--bank", path
    except UserError as error:
        notify(f"{error}. The export has the built-in sounds instead.")
    return ()


def _command(*words: str | Path) -> None:
    """It gives way to the music."""
    command = [sys.executable, "-m", "scaletor_live", *words]
    flags = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0)
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, creationflags=flags, **pipes) as process:  # type: ignore[call-overload]
        if sys.platform != "win32":
            os.setpriority(os.PRIO_PROCESS, process.pid, max(_NICENESS, os.nice(0)))
        said = process.communicate()[1].decode(errors="replace").strip()
    if process.returncode:
        raise UserError(said.rpartition("\n")[2].removeprefix("scaletor-live: "))
