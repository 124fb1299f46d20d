"""A seed gives the same spins however its sweeps are cut, and the same as it gave when takes were stored."""

import random
from dataclasses import replace

import numpy as np
import pytest

from scaletor_engine import Blend, Chain, Coupling, Interval, Mix, Modes
from tests.engine.histories import digest, history

# By divisions, from commit 3770dc0. If one changes, stored takes no longer replay.
RELEASED = {
    2: "369f8e302fdadc03",
    6: "82dd1f756cf07c5b",
    7: "09b67b9f70fe6b93",
    8: "eb28c525f9fb366a",
    12: "ceb6f7e6d55c3e7b",
    13: "7e9f7f8accf753dc",
    14: "e6051e7151bc9577",
    19: "44e733b2d08fe70d",
}


def afresh(chain):
    """A twin that has none of the copies and plans that a chain keeps between calls."""
    twin = Chain(chain.divisions, chain.seed)
    twin.restore(on=chain.on, frozen=chain.frozen, subspace=chain.subspace)
    twin.visits = chain.visits
    return twin


@pytest.mark.parametrize("divisions", RELEASED)
def test_a_seed_gives_what_it_gave_when_released(divisions):
    assert digest(divisions, seed=0) == RELEASED[divisions]


@pytest.mark.parametrize("divisions", [2, 4, 7, 8, 9, 12, 13, 14, 16, 19])
def test_visits_cut_anywhere_equal_the_same_visits_made_afresh_in_one_call(divisions):
    luck = random.Random(divisions)
    for chain, mix, count in history(divisions, seed=1, mixes=30 if divisions < 15 else 6):
        twin, cuts = afresh(chain), sorted(luck.randint(0, count) for _ in range(luck.randrange(8)))
        parts = [chain.visit(mix, part) for part in np.diff([0, *cuts, count]).tolist()]
        assert twin.visit(mix, count) == tuple(np.sum(parts, axis=0))
        assert np.array_equal(twin.on, chain.on)


@pytest.mark.parametrize("track", [Interval(2), Coupling(), Modes()])
def test_pulls_follow_a_change_of_beta_alone(track):
    chain, mix, scales = Chain(8, seed=1), Mix([track], beta=1), np.arange(128)
    for played in (mix, replace(mix, beta=-2), Blend([(0.5, mix)]), mix):
        chain.visit(played, 50)
        for asked in (played, mix):
            assert np.array_equal(chain.pulls(asked, scales), afresh(chain).pulls(asked, scales))


@pytest.mark.parametrize("track", [Interval(13), Interval(2, eq=[1]), Modes(eq=[1])])
def test_a_refused_mix_changes_nothing(track):
    chain, mix, refused = Chain(seed=1), Mix([Coupling()], beta=0.5), Mix([track])
    chain.visit(mix, 1000)
    twin = afresh(chain)
    for _ in range(2):
        with pytest.raises(ValueError, match=r"step is|eq has"):
            chain.visit(refused, 1000)
    assert chain.visit(mix, 3000) == twin.visit(mix, 3000)
    assert np.array_equal(twin.on, chain.on)
