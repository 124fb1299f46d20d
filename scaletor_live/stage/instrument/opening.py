"""The session that a performance opens with: a preset, a take, or the state before a crash."""

from collections.abc import Callable

from scaletor_engine.warm_up import prepare_tuning

from ...controls.control import Step
from ...errors import UserError
from ...library import presets
from ...library.last_state import LastState, load_last_state
from ...library.rig_file import Rig, load_rig
from ...library.set_lists import load_set_list
from ...library.take_file import Take
from ...music.capture import unheard
from ...music.instrument import Instrument
from ...session.history import History
from ...session.replay import Replay
from ...session.sender import Notify
from ...session.session import Session
from ..launch import Launch

_SETTLED_VISITS = 1 << 25  # a preset's sweeps beyond this many run while the music plays
_LONGEST_GAP_SECONDS = 30.0


def open_session(launch: Launch, rig: Rig, restarted: bool, notify: Notify) -> tuple[Session, float | None]:
    """The session and, if it was cut off in mid-show, the stage time at which it stands."""
    if launch.take:
        return with_rig(Replay(Take(launch.take), launch.passage, notify), rig), None
    # Read even for a fresh start, so that one that is damaged is kept and not saved over.
    found = load_last_state(notify)
    if found and (launch.resume or restarted):
        return _resumed(launch, rig, found, notify), found.time if restarted else None
    if (launch.resume and not launch.is_bare) or restarted:
        notify(f'There is no state to resume, so "{launch.preset.name}" opens.')
    elif found and not found.ended:
        _rescue(found, notify)
    session = _live(Instrument(launch.seed), rig, notify)
    session.recalls.open(launch.set_list)
    session.begin(launch.preset, launch.entry)
    return _ready(session), None


def last_state_of(session: Session, time: float, ended: bool = False) -> LastState:
    """What the input has heard is stored only in a take, which the player asks for."""
    history = session.editor.history
    return LastState(unheard(session.editor.capture()), tuple(history.undo), tuple(history.redo), time, ended)


def catch_up(session: Session, stands_at: float, now: Callable[[], float]) -> float:
    """Play in silence the beats that the band has played since. Returns the stage time of the next tick."""
    if not session.status.playing or now() - stands_at > _LONGEST_GAP_SECONDS:
        return now()
    instrument, zero = session.instrument, stands_at - session.now
    budget, instrument.budget = instrument.budget, lambda done, wanted: 0
    while zero + session.now < now():
        session.tick()
    session.end()
    instrument.budget = budget
    instrument.restate()
    return zero + session.now


def _live(instrument: Instrument, rig: Rig, notify: Notify) -> Session:
    instrument.console.update(rig)
    session = Session(instrument, notify)
    session.recalls.admit, session.recalls.most_visits = prepare_tuning, _SETTLED_VISITS
    return session


def _ready(session: Session) -> Session:
    prepare_tuning(session.instrument.console.divisions)
    for entry in session.recalls.set_list.entries if session.recalls.set_list else ():
        session.recalls.admitted(entry.preset)
    return session


def with_rig(session: Replay, rig: Rig) -> Session:
    """A take keeps its own volume and pitch, unless this rig has been given others."""
    controls = session.instrument.console.controls
    for address, value in rig.items():
        if address != "playing" and (not controls[address].in_takes or value != controls[address].default):
            session.do(Step(address, value))
    session.rig_changes.clear()
    return _ready(session)


def _rescue(found: LastState, notify: Notify) -> None:
    """The first save of this performance would be the end of it."""
    try:
        path = presets.rescue(Instrument.revived(found.capture).scene)
        notify(f"The last performance was cut off. Its state is kept as the preset {path}.")
    except UserError as error:
        notify(str(error))


def _resumed(launch: Launch, rig: Rig, found: LastState, notify: Notify) -> Session:
    instrument, place = Instrument.revived(found.capture), found.capture.place
    session = _live(instrument, rig, notify)
    session.editor.history = History(found.undo, found.redo)
    # No key is down any more, and nothing is sounding.
    instrument.apply(Step("panic"))
    instrument.take_events()
    known = {*launch.flagged, *load_rig(notify)} if found.rig else set()
    for address, value in found.rig:
        if address not in known:
            session.do(Step(address, value))
    session.recalls.open(launch.set_list, place)
    try:
        if launch.set_list is None and place.set_list:
            session.recalls.open(load_set_list(place.set_list), place)
        if set_list := session.recalls.set_list:
            for name in sorted(session.editor.place.saved_again):
                set_list.take_up(presets.load(name))
    except UserError as error:
        notify(str(error))
    if launch.is_bare and found.ended:  # a new evening starts from the top of the piece
        session.do(Step("rewind"))
    notify(f'Resumed "{instrument.name}" at bar {instrument.transport.bar}.')
    return _ready(session)
