"""`play`."""

import math
import socket
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from ..errors import UserError, at
from .common import (
    FIRST_PRESET,
    FromBar,
    MidiApi,
    Seed,
    Source,
    ToBar,
    notify,
    read_midi_api,
    seed_or_chance,
    take_folder,
)

if TYPE_CHECKING:
    from scaletor_controllers.profile import Profile

    from ..controls.control import Control
    from ..session.rig import Rig
    from ..stage.launch import Launch

_PORT = "Part of a MIDI port's name, virtual or none."
_CLICK_LEVEL = 0.7


def play(
    context: typer.Context,
    source: Source = None,
    set_list: Annotated[str | None, Option(metavar="FILE", help="A set list's file or name.")] = None,
    seed: Seed = None,
    headless: Annotated[bool, Option("--headless", help="No window.")] = False,
    seconds: Annotated[float | None, Option(metavar="S", help="End after so long.")] = None,
    audio: Annotated[
        str | None, Option(metavar="auto|jack|none|DEVICE", help="Where the sound goes.")
    ] = None,
    listen_to: Annotated[
        str | None, Option("--listen", metavar="auto|jack|none|DEVICE", help="An input that leads the field.")
    ] = None,
    follow_beat: Annotated[
        bool, Option("--follow-beat", help="Keep to the beat of the players at that input.")
    ] = False,
    midi_api: MidiApi = "auto",
    controller: Annotated[
        list[str] | None, Option(metavar="PROFILE[=PORT]", help="Use this profile.")
    ] = None,
    keys: Annotated[list[str] | None, Option(metavar="PORT", help=f"A keyboard, or several. {_PORT}")] = None,
    midi_out: Annotated[str | None, Option(metavar="PORT", help=f"Send the notes. {_PORT}")] = None,
    clock_in: Annotated[str | None, Option(metavar="PORT", help=f"Follow MIDI clock. {_PORT}")] = None,
    clock_out: Annotated[str | None, Option(metavar="PORT", help=f"Send MIDI clock. {_PORT}")] = None,
    link: Annotated[bool, Option("--link", help="Keep time with others through Ableton Link.")] = False,
    osc: Annotated[int | None, Option(metavar="PORT", min=0, max=65535, help="Listen for OSC.")] = None,
    stands: Annotated[
        int | None, Option(metavar="PORT", min=0, max=65535, help="Serve music stands.")
    ] = None,
    lan: Annotated[bool, Option("--lan", help="Open OSC and the stands to the local network.")] = False,
    record: Annotated[Path | None, Option(metavar="FOLDER", help="Record a take.")] = None,
    resume: Annotated[bool, Option("--resume", help="Go on from the last saved state.")] = False,
    from_bar: FromBar = None,
    to_bar: ToBar = None,
    loop: Annotated[bool, Option("--loop", help="Go round from --from-bar to --to-bar.")] = False,
    pace: Annotated[float, Option(metavar="SHARE", help="In a take, 0.25 to 2 times its tempo.")] = 1.0,
    count_in: Annotated[int, Option(metavar="BARS", min=0, max=8, help="Bars of clicks first.")] = 0,
    click: Annotated[bool, Option("--click", help="A click on every beat.")] = False,
) -> None:
    """Perform, or play a take again."""
    from ..controls.declared import form, takes
    from ..controls.declared import rig as of_rig
    from ..controls.declared.ranges import PACE
    from ..controls.declared.time import CLICK_LEVEL
    from ..controls.values import by_address
    from ..library.preset import presets
    from ..library.rig_file import load_rig
    from ..library.set_list.set_lists import load_set_list
    from ..session.rig import Rig
    from ..stage.launch import Launch, names_port
    from ..stage.network import listen

    if seconds is not None and not 0 < seconds < math.inf:
        raise UserError(f"--seconds: {seconds:g} is not allowed; use a number above 0")
    with at("--pace"):
        passage: dict[Control, object] = {
            takes.TAKE_FROM_BAR: from_bar or 0,
            takes.TAKE_TO_BAR: to_bar or 0,
            takes.TAKE_LOOP: loop,
            takes.TAKE_PACE: PACE.read(pace),
            takes.TAKE_COUNT_IN: count_in,
        }
    take, entries = take_folder(source), load_set_list(set_list) if set_list else None
    if take and (record or resume or entries or clock_in or keys):
        raise UserError(
            "a take plays as it was recorded; leave out --record, --resume, --set-list, --keys and --clock-in"
        )
    if not take and pace != 1:
        raise UserError("--pace is for a take; name its folder")
    if not take and to_bar and not loop:
        raise UserError("without a take, --to-bar is the end of a loop; add --loop")
    if from_bar and to_bar and to_bar < from_bar:
        raise UserError(f"--to-bar: {to_bar} comes before --from-bar; use {from_bar} or more")
    clocks = {"--link": link, "--clock-in": clock_in, "--follow-beat": follow_beat}
    if len(given := [flag for flag, value in clocks.items() if value]) > 1:
        raise UserError(f"{given[0]} and {given[1]} both set the time; leave one out")
    if take and follow_beat:
        raise UserError("a take plays as it was recorded; leave out --follow-beat")
    if link:
        from ..stage.instrument.timing.link_clock import link_library

        link_library()
    if record and record.is_file():
        raise UserError(f"--record: {record} is a file; name a folder")
    if resume and source:
        notify(f"With --resume, {source} opens only if there is no state to go on from.")
    if entries and not source:
        if not (playable := [entry for entry in entries.entries if not entry.is_missing]):
            raise UserError("\n  ".join(entries.notices[:10]))
        preset = playable[0].preset
    else:
        preset = presets.load(source, Path()) if source and not take else presets.load(FIRST_PRESET)
    names = [(entry.preset.identity, entry.preset.name) for entry in entries.entries] if entries else []
    if stands:
        listen("--stands", stands, lan, socket.SOCK_STREAM).close()
    flagged = _checked(
        {
            "--audio": (of_rig.AUDIO_DEVICE, audio),
            "--listen": (of_rig.LISTEN_DEVICE, listen_to),
            "--follow-beat": (of_rig.LISTEN_BEAT, follow_beat or None),
            "--keys": (of_rig.MIDI_KEYS, "; ".join(keys or ())),
            "--link": (of_rig.LINK_ON, link or None),
            "--midi-out": (of_rig.MIDI_OUT, midi_out),
            "--clock-in": (of_rig.CLOCK_IN, clock_in),
            "--clock-out": (of_rig.CLOCK_OUT, clock_out),
            "--stands": (of_rig.STANDS, stands is not None or None),
            "--record": (of_rig.RECORDING, record is not None or None),
            "--click": (CLICK_LEVEL, _CLICK_LEVEL if click else None),
        }
    )
    flagged |= passage if take else {form.COUNT_IN: count_in} if count_in else {}
    steps = [form.JUMP.step(from_bar)] if from_bar else []
    if loop:
        steps += [
            form.LOOP_FROM_BAR.step(from_bar or 0),
            form.LOOP_TO_BAR.step(to_bar or 0),
            form.LOOP_ON.step(True),
        ]
    if lan or stands is not None:  # a script gets what it asks for, whatever was last chosen in the window
        flagged[of_rig.PHONES] = lan
    osc_socket = None if osc is None else listen("--osc", osc, lan, socket.SOCK_DGRAM)
    if osc_socket:
        flagged |= {
            of_rig.OSC_LISTEN: "network" if lan else "computer",
            of_rig.OSC_PORT: osc_socket.getsockname()[1],
        }
    flags = context.params.keys() - {"source", "seed"}
    is_bare = all(getattr(context.get_parameter_source(flag), "name", "") == "DEFAULT" for flag in flags)
    opens_last = is_bare and not source and seed is None
    launch = Launch(
        preset=preset,
        seed=seed_or_chance(seed),
        take=take,
        set_list=entries,
        entry=names.index(own) if (own := (preset.identity, preset.name)) in names else None,
        steps=tuple(steps),
        resume=resume or opens_last,
        is_bare=opens_last,
        headless=headless,
        seconds=seconds,
        flagged=frozenset(by_address(flagged)),
        midi_api=read_midi_api(midi_api),
        controllers=tuple(map(_controller, controller or ())),
        osc=osc_socket,
        stands_port=stands,
        record=record,
    )
    rig = Rig(load_rig(notify) | by_address(flagged))
    if follow_beat and not names_port(rig[of_rig.LISTEN_DEVICE]):
        raise UserError("--follow-beat needs an input; add --listen auto, or name one")
    raise typer.Exit(_run(launch, rig, needs_screen_or_sound=is_bare and not take))


