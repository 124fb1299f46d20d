"""The symbols of a sequence, from a file as people write one: with a title, or as a list."""

import re

from ..errors import UserError, quote

_TITLE = re.compile(r"\A(?:\s*+#[^\n]*?[^\W\d_]{2}[^\n]*+\n)++")
_COMMENT = re.compile(r"(?m)(?:^|(?<=[ \t]))#[ \t]*+[^\n#]*?[^\W\d_]{2}[^\n]*+$")
_SEPARATORS = ",;|"
_LIST_SIGNS = str.maketrans(dict.fromkeys(_SEPARATORS + "\"'[](){}", " "))
_WORDS_OVER_NUMBERS = re.compile(r"\s*+([^\n]*?[^\W\d_]{3}[^\n]*+)\n[\s0-9,;|.+-]{12,}+\Z")
_LONG_ITEM = re.compile(r"\S{2,}")
_NUMBERS = re.compile(r"(?:\s*+[-+]?[0-9][0-9.]*+)++\s*+")


def read_symbols(text: str) -> str:
    """Every character is a symbol, but for white space, `#` comments, and what only holds a list together."""
    if "#" in text:
        text = _COMMENT.sub("", _TITLE.sub("", text))
    if title := _WORDS_OVER_NUMBERS.match(text):
        raise UserError(
            f"{quote(title[1])} looks like a title, and would be read as symbols; start it with #"
        )
    if sum(map(text.count, _SEPARATORS)) < 2:
        return text
    items = text.translate(_LIST_SIGNS)
    long_item = _LONG_ITEM.search(items)
    if long_item is None:
        # A sequence made of these signs themselves is no list.
        return items if len(set(items.split(maxsplit=4096)[:4096])) > 1 else text
    if _NUMBERS.fullmatch(items):
        raise UserError(
            f"it is a list, and {quote(long_item[0])} in it is more than one symbol; "
            "give each item one character, or remove the commas and semicolons"
        )
    return text
