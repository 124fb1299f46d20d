from scaletor_live.controls.control import Step
from scaletor_live.music.cues import Key
from scaletor_live.stage.instrument.inputs.keyboards import Keyboards


def test_what_was_down_through_a_dropout_is_let_go_unless_it_is_heard_from_again():
    keyboards = Keyboards()

    def hear(messages):
        return [heard for text in messages.split() for heard in keyboards.hear("piano", bytes.fromhex(text))]

    hear("903c40 903e40 904040 b0407f")
    keyboards.doubt(100)
    hear("803e00 903e40 804000 904340")
    assert not list(keyboards.give_up_doubtful(105))
    assert list(keyboards.give_up_doubtful(111)) == [Key(60, 0), Step("keys.sustain", False)]
    assert not list(keyboards.give_up_doubtful(1000))
    assert hear("803c00 803e00 804300") == [Key(62, 0), Key(67, 0)]
