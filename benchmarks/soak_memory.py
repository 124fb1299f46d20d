"""What the processes of a show hold, as Linux tells it."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil

from scaletor_live.wires import ROLES

from .timing import own_megabytes


def megabytes_by_role(show):
    """Without the short-lived processes that export a take or decode a program."""
    launcher, by_role = psutil.Process(show.process.pid), Counter()
    for process in (launcher, *launcher.children()):
        with suppress(psutil.NoSuchProcess):
            logs = {Path(file.path).name for file in process.open_files()}
            role = next((role for role in ROLES if f"{role}.log" in logs), "launcher")
            by_role[role] += own_megabytes(process)
    return by_role


def loaded_programs(sound):
    """The megabytes of each, by its mapping. These count as shared, so `own_megabytes` leaves them out."""
    sizes = {}
    for line in Path(f"/proc/{sound.pid}/maps").read_text().splitlines():
        if line.endswith("/dev/zero (deleted)"):
            span, _, _, _, inode, *_ = line.split()
            start, end = (int(address, 16) for address in span.split("-"))
            sizes[inode] = (end - start) / 1e6
    return sizes
