"""`scale`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..errors import at
from .common import Part, one_of


def scale(
    name: Annotated[
        list[str], Argument(metavar="NAME_OR_STEPS", help='Such as "F major" or "2 1 2 2 2 1 2".')
    ],
    part: Part = "C",
    format: Annotated[str, Option(metavar="text|json")] = "text",
    scl: Annotated[Path | None, Option(metavar="F", help="Write a Scala scale.")] = None,
    kbm: Annotated[Path | None, Option(metavar="F", help="Write its keyboard mapping.")] = None,
    concert_pitch: Annotated[float, Option(metavar="HZ", min=380, max=500, help="For the mapping.")] = 440.0,
) -> None:
    """Look a scale up."""
    from ..theory.catalogue import name_of
    from ..theory.notes import with_signs
    from ..theory.tonality import Tonality, read_part

    as_json, concert = one_of("--format", format, ("text", "json")) == "json", Tonality.read(" ".join(name))
    with at("--part"):
        written = concert.written_for(read_part(part)).respelled()
    if scl or kbm:
        from ..library.folders import write_whole
        from ..theory.scala import keyboard_file, scale_file

        for path, text in ((scl, scale_file(concert)), (kbm, keyboard_file(concert, concert_pitch))):
            if path:
                write_whole(path, text)
    facts = written.describe()
    if as_json:
        print(json.dumps(facts))
        return
    is_twelve = facts["divisions"] == 12
    lines = {
        "Sounds as": concert.title if written != concert else "",
        "Notes": " ".join(map(with_signs, facts["notes"])),
        "Degrees": " ".join(facts["degrees"]).replace("b", "♭").replace("#", "♯"),
        "Chord": symbol.signed if (symbol := written.symbol()) else "",
        "Steps": written.scale,
        "Tuning": "" if is_twelve else f"{facts['divisions']} divisions, which is what the steps add up to",
        "Cents": "" if is_twelve else " ".join(f"{cents:.0f}" for cents in facts["cents"]),
        "Also called": ", ".join(facts["aliases"]),
        "Modes": ", ".join(map(name_of, written.scale.modes)),
        "Balance": f"{facts['balance']:.2f}",
        "Ring number": facts["ring"] if is_twelve else "",
    }
    print(written.title, *(f"{label:<12} {value}" for label, value in lines.items() if value), sep="\n")
