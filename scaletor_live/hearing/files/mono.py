"""Makes one channel at one rate out of a file's blocks."""

from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np
import soxr

from .decoding import SoundBlock

_OPPOSED = -0.5  # the correlation below which two channels would mostly cancel
_FADE_SECONDS = 5.0
_LOUDEST = 1e4  # a file of floats can hold anything


def mixed_down(blocks: Iterable[SoundBlock]) -> Iterator[SoundBlock]:
    """A channel that is the opposite of the loudest, as from a miswired cable, is turned over first."""
    for (channels, rate), run in groupby(blocks, lambda block: (block.samples.shape[1], block.rate)):
        products, signs = np.zeros((channels, channels)), np.ones(channels, np.float32)
        for block in run:
            samples = np.nan_to_num(block.samples, posinf=0, neginf=0).clip(-_LOUDEST, _LOUDEST)
            products = products * np.exp(-len(samples) / rate / _FADE_SECONDS) + samples.T @ samples
            levels = np.sqrt(products.diagonal())
            loudest = levels.argmax()
            agreement = products[loudest] * signs * signs[loudest]
            signs[agreement < _OPPOSED * levels * levels[loudest]] *= -1
            yield SoundBlock(samples @ signs / channels, rate)


def at_one_rate(blocks: Iterable[SoundBlock]) -> Iterator[SoundBlock]:
    """Files that were joined may differ. The first sets the rate."""
    first = 0
    for rate, run in groupby(blocks, lambda block: block.rate):
        if rate == (first := first or rate):
            yield from run
        else:
            converter = soxr.ResampleStream(rate, first, 1)
            yield from (SoundBlock(converter.resample_chunk(block.samples), first) for block in run)
            yield SoundBlock(converter.resample_chunk(np.zeros(0, np.float32), last=True), first)
