"""What is heard on stage: the live session, or a take in its place while the session waits where it was."""

from contextlib import suppress
from typing import Any

from ..controls.control import Handler, Step
from ..controls.declared.presets import REREAD
from ..controls.declared.rig import RECORDING
from ..controls.declared.scale import NEXT
from ..controls.declared.takes import TAKE
from ..controls.declared.time import PLAYING
from ..controls.handling import handle, handlers_of, handles
from ..errors import UserError
from ..library.take import takes
from ..library.take.take import Take
from ..music.console.console import Console
from ..music.events import Event
from .performance import Performance
from .rig import Rig
from .sender import LOCAL, AtOnce, Jobs, Sender
from .session import Session
from .takes.playback import NotWantedError
from .takes.replay import Replay, bars_asked


class Show:
    """It ends with a take that has no session behind it. Takes are opened by jobs of their own."""

    def __init__(
        self, live: Session | None, take: Replay | None = None, take_jobs: Jobs | None = None
    ) -> None:
        first = take or live
        assert first
        self.live, self.take, self.around = live, take, first.around
        self.handlers = handlers_of(self)  # of the stage, whose parts add their own
        self._take_jobs = take_jobs or AtOnce()
        self._asked: object = None  # stands for the take that is being opened
        self._console: Console | None = None
        self._is_over = False

    @property
    def heard(self) -> Performance:
        heard = self.take or self.live
        assert heard
        return heard

    @property
    def rig(self) -> Rig:
        return self.around.rig

    @property
    def is_over(self) -> bool:
        return self._is_over or self.around.is_quitting

    @property
    def console(self) -> Console:
        """Every control as a player should see it, to be read."""
        if self._console is None:
            self._console = Console.of(self.heard.values)
        return self._console

    def read(self, address: str) -> Any:
        """The value of any control by its address, the read-only ones too."""
        control = self.console.control(address)
        if control == NEXT:  # a session knows of recalls to come as well
            return (coming := self.heard.status.coming) and coming.scale
        is_ours = control.has_value and not control.in_presets  # a take's music reads as it was recorded
        return self.console[control] if is_ours else self.heard.instrument.read(address)

    def do(self, step: Step, sender: Sender = LOCAL) -> None:
        console, self._console = self.heard.instrument.console, None
        if console.control(step.address).handler is Handler.STAGE:
            handle(self.handlers, console.check(step), sender)
        else:
            self.heard.do(step, sender)
            if step.is_for(REREAD) and self.take and self.live:
                self.live.do(step, sender)

    def tick(self) -> list[Event]:
        self._console = None
        try:
            return self.heard.tick()
        except UserError as error:
            if not (self.take and self.live):
                raise
            self.around.notify(f"{error}. The take has stopped.")
            self.take.is_over = True
            return []

    def tend(self) -> None:
        """A take that has ended gives way to the session, which is stopped so as to startle nobody."""
        self._console = None
        if self.take and self.take.is_over:
            self._is_over = self.live is None
            self._switch_to(None)

    @handles(TAKE)
    def _ask(self, name: str | None, sender: Sender) -> None:
        if name is None:
            self._asked = None
            self._switch_to(None)
            return
        self._refuse_while_recording()
        bars_asked(self.rig)
        self._asked = asked = object()

        def open_take() -> Replay | None:
            with suppress(NotWantedError):
                take = Take(takes.locate(name, sender.folder))
                return Replay(take, self.around, is_wanted=lambda: self._asked is asked)
            return None

        def play(replay: Replay | None) -> None:
            if replay and self._asked is asked:
                self._refuse_while_recording()
                self._switch_to(replay)

        self._take_jobs.run(open_take, play, sender)

    def cancel_opening(self) -> None:
        self._asked = None

    def _switch_to(self, take: Replay | None) -> None:
        if not (take or (self.take and self.live)):
            return
        if self.take:
            self.take.take.journal.close()
        if self.live and not take:
            self.live.stand_by()
        elif self.live:
            self.live.do(PLAYING.step(False))
        self.take, self._console = take, None

    def _refuse_while_recording(self) -> None:
        if self.rig[RECORDING]:
            raise UserError("a take is being recorded; stop the recording first")
