"""Plays a take in place of the performance, which waits where it was."""

from collections.abc import Callable

from ...errors import UserError
from ...library import takes
from ...library.take_file import Take
from ...session.replay import Passage, Replay
from ...session.sender import Sender
from ...session.session import Actions, Session
from .opening import with_rig


class Rehearsal:
    def __init__(self, opening: Session, switch_to: Callable[[Session], None]) -> None:
        self._opening = self._present = opening
        self._switch_to = switch_to

    @property
    def actions(self) -> Actions:
        return {"take": self._ask}

    def tend(self) -> None:
        """A take that has ended gives way to the performance, which is stopped so as to startle nobody."""
        if self._present is not self._opening and self._present.finished and self._present.is_played_out:
            self._go_back()

    def _ask(self, name: str | None, sender: Sender) -> None:
        present = self._present
        if name is None:
            self._go_back()
            return
        self._refuse_while_recording()
        passage, rig = Passage.of(present.values), self._opening.own_rig | present.own_rig

        def read() -> Session:
            return with_rig(Replay(Take(takes.locate(name, sender.folder)), passage, present.notify), rig)

        present.jobs.run(read, self._play, sender)

    def _play(self, replay: Session) -> None:
        self._refuse_while_recording()
        self._change(replay)

    def _go_back(self) -> None:
        if self._present is not self._opening:
            self._opening.take_over_rig(self._present.own_rig)
            self._opening.silence()
            self._change(self._opening)

    def _change(self, session: Session) -> None:
        before, self._present = self._present, session
        session.actions, session.shelf = session.actions | before.stage_actions, before.shelf
        session.recalls.jobs, session.rig_changes = before.jobs, before.rig_changes
        self._switch_to(session)

    def _refuse_while_recording(self) -> None:
        if self._present.values["recording"]:
            raise UserError("a take is being recorded; stop the recording first")
