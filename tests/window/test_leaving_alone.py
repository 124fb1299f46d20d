from tests.support import begun, do, read
from tests.window.player import Player, full_rig


def test_one_click_leaves_the_shown_controller_alone_and_one_takes_it_back():
    session = begun()
    rig = full_rig(session)
    rig.surfaces = [each._replace(device=f"Desk; {number}") for number, each in enumerate(rig.surfaces)]
    do(session, "midi.left_alone=Unplugged")
    player = Player(session, rig)
    player.click("open controllers", "surface 1", "leave alone")
    assert read(session, "midi.left_alone") == ("Unplugged", "Desk; 1")
    rig.surfaces = []
    player.see()
    player.click("take back Desk; 1")
    assert read(session, "midi.left_alone") == ("Unplugged",)
