"""The session that a performance opens with: a preset, a take, or the state before a crash."""

from collections.abc import Callable
from typing import Any

from scaletor_engine.warm_up import prepare_tuning

from ..controls.control import Step
from ..errors import UserError
from ..library.last_state import load_last_state
from ..library.set_lists import load_set_list
from ..library.take_file import Take
from ..music.instrument import Instrument
from ..session.replay import Replay
from ..session.session import Session
from .plan import Plan, check_live

_SETTLED_VISITS = 1 << 24  # more sweeps than this in an opening preset run while the music plays


def open_session(plan: Plan, restarted: bool, notify: Callable[[str], None]) -> Session:
    if plan.take:
        session: Session = Replay(Take(plan.take), plan.passage, notify)
    else:
        # Read even for a fresh start, so that one that is damaged is kept and not saved over.
        found = load_last_state(notify)
        resumed = _resumed(plan, found, restarted, notify) if plan.resume or restarted else None
        session = resumed or _fresh(plan, notify)
    session.admit = _admit
    _admit(session.instrument.console.divisions)
    for entry in session.set_list.entries if session.set_list else ():
        session.admitted(entry.preset)
    if plan.stands is not None:
        session.do(Step("stands", True))
    if plan.record:
        session.do(Step("recording", True))
    if plan.click:
        session.do(Step("click.level", 0.7))
    return session


def place_of(session: Session) -> dict[str, Any]:
    return {"set_list": str(session.set_list.path) if session.set_list else None, "entry": session.entry}


def _admit(divisions: int) -> None:
    check_live(divisions)
    prepare_tuning(divisions)


def _fresh(plan: Plan, notify: Callable[[str], None]) -> Session:
    session = Session(Instrument(plan.seed), notify)
    session.set_list = plan.set_list
    session.begin(plan.preset, plan.entry, _SETTLED_VISITS)
    return session


def _resumed(
    plan: Plan,
    found: tuple[Instrument, dict[str, Any]] | None,
    restarted: bool,
    notify: Callable[[str], None],
) -> Session | None:
    if found is None:
        notify(f'There is no state to resume, so "{plan.preset.name}" opens.')
        return None
    instrument, place = found
    session = Session(instrument, notify)
    # No key is down any more, and nothing is sounding.
    instrument.apply(Step("panic"))
    instrument.take_events()
    if not restarted:
        instrument.console.update({"recording": False, "stands": False})
    session.set_list = plan.set_list
    try:
        if plan.set_list is None and isinstance(place.get("set_list"), str):
            session.set_list = load_set_list(place["set_list"])
    except UserError as error:
        notify(str(error))
    if session.set_list and place_of(session)["set_list"] == place.get("set_list"):
        entry = place.get("entry")
        session.enter_quietly(entry if entry in range(len(session.set_list.entries)) else None)
    notify(f'Resumed "{instrument.name}" at bar {instrument.transport.bar}.')
    return session
