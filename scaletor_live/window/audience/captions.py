"""What the picture says in words, and in figures if they are asked for."""

from ...controls.declared.field import BETA
from ...controls.status import Status
from ...session.snapshot import Snapshot
from ...theory.catalogue import has_common_name
from ...theory.naming import name_for
from ...theory.notes import with_signs
from ...theory.tonality import Tonality

_ONES = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten", "Eleven", "Twelve")
_TEENS = ("Thirteen", "Fourteen", "Fifteen", "Sixteen", "Seventeen", "Eighteen", "Nineteen", "Twenty")
_COUNTS = (*_ONES, *_TEENS, *(f"Twenty-{one.lower()}" for one in _ONES[:4]))


def plain_name(tonality: Tonality) -> str:
    """A name that is a list of steps or of alterations would tell an audience nothing."""
    scale = tonality.scale
    if has_common_name(scale) or (scale.divisions == 12 and len(name_for(scale).changes) == 1):
        return tonality.title
    return f"{_COUNTS[scale.length - 1]} note{'s' * (scale.length > 1)} on {with_signs(tonality.tonic)}"


def harmony(status: Status) -> tuple[str, str]:
    """The written chord over its scale, or else the scale alone."""
    chord, scale = status.tonality.chord, plain_name(status.tonality)
    return (chord.signed, scale) if chord else (scale, "")


def figures(snapshot: Snapshot) -> str:
    status = snapshot.status
    facts = [
        f"β {snapshot.values[BETA.address]:.2f}".replace("-", "−"),
        f"{snapshot.on_count} of {1 << snapshot.divisions - 1} scales On",
        f"{snapshot.rhythm_count} of {1 << snapshot.rhythms.divisions - 1} rhythms On",
        f"steps {status.tonality.scale}",
        f"{status.tempo:.0f} bpm",
        "counting in" if status.counting_in else f"bar {status.form.bar}",
    ]
    return "   ·   ".join(facts + ([f"next {status.coming.title}"] if status.coming else []))
