"""The plot of order against β."""

import math

import numpy as np

from . import theme
from .canvas import Box, Canvas
from .order import OrderCurve, onsager
from .shapes import Point

HELP = "Move β slowly, and the plot draws itself. It starts afresh when the mix changes."
_LEAST_SPAN = 4


def draw(canvas: Canvas, box: Box, curve: OrderCurve, size: float) -> None:
    """`size` is that of its lettering."""
    area = Box(box.x + 1.3 * size, box.y + 2 * size, box.w - 2.8 * size, box.h - 3.7 * size)
    betas = [beta for beta, _ in curve.points]
    low, high = math.floor(min([0, *betas])), math.ceil(max([_LEAST_SPAN, *betas]))

    def at(beta: float, order: float) -> Point:
        return area.x + area.w * (beta - low) / (high - low), area.bottom - area.h * order

    title = "Order: local magnetisation" if curve.is_magnetisation else "Order: 1 − heat"
    canvas.text(title, (box.x, box.y + 0.6 * size), size, theme.QUIET)
    for order, colour in (0, theme.MUTED), (1, theme.BUTTON):
        canvas.fill(Box(area.x, at(0, order)[1], area.w, 1.2), colour)
        canvas.text(str(order), (box.x, at(0, order)[1]), size, theme.QUIET)
    canvas.fill(Box(at(0, 0)[0], area.y, 1.2, area.h), theme.MUTED)
    stride = next(each for each in (1, 2, 5, 10, 20, 50, 100, 200) if high - low <= 6 * each)
    for beta in range(low + -low % stride, high + 1, stride):
        label = str(beta).replace("-", "−")
        canvas.text(label, (at(beta, 0)[0], area.bottom + size), size, theme.QUIET, align=0.5)
    canvas.text("β", (box.right, area.bottom), 1.2 * size, align=1)
    if coupling := curve.onsager_coupling:
        canvas.line(
            [at(b, onsager(b * coupling)) for b in np.linspace(low, high, 160).tolist()], theme.NEIGHBOUR
        )
        canvas.text("Onsager", (area.right, area.bottom - size), size, theme.NEIGHBOUR, align=1)
    if len(curve.points) > 1:
        canvas.line([at(*point) for point in curve.points], theme.ON)
    else:
        canvas.text("Move β slowly", (area.right, area.centre[1]), size, theme.QUIET, align=1)
    if curve.latest:
        canvas.dot(at(*curve.latest), 0.32 * size, theme.WHITE)
