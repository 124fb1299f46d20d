"""Two instances on Ableton Link for ten minutes, timed by when each reports its note on the bar line."""

import numpy as np

from tests.link_pair import on_link

from .figure import NONE, Figure, at_most

BARS = 600  # of a second each

APART = Figure(
    "How far apart the bar lines of two instances on Link lie at worst, in ten minutes, by their OSC news",
    "ms",
    at_most(3),
    1,
)
DRIFT = Figure("How far the median grows from the first minute to the last, to a tenth", "ms", NONE, 1)


def measure():
    apart = 1000 * np.abs(on_link(BARS))
    yield (
        APART,
        apart.max(),
        f"{np.median(apart):.1f} ms in the median; {np.mean(apart <= 3):.1%} within 3 ms",
    )
    first, last = np.median(apart[:60]), np.median(apart[-60:])
    yield DRIFT, round(last - first, 1), f"from {first:.1f} to {last:.1f} ms"
