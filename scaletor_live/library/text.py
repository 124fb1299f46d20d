"""Reads text and TOML as people really save them."""

import codecs
import locale
import re
import sys
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from ..controls.kinds import Whole
from ..errors import UserError, at, quote, reason, suggest

MOST_BYTES = 8 << 20
MOST_NESTING = 16

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DOCUMENTS = {"{\\rtf": "RTF (rich text)", "%PDF-": "a PDF", "<!DOCTYPE": "a web page", "<html": "a web page"}
# Text in quotes and comments are matched first, so that nothing inside them is mended.
_QUOTED = r"""('{3}(?s:.*?)'{3}|"{3}(?s:.*?)"{3}|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|#.*)"""
_BOOLEAN = r"(?i:(true|false))"
_NUMBER = r"([-+−–—]?)(\d*+\.?+\d*+)"
_SLIPS = re.compile(
    rf"{_QUOTED}|(?<=[=\s\[,])(?:{_BOOLEAN}|{_NUMBER})(?=[ \t]*+(?:$|[#,}}\]]))", re.MULTILINE
)
# These start with a plain sign, which is found at once even in a packed set of a million letters.
_LIST = re.compile(r"=\s*+\[([^\]]*+)\]")
_DEEP_KEY = re.compile(r"\.[^.\n=,]{1,80}+(?:\.[^.\n=,]{1,80}+){63}")
_BY_LENGTH = re.compile(r"(?i)\b(eq|column)\s*+$")
# Another script has runs of high bytes, and UTF-8 with a stray byte still has its pairs.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]")
# TOML does not let `chart` be a text and also hold `chart.choruses`, unless that key is in quotes.
_UNDER_CHART = re.compile(r"(?im)^([ \t]*+)(chart\.\w++)(?=[ \t]*+=)")
_TOO_DEEP = f"it is nested more than {MOST_NESTING} deep; flatten it"


def read_text(path: Path, most_bytes: int = MOST_BYTES) -> str:
    try:
        if path.exists() and not path.is_file():
            raise UserError("it is not a plain file; name a text file")
        with path.open("rb") as file:
            data = file.read(min(most_bytes, path.stat().st_size) + 1)
    except OSError as error:
        raise UserError(f"it cannot be read ({reason(error)}); check the name and the permissions") from None
    if len(data) > most_bytes:
        raise UserError(
            f"it is larger than the limit of {most_bytes >> 20} MB; check that it is the right file"
        )
    return decode(data)


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if encoding is None and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = "\0" if encoding or 0 in data else _in_a_code_page(data)
    if "\0" in text:
        raise UserError("it is not text; save it as plain text in UTF-8")
    if kind := next(
        (kind for start, kind in _DOCUMENTS.items() if text.lstrip("\ufeff").startswith(start)), None
    ):
        raise UserError(f"it is saved as {kind}; save it as plain text, which in TextEdit is under Format")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _in_a_code_page(data: bytes) -> str:
    """Nothing in a file says which. Windows knows its own, and Western text can be told from other text."""
    if sys.platform == "win32" and locale.getencoding() not in ("cp1252", "cp65001"):
        return data.decode("mbcs", "replace")
    for number, line in enumerate(data.splitlines(), 1):
        if _NOT_WESTERN.search(line) and not line.lstrip().startswith(b"#"):
            raise UserError(f"line {number}: its encoding is neither UTF-8 nor Western; save it as UTF-8")
    return data.decode("cp1252", "replace")


def read_toml(path: Path, version: int) -> dict[str, Any]:
    return parse_toml(read_text(path), version)


def parse_toml(text: str, version: int) -> dict[str, Any]:
    """The table, with keys in lower case and without `version`, which must not be newer than ours."""
    if _DEEP_KEY.search(text):
        raise UserError(_TOO_DEEP)
    try:
        table: dict[str, Any] = _folded(_loads(text), 0)
    except RecursionError:
        raise UserError(_TOO_DEEP) from None
    if not table:
        raise UserError(f"it is empty; start it with version = {version}")
    check_version(table.pop("version", 1), version)
    return table


