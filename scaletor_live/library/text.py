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
_DEEP_KEY = re.compile(r"(?:\.[^.\n=,]{1,80}+){64}")
_CAPITAL_BOOLEAN = re.compile(r"(?im)=[ \t]*+(true|false)(?=[ \t]*+(?:$|[#,}]))")
# Another script has runs of high bytes, and UTF-8 with a stray byte still has its pairs.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]")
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
        mended = _CAPITAL_BOOLEAN.sub(lambda found: found[0].lower(), text.replace("\xa0", " "))
    try:
        return tomllib.loads(mended)
    except ValueError as error:
        raise UserError(_explain(str(error), mended)) from None


def _explain(error: str, text: str) -> str:
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", error)
    lines = text.rstrip("\n").split("\n")
    number = min(len(lines), int(place[1])) if place and place[1] else len(lines)
    line, cause = lines[number - 1].strip(), (error[: place.start()] if place else error)[:80].lower()
    if re.search("[“”‘’]", line):
        remedy = 'use straight quotes (") in place of curly ones'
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
