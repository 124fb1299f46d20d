"""`soundcheck`."""

from typing import Annotated

from typer import Option

from .common import MidiApi, read_midi_api


def soundcheck(
    midi_api: MidiApi = "auto",
    watch: Annotated[bool, Option("--watch", help="Then show each MIDI message with what it does.")] = False,
    seconds: Annotated[float | None, Option(metavar="S", min=0, help="Watch for so long.")] = None,
) -> None:
    """Report the devices and ports, and how to mend what is missing."""
    from ..stage.soundcheck import report, watch_messages

    api = read_midi_api(midi_api)
    for line in report(api):
        print(line, flush=True)
    if watch or seconds is not None:
        for line in watch_messages(api, seconds):
            print(line, flush=True)
