"""How hard the band plays: as the player says, and as the phrase and the section would have it."""

import math

from ...controls.declared.sound import FORCE, PHRASING
from ...controls.sections import section_key
from ...controls.values import Values
from ..transport import Transport
from .form import FormPlayer
from .order import PHRASE_BARS

# What a section of such a name adds to `force` at full phrasing, at its start and at its end.
_BY_NAME = {
    **dict.fromkeys(("break", "breakdown", "interlude"), (-0.9, -0.9)),
    **dict.fromkeys(("drop", "chorus", "shout", "climax"), (0.6, 0.6)),
    **dict.fromkeys(("build", "riser", "rise"), (-0.6, 0.6)),
    "intro": (-0.5, -0.2),
    **dict.fromkeys(("outro", "ending", "tag"), (0.0, -0.6)),
}
_SWELL = 0.35  # from a phrase's start to its height, which comes late in it
_SOFTEST, _HARDEST = 0.45, 1.35


def force_of(values: Values, form: FormPlayer, transport: Transport) -> float:
    """What the band's loudness is multiplied by."""
    force = values[FORCE]
    if phrasing := values[PHRASING]:
        _, before, bars = form.order.stretch(form.now.bar)
        played = before + transport.in_bar / transport.bar_ticks
        start, end = _BY_NAME.get(section_key(form.section).rstrip(" 0123456789"), (0.0, 0.0))
        swell = _SWELL * (math.sin(math.pi * (played % PHRASE_BARS / PHRASE_BARS) ** 1.6) - 0.5)
        force += phrasing * (start + (end - start) * min(1.0, played / (bars or math.inf)) + swell)
    force = min(1.0, max(-1.0, force))
    return 1 + force * (_HARDEST - 1 if force > 0 else 1 - _SOFTEST)
