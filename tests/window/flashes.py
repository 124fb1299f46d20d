"""The general flash rule of WCAG 2, on frames of relative luminance.

A flash is a pair of opposing changes of 0.1 or more. There may be three in a second, or more if they cover
no more than a quarter of any ten degrees of view, which is a third of the screen each way. We do without
the rule's allowances for changes above 0.8 and for fine patterns.
"""

import numpy as np

MOST_AREA = 0.25
_CHANGE, _MOST_CHANGES = 0.1, 6
_SRGB = np.arange(256) / 255
_LINEAR = np.where(_SRGB <= 0.04045, _SRGB / 12.92, ((_SRGB + 0.055) / 1.055) ** 2.4).astype(np.float32)


def luminance(pixels):
    return _LINEAR[pixels] @ np.array([0.2126, 0.7152, 0.0722], np.float32)


def flashing_area(frames, frames_a_second):
    """The largest share of any ten degrees that flashes more than three times in some second."""
    changes = np.cumsum(list(_changes(frames)), axis=0, dtype=np.uint8)
    in_a_second = changes[frames_a_second:] - changes[:-frames_a_second]
    return max(map(_densest, in_a_second > _MOST_CHANGES))


def _changes(frames):
    """For each frame, the pixels that have just gone far enough the other way."""
    low, high, way = frames[0], frames[0], np.zeros(frames[0].shape, np.int8)
    for frame in frames:
        rose, fell = (way <= 0) & (frame - low >= _CHANGE), (way >= 0) & (high - frame >= _CHANGE)
        way[rose], way[fell] = 1, -1
        low, high = (
            np.where(fell, frame, np.minimum(low, frame)),
            np.where(rose, frame, np.maximum(high, frame)),
        )
        yield rose | fell


def _densest(mask):
    wide, high = (side // 3 for side in mask.shape)
    sums = np.pad(mask.cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    within = sums[wide:, high:] - sums[:-wide, high:] - sums[wide:, :-high] + sums[:-wide, :-high]
    return within.max() / (wide * high)
