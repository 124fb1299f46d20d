"""What a show opens with: a preset, a take, or the state before a crash."""

from collections.abc import Callable
from typing import NamedTuple

from ....controls.control import Step
from ....controls.declared.rig import CLOCK_IN
from ....controls.declared.sound import PANIC
from ....controls.declared.time import PLAYING, REWIND
from ....errors import UserError
from ....library.last_state import LastState, load_last_state
from ....library.preset import presets
from ....library.rig_file import load_rig
from ....library.set_list.set_lists import load_set_list
from ....library.take.take import Take
from ....music.instrument import Instrument
from ....music.moments.capture import unheard
from ....session.history import History
from ....session.performance import Surroundings
from ....session.sender import Jobs, Notify
from ....session.session import Session
from ....session.show import Show
from ....session.takes.replay import Bookmark, Replay
from ...launch import Launch, names_port

_LONGEST_GAP_SECONDS = 30.0


class Standing(NamedTuple):
    """What an instrument keeps on a wire for the one that takes over if it dies."""

    is_playing: bool  # the live session
    bookmark: Bookmark | None
    time: float  # the stage time of the bookmark


def standing_of(show: Show, time: float) -> Standing:
    return Standing(
        bool(show.live and show.live.instrument[PLAYING]), show.take.bookmark if show.take else None, time
    )


def open_show(
    launch: Launch,
    around: Surroundings,
    standing: Standing | None = None,
    state_is_saved: bool = False,
    take_jobs: Jobs | None = None,
) -> tuple[Show, float | None]:
    """The show and, if it was cut off, the stage time at which it stands."""
    live, stands_at = (None, None) if launch.take else _open_session(launch, around, state_is_saved)
    if live:
        for step in () if standing else launch.steps:
            live.do(step)
        _start(live, standing)
    take = None
    if standing and standing.bookmark:
        try:
            take, stands_at = Replay(Take(standing.bookmark.folder), around, standing.bookmark), standing.time
        except UserError as error:
            if not live:
                raise
            around.notify(f"{error}. The take has stopped.")
    elif launch.take:
        take = Replay(Take(launch.take), around)
    show = Show(live, take, take_jobs)
    around.prepare(show.heard.instrument.field.divisions)
    return show, stands_at


def last_state_of(session: Session, time: float, ended: bool = False) -> LastState:
    """What the input has heard is stored only in a take, which the player asks for."""
    history = session.edits.history
    return LastState(unheard(session.edits.capture()), tuple(history.undo), tuple(history.redo), time, ended)


def catch_up(show: Show, stands_at: float, now: Callable[[], float]) -> float:
    """Play in silence the beats that the band has played since. Returns the stage time of the next tick."""
    heard = show.heard
    if not heard.status.playing or now() - stands_at > _LONGEST_GAP_SECONDS:
        return now()
    instrument, zero = heard.instrument, stands_at - heard.now
    budget, instrument.budget = instrument.budget, lambda field, done, wanted: 0
    while zero + heard.now < now() and not heard.is_over:
        show.tick()
        show.around.jobs.wait()
    heard.end()
    instrument.budget = budget
    heard.restate()
    return zero + heard.now


def _start(session: Session, standing: Standing | None) -> None:
    """With an outside clock it waits for Start. If it was stopped it stays so: it may be on a live PA."""
    instrument = session.instrument
    if standing:
        if standing.is_playing or instrument.count_in.left is None:
            instrument.apply(PLAYING.step(standing.is_playing))
        return
    starts = instrument[PLAYING] and not names_port(session.around.rig[CLOCK_IN])
    session.do(PLAYING.step(False))
    if starts:
        session.do(PLAYING.step(True))


def _open_session(launch: Launch, around: Surroundings, restarted: bool) -> tuple[Session, float | None]:
    # Read even for a fresh start, so that one that is damaged is kept and not saved over.
    found = load_last_state(around.notify)
    if found and (launch.resume or restarted):
        return _resumed(launch, around, found, restarted), found.time if restarted else None
    if (launch.resume and not launch.is_bare) or restarted:
        around.notify(f'There is no state to resume, so "{launch.preset.name}" opens.')
    elif found and not found.ended:
        _rescue(found, around.notify)
    session = Session(Instrument(launch.seed), around)
    session.recalls.open(launch.set_list and session.recalls.prepared_list(launch.set_list))
    session.begin(launch.preset, launch.entry)
    return session, None


def _rescue(found: LastState, notify: Notify) -> None:
    """The first save of this performance would be the end of it."""
    try:
        path = presets.rescue(Instrument.revived(found.capture).scene)
        notify(f"The last performance was cut off. Its state is kept as the preset {path}.")
    except UserError as error:
        notify(str(error))


def _resumed(launch: Launch, around: Surroundings, found: LastState, restarted: bool) -> Session:
    instrument, place, notify = Instrument.revived(found.capture), found.capture.place, around.notify
    session = Session(instrument, around)
    session.edits.history = History(found.undo, found.redo)
    # No key is down any more, and nothing is sounding.
    instrument.apply(PANIC.step())
    instrument.take_events()
    known = {*launch.flagged, *load_rig(notify)} if found.rig else set()
    for address, value in found.rig:
        if address not in known:
            session.do(Step(address, value))
    set_list = launch.set_list
    try:
        # Read afresh, since its presets may have been saved again since the launch.
        if place.set_list and (restarted or not set_list):
            set_list = load_set_list(place.set_list)
    except UserError as error:
        notify(str(error))
    session.recalls.open(set_list and session.recalls.prepared_list(set_list), place)
    if launch.is_bare and found.ended:  # a new evening starts from the top of the piece
        session.do(REWIND.step())
    notify(f'Resumed "{instrument.name}" at bar {instrument.transport.bar}.')
    return session
