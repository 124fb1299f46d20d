"""The session that a performance opens with: a preset, a take, or the state before a crash."""

from collections.abc import Callable

from scaletor_engine.warm_up import prepare_tuning

from ..controls.control import Step
from ..errors import UserError
from ..library import presets
from ..library.last_state import Place, load_last_state
from ..library.set_lists import load_set_list
from ..library.take_file import Take
from ..music.instrument import Instrument
from ..session.replay import Replay
from ..session.session import Session
from .plan import Plan, check_live

_SETTLED_VISITS = 1 << 24  # more sweeps than this in an opening preset run while the music plays

Notify = Callable[[str], None]


def open_session(plan: Plan, restarted: bool, notify: Notify) -> tuple[Session, float | None]:
    """The session and, if it was cut off in mid-show, the stage time at which it stands."""
    # Read even for a fresh start, so that one that is damaged is kept and not saved over.
    found = None if plan.take else load_last_state(notify)
    if plan.take:
        session: Session = Replay(Take(plan.take), plan.passage, notify)
    elif found and (plan.resume or restarted):
        session = _resumed(plan, *found, notify)
    else:
        if plan.resume or restarted:
            notify(f'There is no state to resume, so "{plan.preset.name}" opens.')
        elif found and not found[1].ended:
            _rescue(found[0], notify)
        session = _fresh(plan, notify)
    session.admit = _admit
    _admit(session.instrument.console.divisions)
    for entry in session.set_list.entries if session.set_list else ():
        session.admitted(entry.preset)
    if found and restarted:
        return session, found[1].time  # the rig stays as the player left it, whatever the flags said
    _set_up_rig(session, plan)
    return session, None


def catch_up(session: Session, stands_at: float, now: float) -> float:
    """Skip the beats that the band has played since. Returns the stage time of the next tick."""
    if not session.playing:
        return now
    instrument = session.instrument
    ticks = max(0, round((now - stands_at) / session.seconds_a_tick))
    instrument.locate(instrument.transport.position + ticks)
    return stands_at + ticks * session.seconds_a_tick


def place_of(session: Session, time: float, ended: bool = False) -> Place:
    set_list = str(session.set_list.path) if session.set_list else None
    return Place(set_list, session.entry, session.bars_left, time, ended)


def _admit(divisions: int) -> None:
    check_live(divisions)
    prepare_tuning(divisions)


def _set_up_rig(session: Session, plan: Plan) -> None:
    session.do(Step("stands", plan.stands is not None))
    session.do(Step("recording", plan.record is not None))
    if plan.click:
        session.do(Step("click.level", 0.7))
    if plan.clock_in:
        session.do(Step("playing", False))  # until Start


def _rescue(instrument: Instrument, notify: Notify) -> None:
    """The first save of this performance would be the end of it."""
    try:
        path = presets.rescue(instrument.preset(instrument.name))
        notify(f"The last performance was cut off. Its state is kept as the preset {path}.")
    except UserError as error:
        notify(str(error))


def _fresh(plan: Plan, notify: Notify) -> Session:
    session = Session(Instrument(plan.seed), notify)
    session.set_list = plan.set_list
    session.begin(plan.preset, plan.entry, _SETTLED_VISITS)
    return session


def _resumed(plan: Plan, instrument: Instrument, place: Place, notify: Notify) -> Session:
    session = Session(instrument, notify)
    # No key is down any more, and nothing is sounding.
    instrument.apply(Step("panic"))
    instrument.take_events()
    session.set_list = plan.set_list
    try:
        if plan.set_list is None and place.set_list:
            session.set_list = load_set_list(place.set_list)
    except UserError as error:
        notify(str(error))
    set_list = session.set_list
    if set_list and str(set_list.path) == place.set_list and place.entry in range(len(set_list.entries)):
        session.enter_quietly(place.entry)
        if session.bars_left is not None and place.bars_left in range(session.bars_left):
            session.bars_left = place.bars_left
    notify(f'Resumed "{instrument.name}" at bar {instrument.transport.bar}.')
    return session
