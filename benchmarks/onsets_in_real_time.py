"""The onsets again, with JACK at real-time priority, as on a machine that is set up for the stage."""

from tests.rig import real_time_is_allowed

from .figure import ALL, Figure
from .onsets import record_under_load
from .timing import stage

EXACT = Figure("Notes on their sample under that load, with real-time priority", "%", ALL)
EXACT_WHILE_LISTENING = Figure("The same with an input to listen to", "%", ALL)


def measure():
    if real_time_is_allowed():
        for figure, flags in ((EXACT, ()), (EXACT_WHILE_LISTENING, ("--listen", "jack"))):
            with stage(real_time=True) as rig:
                onsets = record_under_load(rig, flags)
            yield figure, onsets.exact, onsets.note