def _checked(flags: dict[str, tuple["Control", object]]) -> dict["Control", object]:
    """The rig's controls that these flags set for this run."""
    rig = {}
    for flag, (control, given) in flags.items():
        if given not in (None, ""):
            with at(flag):
                rig[control] = control.read(given)
    return rig


def _controller(text: str) -> tuple[str, "Profile"]:
    from ..library.layouts import load_profile

    name, _, port = (part.strip() for part in text.partition("="))
    with at("--controller"):
        profile = load_profile(name)
        if not port and not profile.ports:
            raise UserError(f"{profile.key} names no port; write {name}=PORT")
    return port, profile


def _run(launch: "Launch", rig: "Rig", needs_screen_or_sound: bool) -> int:
    from ..stage.launcher.launcher import Launcher, NothingToPlayOnError
    from ..stage.launcher.terminal import Terminal

    if launch.osc:
        notify(f"OSC is on port {launch.osc.getsockname()[1]}.")
    try:
        return Launcher(launch, rig, Terminal()).run(needs_screen_or_sound)
    except NothingToPlayOnError:
        from ..music.compiling import compile_sweeps
        from ..offline.demonstration import demonstrate

    notify("There is neither a display nor a sound device, so a short anneal is rendered to files instead.")
    compile_sweeps(notify)
    print(*demonstrate(launch.preset), sep="\n")
    return 0
