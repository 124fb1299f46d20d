"""What a coupled sweep costs, whole and in parts, in nanoseconds of processor time for a scale.

Other checkouts run this file too, so it uses only what `scaletor_engine` exports.
"""

import time
from functools import partial

from scaletor_engine import Chain, Coupling, Mix

BETAS = 0.5, 1.15, 3
ORDERS = "alternating", "random"
SWEEPS_A_BEAT, TICKS = 8, 192


def ising(beta=BETAS[1], order="random"):
    return Mix([Coupling(volume=1)], beta, order=order)


def costs(works, visits, rounds=7):
    """The least for each. They take turns, so that a busy spell falls on all alike."""
    seconds = [[] for _ in works]
    for _ in range(rounds):
        for work, times in zip(works, seconds, strict=True):
            start = time.process_time()
            work()
            times.append(time.process_time() - start)
    return [1e9 * min(times) / visits for times in seconds]


def whole_and_in_parts(chain, mix, beat):
    """A beat's sweeps in one call, and as `beat` makes them."""
    return costs([partial(chain.sweep, mix, SWEEPS_A_BEAT), beat], SWEEPS_A_BEAT * chain.space.size)


def in_doubling_parts(divisions, order):
    """Each tick's visits as 512, then as many again as it has made, and so on."""
    chain, mix = Chain(divisions, seed=1), ising(order=order)
    wanted, parts = SWEEPS_A_BEAT * chain.space.size // TICKS, []
    while (done := sum(parts)) < wanted:
        parts.append(min(wanted - done, max(512, done)))
    return whole_and_in_parts(chain, mix, lambda: [chain.visit(mix, part) for part in parts * TICKS])


def in_random_order(sweeps=500):
    """On the 11-cube, at each of `BETAS`."""
    return costs([partial(Chain(12, seed=1).sweep, ising(beta), sweeps) for beta in BETAS], sweeps * 2048)
