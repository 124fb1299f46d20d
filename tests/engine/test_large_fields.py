"""The short cuts that large fields take give what the long way gives."""

import ast
import subprocess
import sys

import numpy as np
import pytest

from scaletor_engine import Balance, Chain, Coupling, Interval, Mix, Modes, Scale

MIXES = [Mix([Interval(2), Balance()], beta=0.7), Mix([Modes(), Coupling(), Interval(1)], beta=0.7)]


def held(divisions, seed=5):
    chain, luck = Chain(divisions, seed), np.random.default_rng(seed)
    on, frozen, subspace = (luck.random(chain.space.size) < share for share in (0.5, 0.1, 0.9))
    chain.restore(on=on, frozen=frozen, subspace=subspace)
    return chain


def sets(chain):
    return np.array([chain.on, chain.frozen, chain.subspace])


@pytest.mark.parametrize("divisions", [3, 12, 22])
def test_a_reset_is_a_sweep_with_no_tracks(divisions):
    one, other = held(divisions), held(divisions)
    for chain in (one, other):
        chain.visit(Mix(), 1)
    one.reset()
    other.sweep(Mix())
    assert (one.on == other.on).all() and one.visits == other.visits


@pytest.mark.parametrize("at", [np.arange(7, 2048, 5), slice(512, 1024)])
@pytest.mark.parametrize("mix", MIXES)
def test_restoring_some_scales_is_restoring_all_with_those_changed(mix, at):
    one, other, goal = held(12), held(12), sets(held(12, seed=6))
    for chain in (one, other):
        chain.sweep(mix)
    changed = sets(other)
    changed[:, at] = goal[:, at]
    one.restore(on=goal[0, at], frozen=goal[1, at], subspace=goal[2, at], at=at)
    other.restore(on=changed[0], frozen=changed[1], subspace=changed[2])
    assert one.visit(mix, 3000) == other.visit(mix, 3000)
    assert (sets(one) == sets(other)).all()


def test_restoring_some_scales_refuses_what_does_not_fit():
    chain = held(12)
    before = sets(chain)
    for wrong in (np.array([1, 2]), np.array([2048]), np.array([-1]), slice(0, 2)):
        with pytest.raises(ValueError, match=r"one entry for each|out of range"):
            chain.restore(on=np.array([True]), at=wrong)
    assert (sets(chain) == before).all()


@pytest.mark.parametrize("divisions", [2, 6, 7, 16])
def test_the_counts_by_length_follow_every_change(divisions):
    chain = held(divisions)
    for change in (
        chain.reset,
        lambda: chain.sweep(MIXES[1]),
        lambda: chain.delete_scale(Scale(divisions, 1)),
    ):
        change()
        for which, scales in zip(("on", "frozen", "subspace"), sets(chain), strict=True):
            counts = np.bincount(chain.space.lengths[scales], minlength=divisions + 1)
            assert chain.count_by_length(which) == counts[1:].tolist()


@pytest.mark.parametrize("mix", MIXES)
def test_the_fields_of_a_few_scales_do_not_depend_on_which_others_are_asked_for(mix):
    chain, few = held(17), np.array([40_000, 3, 65_535, 3, 0])
    assert chain.pulls(mix, few) == pytest.approx(chain.pulls(mix, np.arange(chain.space.size))[few])


def test_the_warm_up_leaves_nothing_to_compile_on_stage():
    program = """
from scaletor_engine import kernels, warm_up
warm_up.warm_up()
compiled = {name: each for name, each in vars(kernels).items() if hasattr(each, "signatures")}
print({name: len(each.signatures) for name, each in compiled.items() if each.targetoptions.get("nogil")})
"""
    counts = ast.literal_eval(subprocess.check_output([sys.executable, "-c", program], text=True))
    assert set(counts.values()) == {1}, counts
