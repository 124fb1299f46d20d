"""`sheet`."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Argument, Option

from ..errors import UserError, at, quote
from .common import Do, FromBar, Part, Seed, ToBar, Where, begun, notify, one_of, take_folder

if TYPE_CHECKING:
    from ..ensemble.parts.player import Player
    from ..session.session import Session
    from ..theory.tonality import Tonality

_CHART, _SCALES, _PLAYED = _VIEWS = "chart", "scales", "played"


class _Order(NamedTuple):
    """What is asked for, whatever it is made from."""

    is_page: bool
    paper: str | None
    view: str | None
    part: str
    clef: str | None
    reach: tuple[int, int] | None

    def player(self, pitches: list[float] | None = None) -> "Player":
        from ..ensemble.parts.player import Player

        return Player.of(self.part, self.clef, self.reach, pitches or ())


def sheet(
    output: Annotated[Path, Option("-o", "--output", metavar="F", help="A .musicxml or .html file.")],
    source: Annotated[str | None, Argument(metavar="[PRESET|SET-LIST|TAKE]")] = None,
    set_list: Annotated[
        str | None, Option(metavar="FILE", help="A set list, even if a preset or a take has its name.")
    ] = None,
    part: Part = "C",
    clef: Annotated[str | None, Option(metavar="treble|alto|bass")] = None,
    paper: Annotated[str | None, Option(metavar="a4|letter", help="Otherwise it fits either.")] = None,
    view: Annotated[
        str | None,
        Option(
            "--as", metavar="chart|scales|played", help="A preset's chart or On scales; a take bar by bar."
        ),
    ] = None,
    voice: Annotated[
        str | None, Option(metavar="NAME", help="Write this voice of a take out as notes.")
    ] = None,
    reach: Annotated[
        str | None, Option("--range", metavar="LOW-HIGH", help="The written notes of that voice, as Bb3-F6.")
    ] = None,
    where: Where = None,
    do: Do = None,
    seed: Seed = None,
    from_bar: FromBar = None,
    to_bar: ToBar = None,
) -> None:
    """Write a part from a preset or a take, or a book from a set list."""
    from ..ensemble.parts.pages import PAPERS
    from ..ensemble.parts.player import read_range
    from ..library.folders import write_whole
    from ..music.voices import VOICES
    from ..theory.clefs import CLEFS
    from ..theory.tonality import read_part

    if output.suffix.lower() not in (".musicxml", ".xml", ".html", ".htm"):
        raise UserError(f"-o: {quote(output.name)} is of no known kind; end its name with .musicxml or .html")
    if (source is None) == (set_list is None):
        raise UserError("name one preset, set list or take, as in: sheet three-tunes -o book.html")
    with at("--part"):
        part = read_part(part)
    with at("--range"):
        pitches = read_range(reach) if reach else None
    order = _Order(
        "htm" in output.suffix.lower(),
        paper and one_of("--paper", paper, PAPERS),
        view and one_of("--as", view, _VIEWS),
        part,
        clef and one_of("--clef", clef, CLEFS),
        pitches,
    )
    voice = voice and one_of("--voice", voice, [each.name for each in VOICES])
    of_a_preset = {"--where": where, "--do": do, "--as scales": order.view == _SCALES}
    of_a_take = {
        "--from-bar": from_bar,
        "--to-bar": to_bar,
        "--voice": voice,
        "--as played": order.view == _PLAYED,
    }
    if folder := take_folder(source) if source else None:
        _refuse(of_a_preset, "a preset")
        text = _of_take(folder, order, from_bar, to_bar, voice)
    elif source is not None and not _is_set_list(source):
        _refuse(of_a_take, "a take")
        text = _of_preset(begun(source, seed), order, where or [], do or [])
    else:
        _refuse(of_a_preset, "a preset")
        _refuse(of_a_take, "a take")
        text = _of_set_list(set_list or source or "", order)
    write_whole(output, text)
    print(output)


def _refuse(flags: Mapping[str, object], kind: str) -> None:
    for flag in (flag for flag, given in flags.items() if given):
        raise UserError(f"{flag} is for {kind}; leave it out")


def _is_set_list(source: str) -> bool:
    """A preset comes before a set list of the same name."""
    from ..library.preset import presets
    from ..library.set_list import set_list_file, set_list_places

    path = None
    with suppress(UserError):
        path = presets.locate(source, Path())
    with suppress(UserError):
        set_list_file.read_tables(path or set_list_places.locate(source, Path()))
        return True
    return False


def _of_take(folder: Path, order: _Order, from_bar: int | None, to_bar: int | None, voice: str | None) -> str:
    from ..ensemble.parts.lead_sheet import as_musicxml
    from ..ensemble.parts.pages import as_html
    from ..ensemble.parts.played import pieces_of
    from ..ensemble.parts.transcript import transcript_of
    from ..library.take.take import Take

    transcript = transcript_of(Take(folder), from_bar, to_bar, voice)
    player = order.player([note.pitch for note in transcript.notes])
    as_played = order.view == _PLAYED or bool(voice or from_bar or to_bar)
    pieces = pieces_of(transcript, player, as_played=as_played)
    if len(pieces) > 1 and not order.is_page:  # one score cannot hold the jumps of several tunes
        pieces = pieces_of(transcript, player, as_played=True)
    title = pieces[0].title if len({piece.title for piece in pieces}) == 1 else folder.resolve().name
    return (
        as_html(title, pieces, player, order.paper) if order.is_page else as_musicxml(title, pieces, player)
    )


def _of_set_list(name: str, order: _Order) -> str:
    from ..ensemble.parts.pages import as_html
    from ..ensemble.parts.tune import book_of
    from ..library.set_list.set_lists import load_set_list

    if not order.is_page:
        raise UserError(
            "-o: a MusicXML file holds one piece; end the book's name with .html, or name a preset"
        )
    set_list = load_set_list(name)
    for notice in set_list.notices:
        notify(notice)
    return as_html(
        set_list.name, book_of(set_list, order.player()), order.player(), order.paper, is_book=True
    )


def _of_preset(session: "Session", order: _Order, where: list[str], steps: list[str]) -> str:
    """A tune gives its chart. With no chords it is the On scales, and on paper the form before them."""
    from ..controls.declared.form import CHART
    from ..ensemble.parts.lead_sheet import as_musicxml
    from ..ensemble.parts.pages import as_html
    from ..ensemble.parts.tune import has_changes, tune_of
    from ..ensemble.scale_list import scales_as_musicxml
    from ..offline.find import search

    if order.view == _CHART:
        _refuse({"--where": where}, "a list of scales")
    # A condition must narrow the sheet even if the preset's chain is stopped.
    search(session, where, [*steps, *["sweep=20"] * bool(where)])
    preset, player = session.instrument.scene, order.player()
    view = order.view or (_SCALES if where or not session.instrument[CHART] else _CHART * has_changes(preset))
    scales = []
    try:
        scales = [] if view == _CHART else _on_scales(session)
    except UserError as error:
        if view:
            raise
        notify(f"{error}. The part has the form alone.")
    if not order.is_page and scales:
        return scales_as_musicxml(preset.name, scales, player.part, player.clef)
    pieces = [] if view == _SCALES else [tune_of(preset, player)]
    if order.is_page:
        return as_html(preset.name, pieces, player, order.paper, scales)
    return as_musicxml(preset.name, pieces, player)


def _on_scales(session: "Session") -> list["Tonality"]:
    from ..ensemble.parts.pages import MOST_SCALES
    from ..theory.tonality import Tonality

    chain, title = session.instrument.field.chain, session.instrument.name
    if not chain.on_count:
        raise UserError(f"{title}: no scale is On, so there is none to print; loosen its conditions")
    if chain.on_count > MOST_SCALES:
        remedy = "narrow them with a condition, such as --where W=5"
        raise UserError(
            f"{title}: {chain.on_count} scales are On, and at most {MOST_SCALES} can be printed; {remedy}"
        )
    return [Tonality(session.instrument.tonality.tonic, scale) for scale in chain.on_scales()]
