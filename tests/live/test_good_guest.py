"""A controller is handed back, and left alone, through real JACK MIDI ports."""

import pytest

from tests.rig import until

QUIETLY = "--headless", "--audio", "none"
PORT, HELLO, GOODBYE = "Launchkey MK3 49 LKMK3 DAW", bytes.fromhex("9F 0C 7F"), bytes.fromhex("9F 0C 00")


@pytest.mark.parametrize("dead", [(), ("instrument", "ports")], ids=["in order", "after a crash"])
def test_a_quit_leaves_daw_mode(launch, jack, plug, dead):
    surface = plug(PORT)
    show = launch(*QUIETLY, on=[jack])
    until(lambda: HELLO in surface.heard())
    show.wait_beats(1)
    for process in [show.role(name) for name in dead]:
        process.suspend()
    show.process.terminate()
    until(lambda: surface.heard()[-1] == GOODBYE)


def test_a_controller_that_is_left_alone_hears_nothing_at_the_next_start(launch, jack, plug):
    surface = plug(PORT)
    show = launch(*QUIETLY, on=[jack])
    until(lambda: HELLO in surface.heard())
    show.send("midi.left_alone", PORT)
    until(lambda: surface.heard()[-1] == GOODBYE)
    show.quit()
    surface.heard().clear()
    other = plug("MIDI Mix")
    show = launch(*QUIETLY, on=[jack])
    until(other.heard)
    assert "LKMK3" not in jack.run("jack_lsp", "--connections", "scaletor-live")
    show.quit()
    assert not surface.heard() and "is left alone" in show.said
