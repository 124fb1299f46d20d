"""The onsets again, with JACK at real-time priority, as on a machine that is set up for the stage."""

from tests.rig import real_time_is_allowed

from . import onsets


def measure():
    if real_time_is_allowed():
        yield next(onsets.measure(real_time=True))
        yield "The same while it listens", next(onsets.measure(real_time=True, flags=("--listen", "jack")))[1]
    else:
        yield "Onsets at real-time priority", "not measured: this user may not have it"
