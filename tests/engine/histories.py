"""Seeded runs of all that can be done to a chain, boiled down to digests that commits can be compared by.

Other checkouts run this file too, so it uses only what `scaletor_engine` exports.
"""

import hashlib
import random
from dataclasses import replace

import numpy as np

from scaletor_engine import Balance, Blend, Chain, Coupling, Interpolation, Interval, Mix, Modes, Scale

_MOST_SLOW_VISITS = 5000


def any_mix(luck, divisions):
    """With whether it has one of the quick sweeps. Most do, and most of those are of the cube."""

    def faders():
        eq = [luck.uniform(-0.5, 1) for _ in range(divisions)] * (luck.random() < 0.3)
        volume, penalize = luck.choice([-1, 0.5, 1, 2]), luck.choice([1, 0.8])
        return {"volume": volume, "penalize": penalize, "eq": eq, "additive": luck.random() < 0.5}

    alone = [Interval(1, "<=", divisions // 3, **faders()), Balance("<=", 3, **faders())][: luck.randrange(3)]
    quick = [[Coupling(**faders())]] * 4 + [[Coupling("torus", **faders())], []]
    slow = [[Modes("<=", 2, **faders())], [Interpolation([1], [1], **faders()), Coupling("length")]]
    linked, magnetic = luck.choice(quick + slow), luck.random() < 0.1
    dynamics, order = luck.choice(["glauber", "metropolis"]), luck.choice(["random", "alternating"])
    return Mix(
        alone + linked, luck.uniform(0, 2), dynamics, magnetic, order
    ), linked in quick and not magnetic


def some_of(luck, count, share):
    return np.frombuffer(luck.randbytes(count), np.uint8) < 256 * share


def disturb(luck, chain):
    """Half of the time, change the sets or the place in the sweep."""
    size = chain.space.size
    first, scale = luck.randrange(size), Scale(chain.divisions, luck.randrange(size))
    run = min(size - first, 100)
    changes = [
        chain.reset,
        chain.start_sweep,
        chain.release_freeze,
        chain.release_subspace,
        lambda: chain.freeze_scale(scale),
        lambda: chain.restore(frozen=some_of(luck, size, 0.2)),
        lambda: chain.restore(on=some_of(luck, run, 0.5), at=slice(first, first + run)),
        lambda: chain.delete_scale(scale) if luck.random() < 0.3 else None,
    ]
    if luck.random() < 0.5:
        luck.choice(changes)()


def history(divisions, seed, mixes=12):
    """Yields the chain, a mix and a count of visits, which the caller is to make."""
    luck = random.Random(f"{divisions} {seed}")
    chain = Chain(divisions, luck.getrandbits(63))
    size, other = chain.space.size, Mix()
    for _ in range(mixes):
        mix, is_quick = any_mix(luck, divisions)
        for _ in range(6):
            disturb(luck, chain)
            weight, warmer = luck.random(), replace(mix, beta=luck.uniform(-1, 2))
            played = luck.choice([mix, mix, mix, warmer, Blend([(weight, mix)])])
            rest = -chain.visits % size
            count = luck.choice([luck.randrange(200), luck.randrange(2 * size), size, rest, rest + size])
            if luck.random() < 0.1:
                yield chain, Blend([(weight, other), (1 - weight, mix)]), min(count, _MOST_SLOW_VISITS)
            yield chain, played, count if is_quick and chain.subspace.all() else min(count, _MOST_SLOW_VISITS)
        other = mix


def digest(divisions, seed, mixes=12):
    found = hashlib.sha256()
    for step, (chain, mix, count) in enumerate(history(divisions, seed, mixes)):
        activity = chain.visit(mix, count)
        # Only now and then, since counting refreshes what the sweeps keep.
        counts = step % 5 or (chain.count_by_length(), chain.matches(Coupling(volume=-1), sample=300))
        found.update(repr((tuple(activity), chain.visits, counts)).encode() + chain.on.tobytes())
    return found.hexdigest()[:16]
