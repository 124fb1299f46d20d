"""What each input of a modulator is worth, for every key and velocity."""

import numpy as np
from numpy.typing import NDArray

_IS_CONTROLLER, _IS_FALLING, _IS_BIPOLAR = 0x80, 0x100, 0x200
_VELOCITY, _KEY, _BEND, _BEND_RANGE = 2, 3, 14, 16
_BREATH = _IS_CONTROLLER | 2  # stands for velocity, or the programs that take their force from it were silent
_AT_REST = {
    _BEND: 63.5,
    _BEND_RANGE: 2,
    _IS_CONTROLLER | 7: 100,
    _IS_CONTROLLER | 11: 127,
    **{_IS_CONTROLLER | number: 64 for number in (8, 10, *range(70, 80))},
}
_LINEAR, _CONCAVE, _CONVEX, _SWITCH = range(4)

Curve = NDArray[np.float64]


def curve_of(source: int) -> Curve:
    """A row for velocities and a row for keys. The input is worth the product of the two."""
    curve, origin = np.ones((2, 128)), source & 0xFF
    if origin in (_VELOCITY, _BREATH, _KEY):
        curve[int(origin == _KEY)] = _shaped(source, np.arange(128) / 127)
    elif origin:
        curve[0] = _shaped(source, np.array([_AT_REST.get(origin, 0) / 127]))
    return curve


def _shaped(source: int, position: Curve) -> Curve:
    shape, position = source >> 10, 1 - position if source & _IS_FALLING else position
    if shape == _SWITCH:
        return np.where(position >= 0.5, 1.0, -1.0 if source & _IS_BIPOLAR else 0.0)
    if source & _IS_BIPOLAR:
        position = 2 * position - 1
    size = np.abs(position)
    shapes = {_LINEAR: size, _CONCAVE: _concave(size), _CONVEX: 1 - _concave(1 - size)}
    return np.asarray(np.sign(position) * shapes.get(shape, 0.0))


def _concave(position: Curve) -> Curve:
    """Over 96 dB, this makes the amplitude follow the square of the input."""
    return np.asarray(np.minimum(1.0, -40 / 96 * np.log10(np.maximum(1 - position, 1e-9))))
