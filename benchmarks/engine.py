"""The sweeps, beside two C++ annealers on the same problem."""

import re
from collections import Counter
from functools import partial

import numpy as np
import openjij
from dwave.samplers import SimulatedAnnealingSampler
from numba import njit

from scaletor_engine import Balance, Chain, Coupling, Interpolation, Interval, Mix, Modes, Notes, kernels
from scaletor_engine.warm_up import warm_up

from .timing import best_seconds

SIZE, BITS, SWEEPS = 2048, 11, 4000


def nanoseconds(run, sweeps=SWEEPS):
    """For one site update, with the time of a run of one sweep subtracted as set-up."""
    return (
        1e9 * (best_seconds(lambda: run(sweeps + 1), 3) - best_seconds(lambda: run(1), 3)) / (sweeps * SIZE)
    )


def faster_peer(fields, couplings, beta):
    """Each in every order that it has."""

    def dwave(sweeps, shuffles):
        SimulatedAnnealingSampler().sample_ising(
            fields, couplings, num_reads=1, beta_schedule_type="custom", beta_schedule=[beta],
            num_sweeps=sweeps, num_sweeps_per_beta=sweeps, randomize_order=shuffles,
            proposal_acceptance_criteria="Gibbs", seed=1,
        )  # fmt: skip

    def jij(sweeps):
        openjij.SASampler().sample_ising(
            fields, couplings, schedule=[[beta, sweeps]], num_reads=1, sparse=True, seed=1
        )

    return min(*(nanoseconds(partial(dwave, shuffles=way)) for way in (False, True)), nanoseconds(jij))


def ours(mix, sweeps=SWEEPS):
    chain = Chain(12, seed=1)
    return nanoseconds(lambda count: chain.sweep(mix, count), sweeps)


def in_parts(mix, visits=256):
    """As a performance runs it, with a call from Python for each part."""
    chain, parts = Chain(12, seed=1), 4000
    return 1e9 * best_seconds(lambda: [chain.visit(mix, visits) for _ in range(parts)]) / (parts * visits)


def vector_instructions():
    """Compiled afresh, since numba keeps no assembly of what it has cached."""
    sweep = njit(kernels.sweep_cube_by_colour.py_func, error_model="numpy")
    sweep.compile(signature := kernels.sweep_cube_by_colour.signatures[0])
    return Counter(
        re.findall(r"\b(vpmulld|vpaddq|vpgatherdd|vpcmp\w+)\b.*%[yz]mm", sweep.inspect_asm(signature))
    )


@njit
def only_draw(on, sweeps):
    """The least that any sweep must do: draw for each scale, and read and write it."""
    for sweep in range(sweeps):
        luck = kernels._hash(1, sweep)
        for scale in range(len(on)):
            on[scale] ^= np.uint8(kernels._draw(luck, scale) >> 30)


def measure():
    warm_up()
    cube = {
        (site, site ^ 1 << bit): -1 / BITS for site in range(SIZE) for bit in range(BITS) if site >> bit & 1
    }
    betas = 0.5, 1.15, 3
    peers = [faster_peer({}, cube, beta) for beta in betas]
    for order, target in (("alternating", "10 times"), ("random", "")):
        own = [ours(Mix([Coupling(volume=1)], beta, order=order), 3 * SWEEPS) for beta in betas]
        ratio = np.exp(np.mean(np.log(np.divide(peers, own))))
        each = ", ".join(f"{one:.2f} against {peer:.1f}" for one, peer in zip(own, peers, strict=True))
        yield (
            f"The 11-cube in {order} order, against the faster peer",
            target,
            f"{ratio:.1f} times ({each} ns a site)",
        )

    wide = ", ".join(f"{count} {name}" for name, count in vector_instructions().most_common())
    yield "Wide x86 vector instructions in the alternating sweep", "Some", wide or "None"
    parts = (in_parts(Mix([Coupling(volume=1)], 1.15, order=order)) for order in ("alternating", "random"))
    yield (
        "The 11-cube in eighths of a sweep",
        "",
        "{:.1f} ns a site alternating, {:.1f} random".format(*parts),
    )

    on = np.zeros(SIZE, np.uint8)
    yield (
        "The random bits and the memory traffic alone",
        "",
        f"{nanoseconds(partial(only_draw, on), 10 * SWEEPS):.2f} ns a site",
    )

    tracks, space = [Interval(2, ">=", 2), Balance("<=", 3)], Chain().space
    favoured = tracks[0].holds(space) & tracks[1].holds(space)
    own, peer = (
        ours(Mix(tracks, 0.5), 10 * SWEEPS),
        faster_peer(dict(enumerate(np.where(favoured, -2.0, 2.0))), {}, 0.5),
    )
    yield (
        "Single-site tracks, against the faster peer",
        "10 times",
        f"{peer / own:.0f} times ({own:.2f} against {peer:.1f} ns a site)",
    )

    every = [
        *(Interval(step, "<=", 3) for step in range(1, 13)),
        Balance("<=", 5),
        Modes("<=", 3),
        Notes([7]),
    ]
    mix = Mix([*every, Interpolation([1], [1]), Coupling()], 0.3)
    yield "A sweep with every track on, n = 12", "0.3 ms", f"{ours(mix, 500) * SIZE / 1e6:.2f} ms"
    chain = Chain(19, seed=1)
    seconds = best_seconds(lambda: chain.sweep(Mix([Coupling(volume=1)], 1.15), 10))
    yield "A sweep of coupling, n = 19", "4 ms", f"{100 * seconds:.1f} ms"
