"""Which of a real JACK server's dropouts can have cost us a key's release."""

import signal
import subprocess
import time
from contextlib import closing

from scaletor_controllers.port_names import virtual
from scaletor_controllers.systems.jack_system import JackSystem
from tests.rig import QUIET, TETHER, until


def test_another_clients_dropout_loses_no_input_and_our_own_may(jack):
    other = subprocess.Popen([*TETHER, "jack_metro", "-b", "60"], **QUIET)
    try:
        with closing(JackSystem("libjack.so.0")) as system:
            system.open_input(virtual("keys"))
            until(lambda: any(port.startswith("metro:") for port in jack.ports()))

            def is_harmless():
                """Tried until it is, since a busy machine can make us late as well."""
                system.dropped_out(), system.missed_input()
                other.send_signal(signal.SIGSTOP)
                time.sleep(0.1)
                other.send_signal(signal.SIGCONT)
                time.sleep(0.1)
                return system.dropped_out() and not system.missed_input()

            until(is_harmless)
            with system._ports_lock:  # which the process callback waits for
                time.sleep(0.1)
            until(system.missed_input)
    finally:
        other.kill()
        other.wait()