def flatten(table: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Values by address. A list of bands or columns has one for each length."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, list) and key.rpartition(".")[2] in ("eq", "column"):
            value = {str(length): band for length, band in enumerate(value, 1)}
        inner = flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        if twice := flat.keys() & inner.keys():
            raise UserError(f"{quote(min(twice))} is given twice; keep one")
        flat |= inner
    return flat


def nest(values: dict[str, Any]) -> dict[str, Any]:
    """The opposite of `flatten`, for addresses in their usual order."""
    table: dict[str, Any] = {}
    for address, value in values.items():
        *parents, key = address.split(".")
        if by_length := key.isdigit():
            key = parents.pop()
        inner = table
        for parent in parents:
            inner = inner.setdefault(parent, {})
        inner[key] = [*inner.get(key, []), value] if by_length else value
    return table


def decimal_commas(text: str) -> list[str]:
    """A notice for each list in which some commas have a space after them, and some stand between digits."""
    notices = []
    for found in _LIST.finditer(text):
        if not _BY_LENGTH.search(text, max(0, found.start() - 80), found.start()):
            continue
        numbers, line = re.sub("#.*", "", found[1]), text.count("\n", 0, found.start()) + 1
        pair = re.search(r"(?<![0-9.,])-?[01],[0-9]++(?![.,][0-9])", numbers)
        if pair and re.search(r",\s++\S|;", numbers) and "#" not in text[: found.start()].rpartition("\n")[2]:
            meant = pair[0].replace(",", ".")
            notices.append(
                f"line {line}: {pair[0]} is read as two numbers; if it is a decimal comma, write {meant}"
            )
    return notices


def check_version(given: object, ours: int) -> None:
    with at("version"):
        found = Whole(1, 1_000_000).read(given)
    if found > ours:
        raise UserError(f"it is version {found}, from a newer Scaletor Live than this; upgrade to open it")


def check_keys(table: dict[str, Any], known: Collection[str]) -> None:
    for key in table:
        if key not in known:
            raise UserError(f"{quote(key)} is unknown; {suggest(key, known, 'use ' + ', '.join(known))}")


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError:
        # Only a file that fails as it stands is mended, so the text of a good one is never touched.
        mended = _UNDER_CHART.sub(r'\1"\2"', _SLIPS.sub(_mended, text.replace("\xa0", " ")))
    try:
        return tomllib.loads(mended)
    except ValueError as error:
        raise UserError(_explain(str(error), mended)) from None


def _mended(found: re.Match[str]) -> str:
    """`True`, `.5`, `5.`, and the dashes that word processors make of a minus."""
    _, boolean, sign, number = found.groups()
    if boolean:
        return boolean.lower()
    if not (number or "").strip("."):
        return found[0]
    return (
        ("-" if sign not in ("", "+") else sign)
        + "0" * number.startswith(".")
        + number
        + "0" * number.endswith(".")
    )


def _explain(error: str, text: str) -> str:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", error)
    lines = text.rstrip("\n").split("\n")
    number = min(len(lines), int(place[1])) if place and place[1] else len(lines)
    line, cause = lines[number - 1].strip(), (error[: place.start()] if place else error)[:80].lower()
    if re.search("[“”‘’]", line):
        remedy = 'use straight quotes (") in place of curly ones'
    elif re.search(r'"[^"]*\\', line):
        remedy = "in double quotes a backslash changes the letter after it, so use / or single quotes"
    elif re.search(r"= *-?\d+,\d+", line):
        remedy = "write decimals with a point, not a comma"
    elif "overwrite" in cause or "twice" in cause:
        remedy = "give each key once"
    else:
        remedy = "write key = value, with text in quotes"
    return f"line {number}: {quote(line)} is not TOML ({cause}); {remedy}"


def _folded(value: Any, depth: int) -> Any:
    if depth > MOST_NESTING:
        raise UserError(_TOO_DEEP)
    if isinstance(value, list):
        return [_folded(item, depth + 1) for item in value]
    if not isinstance(value, dict):
        return value
    table: dict[str, Any] = {}
    for key, item in value.items():
        _merge(table, key.strip().lower(), _folded(item, depth + 1))
    return table


def _merge(table: dict[str, Any], key: str, item: Any) -> None:
    if key not in table:
        table[key] = item
    elif isinstance(item, dict) and isinstance(table[key], dict):
        for inner in item.items():
            _merge(table[key], *inner)
    else:
        raise UserError(f"{quote(key)} is given twice, in different letter case; keep one")
