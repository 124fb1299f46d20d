"""The sweeps, beside two C++ annealers on the same problem."""

import re
from collections import Counter
from functools import partial
from types import SimpleNamespace

import numpy as np
from numba import njit

from scaletor_engine import Balance, Chain, Coupling, Interpolation, Interval, Mix, Modes, Notes, kernels
from scaletor_engine.kernels.draws import draw, hashed
from scaletor_engine.warm_up import warm_up
from scaletor_live.music.fields.annealer import Annealer
from scaletor_live.music.fields.size import is_large
from scaletor_live.music.fields.spins import Spins
from scaletor_live.stage.instrument.timing.budget import TimeBudget

from .figure import Figure, above, at_least, at_most
from .sweep_costs import BETAS, SWEEPS_A_BEAT, TICKS, costs, ising, whole_and_in_parts

SIZE, BITS, SWEEPS = 2048, 11, 4000

ALTERNATING = Figure(
    "`coupling` on the 11-cube in alternating order, against the faster peer", "times", at_least(10), 1
)
RANDOM = Figure("The same in random order", "times", at_least(5), 1)
VECTORS = Figure("Wide x86 vector instructions in the alternating sweep", "", above(0))
PERFORMED_ALTERNATING = Figure(
    "`coupling` at n = 19 in alternating order, as a performance runs it, against whole sweeps",
    "times",
    at_most(2),
    1,
)
PERFORMED_RANDOM = Figure("The same in random order", "times", at_most(2), 1)
PARTS_ALTERNATING = Figure("`coupling` at n = 12, in eighths of an alternating sweep", "ns a scale", digits=1)
PARTS_RANDOM = Figure("The same in random order", "ns a scale", digits=1)
FLOOR = Figure("The random bits and the memory traffic alone", "ns a scale", digits=2)
SINGLE_SITE = Figure("Single-site tracks, against the faster peer", "times", at_least(10))
EVERY_TRACK = Figure("A sweep with every track on, n = 12", "ms", at_most(0.3), 2)
NINETEEN = Figure("A sweep of `coupling`, n = 19", "ms", at_most(4), 1)


def nanoseconds(run, sweeps=SWEEPS):
    """For one site update, with the time of a run of one sweep subtracted as set-up."""
    many, one = costs([partial(run, sweeps + 1), partial(run, 1)], sweeps * SIZE, rounds=3)
    return many - one


def faster_peer(fields, couplings, beta):
    """Each in every order that it has. Tests read the figures above without the peers installed."""
    import openjij
    from dwave.samplers import SimulatedAnnealingSampler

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


def peers_on_the_cube():
    cube = {
        (site, site ^ 1 << bit): -1 / BITS for site in range(SIZE) for bit in range(BITS) if site >> bit & 1
    }
    return [faster_peer({}, cube, beta) for beta in BETAS]


def times_as_fast(own, peers):
    return np.exp(np.mean(np.log(np.divide(peers, own))))


def ours(mix, sweeps=SWEEPS):
    chain = Chain(12, seed=1)
    return nanoseconds(lambda count: chain.sweep(mix, count), sweeps)


def in_parts(mix, visits=256):
    """With a call from Python for each part."""
    chain, parts = Chain(12, seed=1), 4000
    return costs([lambda: [chain.visit(mix, visits) for _ in range(parts)]], parts * visits)[0]


def performed(mix):
    """Whole, and tick by tick through the annealer and the stage's budget, with time to spare."""
    spins, annealer, budget = Spins(19, seed=1), Annealer(), TimeBudget(print)
    visits = partial(budget.visits, SimpleNamespace(is_large=is_large(19)))
    budget.allow(seconds=3600)

    def beat():
        for tick in range(TICKS):
            annealer.tick(spins, mix, tick, SWEEPS_A_BEAT, visits)

    return whole_and_in_parts(spins.chain, mix, beat)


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
        luck = hashed(1, sweep)
        for scale in range(len(on)):
            on[scale] ^= np.uint8(draw(luck, np.uint32(scale)) >> 30)


def measure():
    warm_up()
    peers = peers_on_the_cube()
    for order, figure in (("alternating", ALTERNATING), ("random", RANDOM)):
        own = [ours(ising(beta, order), 3 * SWEEPS) for beta in BETAS]
        each = ", ".join(f"{one:.2f} against {peer:.1f}" for one, peer in zip(own, peers, strict=True))
        yield figure, times_as_fast(own, peers), f"{each} ns a scale"

    wide = vector_instructions()
    yield VECTORS, wide.total(), ", ".join(f"{count} {name}" for name, count in wide.most_common())
    for order, figure in (("alternating", PERFORMED_ALTERNATING), ("random", PERFORMED_RANDOM)):
        whole, parts = performed(ising(order=order))
        yield figure, parts / whole, f"{parts:.1f} ns a scale, against {whole:.1f}"
    for order, figure in (("alternating", PARTS_ALTERNATING), ("random", PARTS_RANDOM)):
        yield figure, in_parts(ising(order=order))
    yield FLOOR, nanoseconds(partial(only_draw, np.zeros(SIZE, np.uint8)), 10 * SWEEPS)

    tracks, space = [Interval(2, ">=", 2), Balance("<=", 3)], Chain().space
    favoured = tracks[0].holds(space) & tracks[1].holds(space)
    own, peer = (
        ours(Mix(tracks, 0.5), 10 * SWEEPS),
        faster_peer(dict(enumerate(np.where(favoured, -2.0, 2.0))), {}, 0.5),
    )
    yield SINGLE_SITE, peer / own, f"{own:.2f} ns a scale, against {peer:.1f}"

    every = [
        *(Interval(step, "<=", 3) for step in range(1, 13)),
        Balance("<=", 5),
        Modes("<=", 3),
        Notes([7]),
    ]
    mix = Mix([*every, Interpolation([1], [1]), Coupling()], 0.3)
    yield EVERY_TRACK, ours(mix, 500) * SIZE / 1e6
    chain = Chain(19, seed=1)
    [cost] = costs([partial(chain.sweep, ising(), 10)], 10 * chain.space.size, rounds=5)
    yield NINETEEN, cost * chain.space.size / 1e6
