"""Scales, their tables, and the operations on the field."""

import doctest
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import scaletor_engine
from scaletor_engine import Chain, Coupling, Interval, Mix, Modes, Scale, first_symbol_scales, sequence
from scaletor_engine.space import space_of

IONIAN = Scale.diatonic()


@pytest.mark.parametrize("module", [scaletor_engine, scaletor_engine.scale])
def test_docstring_examples(module):
    result = doctest.testmod(module)
    assert result.attempted and not result.failed


@pytest.mark.parametrize("n", [2, 5, 12])
def test_tables_agree_with_each_scale(n):
    space = space_of(n)
    for index in range(space.size):
        scale = Scale(n, index)
        assert Scale.from_steps(scale.steps) == Scale.from_notes(scale.notes, n) == scale
        assert space.lengths[index] == scale.length
        assert space.mode_classes[index] == min(scale.modes).index
        assert all(space.step_counts(step)[index] == scale.steps.count(step) for step in range(1, n + 1))


@pytest.mark.parametrize("n", range(2, 25))
def test_every_tuning_runs_and_has_an_even_first_scale(n):
    chain = Chain(n, seed=n)
    chain.sweep(Mix([Interval(n, "=", 1, volume=5)]))
    assert chain.on_scales() == [Scale.from_steps([n])]
    steps = Scale.diatonic(n).steps
    assert max(steps) - min(steps) <= 1
    assert abs(len(steps) - 7 * n / 12) <= 0.5


def test_the_seed_decides_the_noise():
    chains = [Chain(seed=seed) for seed in (1, 1, 2)]
    for chain in chains:
        chain.reset()
    assert chains[0].on_scales() == chains[1].on_scales() != chains[2].on_scales()


def test_operations_by_length_leave_other_columns_alone():
    chain = Chain(seed=1)
    chain.restrict(Mix(), length=3)
    chain.freeze(Mix(), length=2)
    chain.freeze(Mix(), length=11)
    assert set(chain.space.lengths[~chain.subspace]) == {3} and (~chain.subspace).sum() == 55
    chain.release_freeze(11)
    chain.release_subspace(4)
    assert (chain.frozen.sum(), chain.subspace.sum()) == (11, 2048 - 55)
    chain.release_subspace(3)
    assert chain.subspace.all()


def test_a_deleted_scale_stays_off_and_a_frozen_one_on():
    chain, dorian = Chain(seed=1), IONIAN.mode(1)
    chain.freeze_scale(IONIAN)
    chain.freeze_scale(dorian)
    chain.delete_scale(dorian)
    chain.turn_on_only([dorian])
    assert chain.on_scales() == [IONIAN]
    assert chain.matches(Interval(2, "=", 5)) == 20
    assert chain.matches(Modes("=", 7)) == 462 - 7


@given(st.text("ab é\n", max_size=40), st.integers(2, 8))
def test_first_symbol_rule_reads_every_window(text, n):
    symbols = [symbol for symbol in text if not symbol.isspace()]
    windows = [symbols[start : start + n] for start in range(len(symbols) - n + 1)]
    expected = {
        Scale.from_notes([p for p in range(n) if window[p] == window[0]], n).index for window in windows
    }
    assert first_symbol_scales(text, n).tolist() == sorted(expected)


def test_pi_has_its_digits():
    assert sequence("pi").startswith("314159265358979")
    assert sequence("pi")[762:768] == "999999"


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: Chain(25),
        lambda: Scale.from_steps([2, 0]),
        lambda: Interval(2, "=="),
        lambda: Coupling("ring"),
        lambda: Mix(beta=np.nan),
        lambda: Chain().sweep(Mix([Interval(13)])),
        lambda: Chain().sweep(Mix([Interval(2, eq=[1, 1])])),
        lambda: Chain().freeze(length=13),
        lambda: Chain(5).freeze_scale(IONIAN),
        lambda: sequence("e"),
    ],
)
def test_mistakes_are_refused(mistake):
    with pytest.raises(ValueError):
        mistake()


@pytest.mark.parametrize("track", [Interval(2, "=", 5), Modes("=", 7), Coupling()])
def test_the_pull_on_a_scale_gives_its_chance_of_being_on(track):
    chain, mix = Chain(seed=1), Mix([track], beta=5)
    chain.sweep(mix, 20)
    pulls = chain.pulls(mix, np.arange(2048))
    assert set(np.abs(pulls)) == {10} and ((pulls > 0) == chain.on).all()
    assert (chain.fields(mix, np.arange(2048)) == pulls).all()
    with pytest.raises(ValueError, match="0 to 2047"):
        chain.pulls(mix, np.array([2048]))


def test_the_tables_of_a_large_tuning_go_once_another_is_used():
    chain = Chain(17)
    chain.sweep(Mix([Interval(1)]))
    tables = weakref.ref(chain.space)
    assert Chain(18).space is not chain.space is Chain(17).space
    del chain
    assert tables() and Chain(12) and tables()
    Chain(18)
    assert tables() is None
