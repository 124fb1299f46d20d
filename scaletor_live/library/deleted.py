"""What the player deletes goes into a folder called `deleted` beside it, from where it can come back."""

from pathlib import Path

from . import folders

FOLDER = "deleted"


def delete(path: Path) -> Path:
    with folders.writing(path):
        (path.parent / FOLDER).mkdir(exist_ok=True)
        return path.rename(folders.unused(path.parent / FOLDER / path.name))


def bring_back(path: Path) -> Path:
    """Under its old name, unless something else has taken that since."""
    with folders.writing(path):
        return path.rename(folders.unused(path.parent.parent / path.name))


def is_deleted(path: Path) -> bool:
    return path.parent.name == FOLDER
