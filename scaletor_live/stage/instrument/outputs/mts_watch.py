"""Shows that MTS-ESP has another source, and passes on the player's word that it is dead."""

from ....controls.declared.rig import RESET_MTS
from ....controls.handling import handles
from ....errors import UserError
from ....session.rig_state import Lamp, RigPart, RigState
from ....session.sender import Sender
from ....wires import Wires
from ...messages import MTS_IS_TAKEN, ResetMtsEsp


class MtsWatch:
    def __init__(self, wires: Wires) -> None:
        self._wires = wires

    def describe(self, state: RigState) -> None:
        state.mts_is_taken = self._wires.flags.mts_is_taken
        if state.mts_is_taken:
            state.lamps[RigPart.MIDI_OUT] = Lamp("MTS-ESP has another source", False, MTS_IS_TAKEN)

    @handles(RESET_MTS)
    def _reset(self, _: None, sender: Sender) -> None:
        if not self._wires.flags.mts_is_taken:
            raise UserError("MTS-ESP has no other source that is in our way, so there is nothing to reset")
        self._wires.to_ports.put(ResetMtsEsp())
