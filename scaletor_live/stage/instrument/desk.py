"""For the window's tests, which still use this name."""

from collections.abc import Callable
from functools import partial

from ...controls.control import Step
from ...session.session import Session
from ...session.show import Show
from .surface_targets import SurfaceTargets


def SessionDesk(session: Session, do: Callable[[Show, Step], None]) -> SurfaceTargets:  # noqa: N802
    return SurfaceTargets(show := Show(session), partial(do, show))
