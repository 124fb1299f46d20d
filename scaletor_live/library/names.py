"""The one rule for the names of presets, set lists and takes.

Capitals, runs of spaces and the way an accent is encoded make no difference. A name that starts with
`yours/` or `factory/` says where to look, so nothing can be given such a name.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import count

from ..errors import UserError, printable, quote

FACTORY, YOURS = "factory", "yours"
_OWNER = re.compile(rf"\s*({FACTORY}|{YOURS})/(.*)", re.IGNORECASE | re.DOTALL)
_OWNERS = re.compile(rf"^(\s*({FACTORY}|{YOURS})/)+", re.IGNORECASE)


@lru_cache(maxsize=1 << 15)
def folded(name: str) -> str:
    """Two names are the same if this is."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def split_owner(name: str) -> tuple[str, str]:
    """Whose it is said to be, which may be nobody's, and the rest."""
    found = _OWNER.fullmatch(name)
    return (found[1].casefold(), found[2]) if found else ("", name)


def without_owner(name: str) -> str:
    return _OWNERS.sub("", name).strip()


def checked(name: str, kind: str) -> str:
    """A name that the player gives to something of this kind."""
    if not (name := printable(name).strip()):
        raise UserError(f"a {kind} needs a name; type one")
    if owner := split_owner(name)[0]:
        raise UserError(
            f"{quote(name)} cannot be a name, since {owner}/ says whose a {kind} is; leave that out"
        )
    return name


def unused(name: str, taken: Iterable[str]) -> str:
    """The name, with a number in brackets if it is taken."""
    others = {*map(folded, taken)}
    tries = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in tries if folded(each) not in others)
