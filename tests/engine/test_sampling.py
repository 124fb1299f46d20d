"""The compiled sweeps against the literal model and the exact Boltzmann distribution."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_engine import (
    Balance,
    Blend,
    Chain,
    Coupling,
    Interpolation,
    Interval,
    Mix,
    Modes,
    Notes,
    Scale,
)
from scaletor_engine.mix import ORDERS
from scaletor_engine.plan import Plan
from tests.engine.literal import COMPARE, Literal, chance_on, draw_for, order_of


def mixes(n):
    level = st.sampled_from([-1.5, -0.5, 0, 0.3, 1, 2])
    faders = {
        "volume": level,
        "favor": level,
        "penalize": level,
        "additive": st.booleans(),
        "eq": st.just(()) | st.lists(st.sampled_from([-1, 0, 0.5, 1]), min_size=n, max_size=n),
    }
    relation, value = st.sampled_from(sorted(COMPARE)), st.integers(0, 4)
    counts = st.sets(st.integers(1, n - 1), max_size=3)
    track = st.one_of(
        st.builds(Interval, st.integers(1, n), relation, value, **faders),
        st.builds(Balance, relation, value, **faders),
        st.builds(Notes, counts, **faders),
        st.builds(Modes, relation, value, **faders),
        st.builds(Interpolation, counts, counts, **faders),
        st.builds(Coupling, st.sampled_from(["notes", "modes", "length", "torus"]), **faders),
    )
    return st.builds(
        Mix,
        st.lists(track, max_size=4),
        level,
        st.sampled_from(["glauber", "metropolis"]),
        st.booleans(),
        st.sampled_from(ORDERS),
    )


@st.composite
def situations(draw):
    n = draw(st.sampled_from([2, 3, 4, 5, 6, 7, 8, 9]))
    chain = Chain(n, seed=draw(st.integers(0, 999)))
    luck = np.random.default_rng(chain.seed).random((3, chain.space.size))
    shares = [draw(st.sampled_from(choices)) for choices in ([0.02, 0.5], [0, 0.1], [1, 0.7])]
    chain.restore(on=luck[0] < shares[0], frozen=luck[1] < shares[1], subspace=luck[2] < shares[2])
    return chain, Blend(
        draw(st.lists(st.tuples(st.sampled_from([1, 0.4]), mixes(n)), min_size=1, max_size=2))
    )


def members(mask):
    return set(np.flatnonzero(mask).tolist())


def dealt(chain, blend):
    """The scales of the coming sweep in order, each with its draw from 0 to 1."""
    sweep, bits = chain.visits // chain.space.size, chain.space.bits
    scales = order_of(chain.seed, sweep, bits, Plan(chain.space, blend).alternating)
    return [(scale, draw_for(chain.seed, sweep, scale)) for scale in scales]


def twin_of(chain):
    twin = Chain(chain.divisions, chain.seed)
    twin.restore(on=chain.on, frozen=chain.frozen, subspace=chain.subspace)
    return twin


@settings(max_examples=250)
@given(situations())
def test_a_sweep_is_the_literal_model_update_for_update(situation):
    chain, blend = situation
    model = Literal(chain.divisions, members(chain.subspace))
    on, frozen = members(chain.on), members(chain.frozen)
    visits = dealt(chain, blend)
    assert sorted(scale for scale, _ in visits) == list(range(chain.space.size))
    for scale, draw in visits:
        if scale in model.subspace - frozen:
            field = sum(weight * model.field(mix, scale, on, frozen) for weight, mix in blend.parts)
            turns_on = draw < chance_on(field, scale in on, blend.parts[-1][1].dynamics)
            on = on | {scale} if turns_on else on - {scale}
    chain.sweep(blend)
    assert members(chain.on) == on


@given(situations(), st.integers(1, 40))
def test_sweeps_in_parts_equal_whole_sweeps(situation, part):
    chain, blend = situation
    twin, total = twin_of(chain), 3 * chain.space.size
    whole = chain.visit(blend, total)
    parts = [twin.visit(blend, min(part, total - start)) for start in range(0, total, part)]
    assert (twin.on == chain.on).all()
    assert tuple(np.sum(parts, axis=0)) == whole


@pytest.mark.parametrize("dynamics", ["glauber", "metropolis"])
@pytest.mark.parametrize("case", ["ferromagnet", "antiferromagnet", "external field", "single site"])
@pytest.mark.parametrize("order", ORDERS)
def test_states_follow_the_boltzmann_distribution(case, dynamics, order):
    track, bond, bias = {
        "ferromagnet": (Coupling(volume=1), 1 / 3, [0] * 8),
        "antiferromagnet": (Coupling("torus", volume=-1), -1 / 3, [0] * 8),
        "external field": (Coupling(volume=1, favor=1.5, penalize=0.5), 1 / 3, [0.5] * 8),
        "single site": (Notes({3}, volume=1), 0, [-1, 1] * 4),
    }[case]
    beta, sweeps, model = 0.8, 60_000, Literal(4, range(8))
    edges = [
        (s, t) for s in range(8) for t in model.neighbours(s, getattr(track, "network", "notes")) if s < t
    ]
    weights = {}
    for state in itertools.product([-1, 1], repeat=8):
        energy = bond * sum(state[s] * state[t] for s, t in edges) + np.dot(bias, state)
        weights[bytes(spin > 0 for spin in state)] = math.exp(beta * energy)

    chain, mix, seen = Chain(4, seed=3), Mix([track], beta, dynamics, order=order), Counter()
    for _ in range(sweeps):
        chain.sweep(mix, 4)
        seen[chain.on.tobytes()] += 1
    total = sum(weights.values())
    distance = sum(abs(seen[state] / sweeps - weight / total) for state, weight in weights.items()) / 2
    assert distance < 0.03


def test_noise_is_uncorrelated_between_scales_and_between_sweeps():
    chain, frames = Chain(seed=5), []
    for _ in range(2000):
        chain.reset()
        frames.append(chain.on * 2.0 - 1)
    spins = np.array(frames)
    limit = 4.5 / math.sqrt(spins.size / 2)
    assert abs(spins.mean()) < limit
    assert abs((spins[1:] * spins[:-1]).mean()) < limit
    for bit in range(11):
        assert abs((spins * spins[:, np.arange(2048) ^ 1 << bit]).mean()) < limit
    assert spins.sum(axis=1).std() == pytest.approx(math.sqrt(2048), rel=0.06)


@pytest.mark.parametrize("divisions", [2, 5, 7, 8, 12, 13, 14, 19, 20])
@pytest.mark.parametrize("network", ["notes", "torus"])
@pytest.mark.parametrize("order", ORDERS)
def test_the_sweeps_by_table_make_the_same_updates_as_the_plain_one(divisions, network, order):
    tracks = [Coupling(network, volume=1, penalize=0.8), Interval(1, "<=", 5, volume=0.5)]
    mix = Mix(tracks, 1.2, "metropolis", order=order)
    untabled = Blend([(0, Mix([Interval(1)])), (1, mix)])
    quick, plain = Chain(divisions, seed=3), Chain(divisions, seed=3)
    for chain in (quick, plain):
        chain.freeze_scale(Scale(divisions, 1))
        chain.reset()
    visits = quick.space.size + 1000
    assert quick.visit(mix, visits) == plain.visit(untabled, visits)
    assert (quick.on == plain.on).all()


@pytest.mark.parametrize("dynamics", ["glauber", "metropolis"])
@pytest.mark.parametrize(
    ("network", "beta"), [("notes", 0.8), ("notes", 1.4), ("torus", 1.2), ("torus", 2.0)]
)
def test_both_orders_give_the_same_magnetisation(network, beta, dynamics):
    means = []
    for order in ORDERS:
        chain, mix = Chain(12, seed=2), Mix([Coupling(network, volume=1)], beta, dynamics, order=order)
        sizes = [chain.sweep(mix, 3) or abs(chain.on_count / 1024 - 1) for _ in range(450)]
        means.append(np.mean(sizes[50:]))
    assert means[1] == pytest.approx(means[0], abs=0.012)
