"""Opens and closes the OSC port as the rig asks."""

import socket

from ....controls.declared.rig import OSC_LISTEN, OSC_PORT
from ....controls.values import Values
from ....errors import UserError
from ....session.rig_state import ACTIVE_SECONDS, Lamp
from ....session.show import Show
from ...network import lan_address, listen
from .osc import OscPort

_RETRY_SECONDS = 2.0


class OscSwitch:
    """A socket that the launcher has `given` stays open through a restart, so it is used where it fits."""

    def __init__(self, given: socket.socket | None, show: Show) -> None:
        self._given, self._show = given, show
        self.port: OscPort | None = None
        self._socket: socket.socket | None = None
        self._wanted: tuple[str, int] = "off", 0
        self._lamp, self._tried = Lamp(), 0.0

    def lamp(self, now: float) -> Lamp:
        return self._lamp._replace(is_active=bool(self.port and now - self.port.heard_at < ACTIVE_SECONDS))

    def follow(self, rig: Values) -> None:
        if (wanted := (rig[OSC_LISTEN], rig[OSC_PORT])) == self._wanted:
            return
        if self._socket and self._socket is not self._given:
            self._socket.close()
        self._wanted, self._socket, self.port, self._lamp = wanted, None, None, Lamp()
        self._open()

    def tend(self, now: float) -> None:
        if self.port:
            self.port.publish(now)
        elif now - self._tried > _RETRY_SECONDS:
            self._tried = now
            self._open()

    def _open(self) -> None:
        reach, number = self._wanted
        if reach == "off":
            return
        is_open = reach == "network"
        is_given = self._given and self._given.getsockname() == (
            "0.0.0.0" if is_open else "127.0.0.1",
            number,
        )
        try:
            self._socket = (is_given and self._given) or listen("OSC", number, is_open, socket.SOCK_DGRAM)
        except UserError as error:
            if self._lamp.well is not False:
                self._show.around.notify(str(error))
            self._lamp = Lamp(f"Waiting for port {number}", False, f"{error}.")
            return
        self.port = OscPort(self._socket, self._show)
        self._lamp = Lamp(f"Port {number} of {lan_address() if is_open else 'this computer'}", True)
