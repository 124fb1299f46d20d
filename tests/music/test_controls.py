import pytest

from scaletor_live.controls.declared.ranges import GAIN
from scaletor_live.controls.kinds import Ranged
from scaletor_live.errors import UserError
from scaletor_live.music.console.declarations import controls_for
from scaletor_live.music.moments.capture import CAPTURE
from tests.support import begun, do


def test_a_signed_fader_has_a_centre_detent_and_reaches_both_ends():
    values = [GAIN.at(position / 127, 5) for position in range(128)]
    assert (values[0], values[63], values[64], values[127]) == (-5, 0, 0, 5)
    assert values == sorted(values)
    assert values[96] == pytest.approx(1.29, abs=0.01)


def test_every_fader_position_gives_an_allowed_value_that_keeps_its_place():
    for control in controls_for(5).values():
        if isinstance(kind := control.kind, Ranged):
            for position in range(128):
                value = kind.read(kind.at(position / 127))
                assert kind.at(kind.position(value)) == pytest.approx(value, abs=1e-4), control.address


def test_a_value_widens_its_span_and_a_narrower_span_pulls_it_in():
    session = begun(None, "beta=-20", "track.focus.favor=8")
    assert [session.instrument.read(a) for a in ("beta_limit", "track.interval1.limit")] == [20, 8]
    do(session, "beta_limit=2")
    assert session.instrument.read("beta") == -2


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("btea=1", 'did you mean "beta"'),
        ("track.interval2.volum=1", 'did you mean "track.interval2.volume"'),
        ("dynamics=metroplis", 'did you mean "metropolis"'),
        ("beta=nan", "a number from -100 to 100"),
        ("beta=1,5", 'did you mean "1.5"'),
        ("beta", "needs a value"),
        ("reset=1", "takes no value"),
        ("on_count=3", "only be read"),
        ("track.interval13.on=true", "beyond 12 divisions"),
        ("selected=dorain", 'did you mean "Dorian"'),
        ("recall=frist-light", 'did you mean "first-light"'),
        ("first_symbol_rule=thue-mors", 'did you mean "thue-morse"'),
        ("sweep=1000000000", "0 to 1000000"),
        ("undo", "nothing to undo"),
    ],
)
def test_a_mistake_is_explained_and_changes_nothing(step, message):
    session = begun("five-whole-tones")
    before = CAPTURE.store(session.edits.capture())
    with pytest.raises(UserError, match=message):
        do(session, step)
    assert CAPTURE.store(session.edits.capture()) == before


def test_changing_the_divisions_starts_a_new_field_and_keeps_what_still_fits():
    instrument = begun("five-whole-tones", "tonic=D", "selected=dorian", "divisions=7").instrument
    assert (instrument.field.chain.on_count, instrument.tonality.tonic, instrument.tonality.scale.length) == (
        64,
        "D",
        4,
    )
    assert instrument.read("track.interval2.value") == 5
