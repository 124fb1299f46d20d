"""A MusicXML file as a tree. Nothing that it refers to is fetched or expanded, and nothing goes to disk."""

import codecs
import html
import io
import re
import zipfile
import zlib
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction
from pathlib import Path, PurePosixPath
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import UserError, printable, quote, reason
from ..text import decode

SUFFIXES = ".musicxml", ".xml", ".mxl"
MOST_BYTES = 16 << 20
MOST_ELEMENTS = 500_000
MOST_DEPTH = 32

_SCORES = "score-partwise", "score-timewise"
_CONTAINER = "META-INF/container.xml"
_AGAIN = "export it again as MusicXML"
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,9}(?:\.[0-9]{0,20})?|\.[0-9]{1,20})")
# Python has these as codecs too, but they are not character sets, and some take very long.
_NOT_CHARACTER_SETS = "idna", "punycode", "unicode-escape", "raw-unicode-escape"


def read_score(path: Path) -> Element:
    try:
        if path.exists() and not path.is_file():
            raise UserError("it is not a plain file; name a MusicXML file")
        with path.open("rb") as file:
            data = _within_limit(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise UserError(f"it cannot be read ({reason(error)}); check the name and the permissions") from None
    return _tree(_unpacked(data) if data.startswith(b"PK") else data, _SCORES)


def words_of(element: Element | None) -> str:
    return "" if element is None else " ".join(printable(element.text or "").split())


def number(text: str | None, what: str, otherwise: int = 0) -> Fraction:
    if not (text := (text or "").strip()):
        return Fraction(otherwise)
    if not _NUMBER.fullmatch(text):
        raise UserError(f"its {what} is {quote(text)}, which is not a usable number; {_AGAIN}")
    return Fraction(text)


def _within_limit(data: bytes) -> bytes:
    if len(data) > MOST_BYTES:
        raise UserError(
            f"it holds more than the limit of {MOST_BYTES >> 20} MB; export only the part with the chords"
        )
    return data


def _unpacked(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _member(archive, _score_name(archive))
    except UserError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError):
        raise UserError(f"it is a damaged or locked archive; {_AGAIN}") from None


def _score_name(archive: zipfile.ZipFile) -> str:
    """The one that the archive's list names first, or else the first that looks like a score."""
    names, listed = archive.namelist(), []
    if _CONTAINER in names:
        container = _tree(_member(archive, _CONTAINER), ["container"])
        listed = [file.get("full-path", "") for file in container.iter("rootfile")][:1]
    likely = (
        name
        for name in names
        if name.lower().endswith((".musicxml", ".xml"))
        and not name.startswith("META-INF/")
        and not PurePosixPath(name).name.startswith(".")
    )
    if found := next((name for name in (*listed, *likely) if name in names), None):
        return found
    raise UserError(f"the archive holds no score; {_AGAIN}")


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    # MusicXML allows no other method, and zipfile unpacks the others without regard to the size asked for.
    if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise UserError(f"it is packed in a way that MusicXML does not allow; {_AGAIN}")
    with archive.open(name) as file:
        return _within_limit(file.read(MOST_BYTES + 1))


def _decoded(data: bytes) -> str:
    """Editors save a file in another encoding and leave its declaration, so that is only tried first."""
    if declared := _DECLARED.match(data):
        with suppress(LookupError, ValueError):
            codec = codecs.lookup(declared[1].decode()).name
            if codec not in _NOT_CHARACTER_SETS and (text := data.decode(codec).lstrip()).startswith("<?xml"):
                return text
    # `decode` takes text that starts with a document type for a web page.
    return decode(b" " + data if data.startswith(b"<!") else data).lstrip()


def _tree(data: bytes, roots: Collection[str]) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    depth = elements = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, elements
        depth, elements, tag = depth + 1, elements + 1, name.rpartition(":")[2]
        if depth == 1 and tag not in roots:
            raise UserError(f"it holds {quote(tag)}, not a MusicXML score; export one tune as MusicXML")
        if depth > MOST_DEPTH or elements > MOST_ELEMENTS:
            raise UserError(
                "it is far more intricate than a lead sheet; export only the part with the chords"
            )
        builder.start(tag, attributes)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name.rpartition(":")[2])

    def refuse_declaration(*_: object) -> None:
        raise UserError(f"it declares entities or attributes of its own, which are never expanded; {_AGAIN}")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    # MusicXML's own DTD, which is never read, gives accented letters the names that they have in HTML.
    parser.SkippedEntityHandler = lambda name, _: builder.data(html.unescape(f"&{name};"))
    try:
        parser.Parse(_decoded(data).encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise UserError(f"line {error.lineno}: it is not whole XML ({cause}); {_AGAIN}") from None
    return builder.close()
