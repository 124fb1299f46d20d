"""The onsets again, with JACK at real-time priority, as on a machine that is set up for the stage."""

from tests.rig import real_time_is_allowed

from . import onsets


def measure():
    if real_time_is_allowed():
        yield next(onsets.measure(real_time=True))
        _, target, figure = next(onsets.measure(real_time=True, flags=("--listen", "jack")))
        yield "The same while it listens", target, figure
    else:
        yield "Onsets at real-time priority", "All", "not measured: this user may not have it"
