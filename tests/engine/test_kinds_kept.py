"""Which sortings of the scales are kept. In 24 divisions each takes 34 MB."""

import weakref

from scaletor_engine.kinds import kinds_for, sorted_already
from scaletor_engine.space import Space
from scaletor_engine.tracks import Interval


def test_kinds_that_tell_more_apart_take_the_place_of_those_that_they_serve_for():
    space, (one, other, third) = Space(8), (Interval(step) for step in (1, 2, 3))
    served = [weakref.ref(kinds_for(space, conditions).of_scale) for conditions in (set(), {one})]
    apart, finer = kinds_for(space, {third}), kinds_for(space, {one, other})
    assert [each() for each in served] == [None, None]
    assert sorted_already(space, {one}) is finer and sorted_already(space, {third}) is apart
