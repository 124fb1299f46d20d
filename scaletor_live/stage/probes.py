"""Asks about devices in a process of its own, since asking for one that is not there can crash or hang."""

import multiprocessing
import os
import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

from ..sound.output import Output

_PATIENCE_SECONDS = 20.0

Result = TypeVar("Result")


def apart(probe: Callable[[], Result]) -> Result | None:
    """None if the probe fails."""
    context = multiprocessing.get_context("spawn")
    answers, sender = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(probe, sender), daemon=True)
    with sender:
        process.start()
    try:
        with answers, suppress(EOFError, OSError):
            return answers.recv() if answers.poll(_PATIENCE_SECONDS) else None
        return None
    finally:
        process.kill()
        process.join()


def every_output() -> list[Output]:
    from ..sound.device import outputs

    return outputs()


def every_device() -> tuple[list[Output], list[Output]]:
    """The outputs and the inputs."""
    from ..sound.input import inputs

    return every_output(), inputs()


def silence(*streams: int) -> None:
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        for stream in streams:
            os.dup2(nowhere.fileno(), stream)


def _answer(probe: Callable[[], object], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    silence(1, 2)
    sender.send(probe())
