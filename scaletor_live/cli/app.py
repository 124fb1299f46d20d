"""The list of commands."""

from typing import Annotated

import typer

from .listen import listen
from .listings import controllers, controls, presets
from .look_up import scale
from .offline import find, render
from .play import play
from .sheet import sheet
from .soundcheck import soundcheck

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (play, render, find, scale, sheet, listen, presets, controllers, controls, soundcheck):
    app.command()(_command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(version("scaletor-live"))
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Anneal the 2048 musical scales from noise into order, live. With no command, it plays."""
