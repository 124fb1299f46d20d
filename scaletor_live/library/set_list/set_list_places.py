"""Where set lists lie, and the names, references and paths that find them."""

from contextlib import suppress
from pathlib import Path, PureWindowsPath

from ...errors import UserError, printable, quote, suggest
from .. import folders, names
from ..names import FACTORY, YOURS, folded
from .set_list_file import read_tables

_FOLDER = "set-lists"
_SUFFIXES = ".toml.txt", ".toml"


def folder() -> Path:
    return folders.home() / _FOLDER


def files_of(owner: str) -> list[Path]:
    return folders.files_in(_roots()[owner] / _FOLDER, _SUFFIXES)


def set_list_files() -> dict[str, Path]:
    """By the stem of the file. The player's copy of a factory list stands in its place."""
    return {folded(folders.stem(path)): path for owner in (FACTORY, YOURS) for path in files_of(owner)}


def title_of(path: Path) -> str:
    with suppress(UserError):
        return read_tables(path)[0]
    return printable(folders.stem(path))


def reference_to(path: Path) -> str:
    """It holds no path of this machine, unless the list lies outside the data folder and the factory's."""
    whole = path.parent.resolve() / path.name
    for owner, root in _roots().items():
        for inner in (Path(_FOLDER), Path()):  # the folder of lists may be a link to another place
            if whole.is_relative_to(start := (root / inner).resolve()):
                return f"{owner}/{(inner / whole.relative_to(start)).as_posix()}"
    return str(path.absolute())


def todays_reference(stored: str) -> str:
    """The reference for a whole path that older work stored, even if the older data folder is still there."""
    path = _moved_here(stored)
    return reference_to(path) if path else stored


def locate(name: str, relative_to: Path | None) -> Path:
    """A path counts from `relative_to`; without it, only what lies in our own folders is found."""
    path, moved = (
        _referred_to(name) or (relative_to and folders.existing(name, relative_to)),
        _moved_here(name),
    )
    if path and moved and _is_copy(moved, path):
        return moved
    if found := (path if path and not path.is_dir() else moved or _named(name) or path):
        return found
    known = [text for stem, file in set_list_files().items() for text in (title_of(file), stem)]
    remedy = suggest(name, known, "name a file, or one that `scaletor-live presets` lists")
    raise UserError(f"there is no set list {quote(name)}; {remedy}")


def _roots() -> dict[str, Path]:
    return {FACTORY: folders.factory(), YOURS: folders.home()}


def _named(name: str) -> Path | None:
    """The player's before the factory's, and a file's name before a title, which several lists may share."""
    owner, rest = names.split_owner(name)
    for files in map(files_of, [owner] if owner else [YOURS, FACTORY]):
        by_stem = {folded(folders.stem(path)): path for path in files}
        titled = (path for path in files if folded(title_of(path)) == folded(rest))
        if path := by_stem.get(folded(rest).removesuffix(".toml")) or next(titled, None):
            return path
    return None


def _referred_to(name: str) -> Path | None:
    owner, rest = names.split_owner(name)
    return _inside(_roots()[owner], tuple(rest.split("/"))) if owner else None


def _moved_here(name: str) -> Path | None:
    """Our own list at the place that a whole path of any system gives in another data folder or factory."""
    written = PureWindowsPath(name)
    if not written.root or _FOLDER not in written.parts[:-1]:
        return None
    start = max(place for place, part in enumerate(written.parts[:-1]) if part == _FOLDER)
    owner = FACTORY if written.parts[start - 1] == folders.factory().name else YOURS
    return _inside(_roots()[owner], written.parts[start:])


def _inside(root: Path, parts: tuple[str, ...]) -> Path | None:
    with suppress(OSError, ValueError):
        path = root.joinpath(*parts)
        if path.is_relative_to(root) and ".." not in path.relative_to(root).parts and path.is_file():
            return path
    return None


def _is_copy(ours: Path, other: Path) -> bool:
    """Whether the other lies in a data folder too, and says the same."""
    with suppress(OSError):
        is_in_data_folder = any((other.parent.parent / n).exists() for n in ("slots.toml", "last-state.json"))
        is_as_long = other.stat().st_size == ours.stat().st_size
        return is_in_data_folder and is_as_long and other.read_bytes() == ours.read_bytes()
    return False
