from scaletor_live.controls.declared.rig import STAND_CUE
from tests.window.player import Player


def test_phones_bring_the_offer_of_a_warning_and_cues_are_sent_as_typed():
    player = Player()
    player.click("lamp Stands")
    assert "warning" not in [spot.name for spot in player.screen.spots]
    player.click("phones")
    assert player.session.values["recall.quantize"] == "now"
    player.click("warning", "cue=Last time", "own cue")
    player.answer("Bass = two choruses")
    assert player.session.values["recall.quantize"] == "warn"
    assert player.for_the_stage == [STAND_CUE.step("Last time"), STAND_CUE.step("Bass = two choruses")]
