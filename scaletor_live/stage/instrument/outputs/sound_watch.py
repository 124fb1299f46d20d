"""What the instrument knows of the sound process."""

from ....controls.declared.rig import BANK
from ....controls.values import Values
from ....errors import printable
from ....music.voices import VOICES
from ....session.rig_state import Lamp, RigState
from ....session.sender import Notify
from ....wires import Wires
from ...launch import own_outputs, sound_choice
from ...messages import SoundReport


class SoundWatch:
    def __init__(self, wires: Wires, notify: Notify) -> None:
        self._wires, self._notify = wires, notify
        self._is_wanted = False
        self._own_outputs: dict[str, tuple[int, ...]] = {}
        self._report: SoundReport | None = None
        self._bank = ""
        self._said_of_bank: set[str] = set()  # which a restarted sound process finds again

    @property
    def ready(self) -> bool:
        """Whether it is known if there is sound."""
        return not self._is_wanted or self._report is not None

    @property
    def latency(self) -> float:
        return self._report.latency if self._is_wanted and self._report else 0.0

    @property
    def block_seconds(self) -> float:
        return self._report.block_seconds if self._is_wanted and self._report else 0.0

    def follow(self, rig: Values) -> None:
        self._is_wanted, self._own_outputs = sound_choice(rig) is not None, own_outputs(rig)
        if rig[BANK] != self._bank:
            self._bank, self._said_of_bank = rig[BANK], set()

    def describe(self, state: RigState) -> None:
        if self._is_wanted and self._report and self._report.device:
            state.sound_channels = self._report.channels
            state.meters = {
                voice.name: round(peak, 4)
                for voice, peak in zip(VOICES, self._wires.flags.meters, strict=False)
            }

    def lamp(self, is_active: bool) -> Lamp:
        report = self._report
        if not self._is_wanted:
            return Lamp()
        beyond = [
            name for name, own in self._own_outputs.items() if report and own and max(own) >= report.channels
        ]
        if report and report.device and beyond:
            remedy = f"It has {report.channels} outputs; choose another for {beyond[0].title()}."
            return Lamp(printable(report.device), False, remedy)
        if report and report.device:
            return Lamp(
                f"{printable(report.device)}, {1000 * report.latency:.0f} ms", True, is_active=is_active
            )
        cause = f" The last try said: {report.problem}" if report and report.problem else ""
        return Lamp("Waiting for a device", False, f"Plug the device in, or choose another.{cause}")

    def needs_briefing(self) -> bool:
        """Whether the sound has just come up, or has lost its notes, and must be told what is playing."""
        report: SoundReport | None = self._wires.sound_report.fresh()
        if report is None:
            return False
        before, self._report = self._report, report
        for problem in report.bank_problems:
            if problem not in self._said_of_bank:
                self._said_of_bank.add(problem)
                self._notify(problem)
        if report.losses and before and report.losses > before.losses:
            self._notify("The sound fell too far behind, so its notes were ended; it plays on.")
            return True
        if before and (report.process, report.device) == (before.process, before.device):
            return False
        if report.device and before:
            self._notify(f"Sound is on {printable(report.device)}.")
        elif not report.device and (before is None or before.device):
            cause = f" ({report.problem})" if report.problem else ""
            self._notify(f"There is no sound device{cause}. Playing on without sound until there is one.")
        return bool(report.device) and (before is None or before.process != report.process)
