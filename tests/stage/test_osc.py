"""What OSC takes from another machine. The port is a stand-in, so that nothing leaves this one."""

import pytest
from pythonosc.osc_message import OscMessage

from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.inputs.osc import OscPort
from tests.rig import osc_bytes
from tests.support import begun


class Port:
    def __init__(self, packet, host):
        self.recvfrom = lambda size: (packet, (host, 9000))
        self.answers = []

    def setblocking(self, blocks):
        pass

    def sendto(self, packet, client):
        self.answers.append(OscMessage(packet))


def served(host, *message):
    port, done = Port(osc_bytes(*message), host), []
    show = Show(begun())
    show.do = lambda step, sender: done.append(step.address)
    OscPort(port, show).serve_one()
    return done, [answer.params[0] for answer in port.answers if answer.address == "/error"]


@pytest.mark.parametrize(
    "message", [("/save", "x"), ("/QUIT/",), ("/recording", True), ("/learn", "beta"), ("/midi/out", "x")]
)
def test_steps_that_write_files_or_end_the_show_are_taken_only_from_this_machine(message):
    address = message[0].strip("/").lower().replace("/", ".")
    assert served("127.0.0.1", *message) == ([address], [])
    assert served("192.0.2.7", *message) == (
        [],
        [f"{address} is taken only from this machine; send it from there"],
    )


def test_another_machine_can_play():
    assert served("192.0.2.7", "/beta", 1.0) == (["beta"], [])


@pytest.mark.parametrize(
    "message",
    [
        ("/rhythm/beta", 1.0),
        ("/rhythm/track/evenness/volume", 2.0),
        ("/rhythm/selected", "Son clave"),
        ("/rhythm/freeze",),
    ],
)
def test_the_field_of_rhythms_is_reached(message):
    assert served("127.0.0.1", *message) == ([message[0][1:].replace("/", ".")], [])
