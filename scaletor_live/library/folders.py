"""Where files live, and how they are written so that a crash cannot damage one."""

import os
import re
import secrets
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path, PureWindowsPath

import platformdirs

from ..errors import UserError, printable, quote, reason

# What TOML has made of a backslash and a letter, such as the tab in "songs\tango.toml".
_ESCAPES = str.maketrans({"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r"})
_HELD_ON_WINDOWS = 5, 32  # access denied, and sharing violation
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|(com|lpt)[0-9])(\..*)?", re.IGNORECASE)
_LONGEST_STEM = 60
_MOST_STEM_BYTES = 150  # of the 255 that a file's name may have, so that an identity and a date fit after it
_PATIENCE_SECONDS, _RETRY_SECONDS = 1.0, 0.05


class HeldError(UserError):
    """Windows will not replace a file while another program has it open."""


def home() -> Path:
    chosen = os.environ.get("SCALETOR_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("scaletor-live", False)


def exports() -> Path:
    """Where the window puts files for other programs and other machines."""
    if os.environ.get("SCALETOR_HOME"):
        return home() / "exports"
    return platformdirs.user_documents_path() / "Scaletor Live"


@cache
def factory() -> Path:
    """Inside the package once installed; beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "presets" if (package / "presets").is_dir() else package.parent / "presets"


def files_in(folder: Path, suffix: str | tuple[str, ...] = "") -> list[Path]:
    try:
        found = [path for path in folder.iterdir() if path.name.lower().endswith(suffix) and path.is_file()]
    except OSError:
        return []
    return sorted(path for path in found if not path.name.startswith("."))


def stem(path: Path) -> str:
    """Also without the `.txt` that Notepad adds unseen."""
    return Path(path.stem).stem if path.name.lower().endswith((".toml.txt", ".txt.txt")) else path.stem


def plain_stem(name: str) -> str:
    """As much of a name as can be spelt in ASCII letters and digits, which may be nothing."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    plain = re.sub(r"[^a-z0-9]+", "-", plain).strip("-")[:_LONGEST_STEM]
    return f"{plain}-1" if is_reserved(plain) else plain


def readable_stem(name: str) -> str:
    """The letters and digits of a name, in any script, as every system allows them in a file's."""
    letters = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).lower())
    kept = "".join(letter if unicodedata.category(letter)[0] in "LMN" else " " for letter in letters)
    cut = "-".join(kept.split())[:_LONGEST_STEM].encode()[:_MOST_STEM_BYTES]
    stem = cut.decode(errors="ignore").strip("-")
    return f"{stem}-1" if is_reserved(stem) else stem


def is_reserved(name: str) -> bool:
    return bool(_RESERVED_ON_WINDOWS.fullmatch(name))


def existing(name: str, folder: Path) -> Path | None:
    """The file or folder that a name points to, if it does. Most names are not even valid paths.

    A path that works on Windows works everywhere: with backslashes, in any case, and with Notepad's `.txt`.
    """
    with suppress(OSError, ValueError, RuntimeError):
        if name and (path := folder / Path(name).expanduser()).exists():
            return path
    written = PureWindowsPath(name.translate(_ESCAPES))
    with suppress(OSError, ValueError, RuntimeError):
        if written.drive:  # of another machine, so its last parts may lie here
            tails = (written.parts[first:] for first in range(1, len(written.parts)))
            return next(filter(None, (_in_any_case(folder, tail) for tail in tails)), None)
        if written.suffix or len(written.parts) > 1:
            path = Path(written.as_posix()).expanduser()
            return _in_any_case(folder / path.anchor, path.parts[bool(path.anchor) :])
    return None


def refuse_backslash(name: str) -> None:
    """For a name that found nothing."""
    if (written := name.translate(_ESCAPES)) != name:
        raise UserError(
            f"there is no file {quote(written)}, and in double quotes a backslash changes the next letter; "
            "use / or single quotes"
        )
    if "\\" in name:
        raise UserError(f"there is no file {quote(name)}, with its backslashes read as /; check the path")


def _in_any_case(folder: Path, parts: Sequence[str]) -> Path | None:
    for part in parts:
        if not (path := folder / part).exists():
            names = {_folded(each.name): each for each in folder.iterdir()} if folder.is_dir() else {}
            if not (found := names.get(_folded(part)) or names.get(_folded(part) + ".txt")):
                return None
            path = found
        folder = path
    return folder


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "make room, or set SCALETOR_HOME to a folder that you can write to"
        remedy = remedy if path.is_relative_to(home()) else "choose another place"
        raise UserError(f"{printable(str(path))}: it cannot be written ({reason(error)}); {remedy}") from None


@contextmanager
def aside(path: Path, patience_seconds: float = _PATIENCE_SECONDS) -> Iterator[Path]:
    """A place to write, which takes the place of `path` only once it is whole and on the disk."""
    draft = path.parent / f".{secrets.token_hex(6)}.draft"
    try:
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and not path.is_file():
                raise OSError("it is not a plain file")
            draft.touch()
            yield draft
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            _replace(draft, path, patience_seconds)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, content: str | bytes) -> None:
    with aside(path) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)


def set_aside(path: Path) -> Path:
    """Move a file that cannot be read to where no save will replace it. Returns where it is."""
    with suppress(OSError):
        return path.replace(unused(path.with_name(f"{path.stem}-unread{path.suffix}")))
    return path


def unused(path: Path) -> Path:
    """The path, or the first like it with a number, that nothing has taken."""
    stem, suffix = (path.name, "") if path.is_dir() else (path.stem, path.suffix)
    number = 1
    while path.exists():
        number += 1
        path = path.with_name(f"{stem}-{number}{suffix}")
    return path


def _replace(draft: Path, path: Path, patience_seconds: float) -> None:
    """Virus scanners, indexers and cloud folders open every new file for a moment."""
    for attempt in range(1 + round(patience_seconds / _RETRY_SECONDS)):
        if attempt:
            time.sleep(_RETRY_SECONDS)
        try:
            draft.replace(path)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _HELD_ON_WINDOWS:
                raise
    raise HeldError(
        f"{printable(str(path))}: another program has it open, or it is read-only; "
        "close that program or allow writing, and try again"
    )
