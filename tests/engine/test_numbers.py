"""The figures of the paper and of the classical Ising model, each reached by running the chain."""

from dataclasses import replace

import numpy as np
import pytest

from scaletor_engine import (
    Balance,
    Chain,
    Coupling,
    Interpolation,
    Interval,
    Mix,
    Modes,
    Scale,
    first_symbol_scales,
    sequence,
)

IONIAN = Scale.from_steps([2, 2, 1, 2, 2, 2, 1])
FIVE_TONES = Interval(2, "=", 5, volume=5)
THIRDS = [Interval(3, ">=", 1, volume=5), Interval(4, ">=", 1, volume=5)]
ADDITIVE_THIRDS = [replace(track, additive=True) for track in THIRDS]


@pytest.fixture
def chain():
    return Chain(seed=1)


def settled(*tracks, divisions=12, **settings):
    chain = Chain(divisions, seed=1)
    chain.sweep(Mix(tracks, **settings), 40)
    return chain


def by_length(chain):
    return chain.count_by_length()


def classes(chain):
    return {min(scale.modes) for scale in chain.on_scales()}


def test_scales_and_mode_classes_by_length(chain):
    assert by_length(chain) == [1, 11, 55, 165, 330, 462, 462, 330, 165, 55, 11, 1]
    assert by_length(settled(Modes("<=", 1, volume=5))) == [1, 6, 19, 43, 66, 80, 66, 43, 19, 6, 1, 1]


@pytest.mark.parametrize("dynamics", ["glauber", "metropolis"])
@pytest.mark.parametrize(("relation", "count"), [("=", 21), (">=", 22)])
def test_example_1(relation, count, dynamics):
    chain = settled(replace(FIVE_TONES, relation=relation), dynamics=dynamics)
    assert chain.on_count == count
    assert IONIAN in chain.on_scales()


def test_example_2():
    counts = [settled(Balance("=", tenths, volume=5)).on_count for tenths in range(11)]
    assert counts == [50, 208, 583, 529, 372, 174, 66, 33, 21, 6, 6]
    assert len(classes(settled(Balance("=", 0, volume=5)))) == 18


def test_example_3():
    assert settled(FIVE_TONES, beta=-5).on_count == 2027
    for negated in ({"volume": -5}, {"favor": -1, "penalize": -1}, {"eq": [-1] * 12}):
        assert settled(replace(FIVE_TONES, **negated)).on_count == 2027
    assert settled(replace(FIVE_TONES, eq=[1] * 6 + [-1] + [1] * 5)).on_count == 441


def test_example_4(chain):
    chain.restrict(Mix([replace(FIVE_TONES, penalize=0)]))
    assert chain.subspace.sum() == 21


def test_example_5(chain):
    chain.freeze(Mix([replace(FIVE_TONES, penalize=0)], beta=-5))
    assert chain.frozen.sum() == 2027


def test_example_6(chain):
    counts = [settled(Modes("=", size, volume=5)).on_count for size in range(1, 13)]
    assert counts == [6, 18, 66, 168, 335, 450, 462, 320, 162, 50, 11, 0]
    chain.freeze(Mix([Modes("<=", 1, volume=5)]))
    assert chain.frozen.sum() == len(classes(chain)) == 351


def test_example_7_with_the_magnetic_field(chain):
    chain.freeze_scale(IONIAN)
    chain.sweep(Mix([Interpolation(range(1, 12), range(1, 12), volume=5)], magnetic=True), 20)
    assert chain.on_count == 95
    assert by_length(chain) == [1, 6, 15, 20, 15, 6, 1, 5, 10, 10, 5, 1]


def test_example_7_with_a_subspace(chain):
    chain.freeze_scale(IONIAN)
    chain.restrict(Mix(), length=7)
    chain.sweep(Mix([Interpolation(add={1}, volume=5, eq=[1] * 6 + [0] * 6)]), 20)
    assert by_length(chain)[:7] == [1, 6, 15, 20, 15, 6, 1]


def test_example_7_finds_kernels_of_the_cube(chain):
    track, sizes = Interpolation({1}, {1}, volume=5), []
    for _ in range(200):
        chain.reset()
        chain.sweep(Mix([track]), 20)
        assert chain.on_count == 2048
        chain.sweep(Mix([track], beta=-5), 5)
        has_neighbour = np.any([chain.on[np.arange(2048) ^ 1 << bit] for bit in range(11)], axis=0)
        assert (chain.on != has_neighbour).all()
        sizes.append(chain.on_count)
    assert np.mean(sizes) == pytest.approx(453, abs=4)
    assert np.std(sizes) == pytest.approx(16, abs=3)


@pytest.mark.parametrize(
    ("name", "found", "with_modes"), [("thue-morse", 18, 49), ("fibonacci", 13, 66), ("feigenbaum", 20, 28)]
)
def test_example_8(chain, name, found, with_modes):
    chain.turn_on_only(first_symbol_scales(sequence(name)))
    assert chain.on_count == found
    chain.freeze()
    chain.sweep(Mix([Modes(">=", 1, volume=5)], magnetic=True), 20)
    assert chain.on_count == with_modes


def test_example_9(chain):
    assert settled(*THIRDS).on_count == 282
    chain.restrict(Mix(ADDITIVE_THIRDS))
    assert chain.subspace.sum() == 282
    chain.release_subspace()
    chain.freeze(Mix(ADDITIVE_THIRDS))
    assert chain.frozen.sum() == 1520


def test_example_9_with_modes(chain):
    chain.freeze(Mix([*ADDITIVE_THIRDS, Modes("<=", 1, volume=5)]))
    assert chain.frozen.sum() == 259
    chain.release_freeze()
    chain.reset()
    chain.sweep(Mix([*THIRDS, Modes("<=", 1, volume=5, additive=True)]), 20)
    assert chain.on_count == 52


@pytest.mark.parametrize(
    ("network", "strength", "expected", "within"),
    [
        ("torus", 2.0, 0.911, 0.005),
        ("torus", 2.4, 0.974, 0.003),
        ("torus", 1.2, 0, 0.1),
        ("notes", 0.9, 0, 0.1),
        # Often quoted as 0.68. A plain Glauber loop over fresh permutations gives 0.666 in 30,000 sweeps.
        ("notes", 1.3, 0.666, 0.008),
        ("notes", 2.0, 0.95, 0.005),
    ],
)
def test_magnetisation(chain, network, strength, expected, within):
    mix, samples = Mix([Coupling(network, volume=1)], beta=strength), []
    chain.sweep(mix, 200)
    for _ in range(1500):
        chain.sweep(mix)
        samples.append(abs(chain.on_count / 1024 - 1))
    assert np.mean(samples) == pytest.approx(expected, abs=within)


def test_nineteen_divisions():
    chain = settled(Interval(3, "=", 5, volume=5), Interval(2, "=", 2, volume=5), divisions=19)
    assert (chain.on_count, len(chain.on)) == (21, 262_144)
    assert Scale.from_steps([3, 3, 2, 3, 3, 3, 2]) in chain.on_scales()
