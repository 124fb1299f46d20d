"""The command line. Each command imports what it needs only when it runs, so that look-ups are quick."""

import io
import os
import sys

_OWN_FLAGS = ("--help", "-h", "--version")


def main() -> None:
    from ..errors import UserError
    from .app import app
    from .common import notify

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page has no ♭
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in _OWN_FLAGS):
        arguments.insert(0, "play")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads would only slow the start
    try:
        app(arguments, prog_name="scaletor-live")
    except UserError as error:
        notify(f"scaletor-live: {error}")
        sys.exit(2)
