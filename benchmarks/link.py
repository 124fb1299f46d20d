"""Two instances on Ableton Link for ten minutes, timed by when each reports its note on the bar line."""

import numpy as np

from tests.link_pair import on_link

BARS = 600  # of a second each


def measure():
    apart = 1000 * np.abs(on_link(BARS))
    figure = (
        f"median {np.median(apart):.1f} ms, at worst {apart.max():.1f} ms; "
        f"{np.mean(apart <= 3):.1%} within 3 ms"
    )
    yield "Bar lines of two instances on Link", "3 ms", figure
    yield (
        "The median in the first minute; in the last",
        "No drift",
        f"{np.median(apart[:60]):.1f} ms; {np.median(apart[-60:]):.1f} ms",
    )
