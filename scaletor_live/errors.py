"""A user's mistake, and the wording that says where it is and how to mend it."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_LONGEST_QUOTE = 60
_JOINERS = "\u200c\u200d"  # unseen, but part of emoji and of several scripts


class UserError(ValueError):
    """TunedGroup as it is, without a traceback. Whatever raises it has changed nothing."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put the place in front of any mistake found inside."""
    try:
        yield
    except UserError as error:
        raise UserError(f"{printable(str(place))}: {error}") from None


def printable(text: str) -> str:
    """The text on one line, without the codes that would steer a terminal or break XML."""
    return "".join(letter if letter.isprintable() or letter in _JOINERS else " " for letter in text)


def quote(value: object) -> str:
    """What the user gave, short enough for a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 64:
        return "a huge number"
    if isinstance(value, list | tuple | dict):
        return "a table" if isinstance(value, dict) else "a list"
    text = printable(str(value)[: _LONGEST_QUOTE + 1])
    text = text[:_LONGEST_QUOTE] + "…" if len(text) > _LONGEST_QUOTE else text
    return f'"{text}"' if isinstance(value, str) else text


def suggest(given: object, options: Iterable[str], otherwise: str) -> str:
    """The nearest option as a question, or `otherwise` if none is near."""
    folded = {option.casefold(): option for option in options}
    near = difflib.get_close_matches(str(given)[:_LONGEST_QUOTE].casefold(), folded, n=1, cutoff=0.55)
    near = near or [
        option for option in folded if len(str(given)) > 2 and option.startswith(str(given).casefold())
    ]
    return f"did you mean {quote(folded[near[0]])}?" if near else otherwise


def reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
