"""Prints parts as a user does, and reads them."""

from pathlib import Path

import tomlkit
from lxml import html

from scaletor_live.cli.app import app


def sheet(*words):
    """The last word is the file."""
    app(["sheet", *map(str, words)], standalone_mode=False)
    return Path(words[-1]).read_text(encoding="utf-8")


def page(folder, *words):
    return html.fromstring(sheet(*words, "-o", folder / "part.html"))


def texts(element, name):
    return [each.text_content() for each in element.find_class(name)]


def written(path, **table):
    path.write_text(tomlkit.dumps(table), encoding="utf-8")
    return path
