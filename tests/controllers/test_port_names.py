from hypothesis import given
from hypothesis import strategies as st

from scaletor_controllers.port_names import PortList, device_name, matching

MODELS = ["Pads", "Keystation 49", "Keystation 61", "2- Pads", "USB MIDI #2"]


@given(st.lists(st.lists(st.sampled_from(MODELS), max_size=6)), st.booleans())
def test_names_are_distinct_and_last_and_learn_knows_them_as_they_are_listed(lists, numbered):
    listing, before = PortList(numbered), []
    for models in lists:
        listed = [f"{model} {place}" if numbered else model for place, model in enumerate(models)]
        doubtful = listing.update(listed)
        assert len(set(listing.names)) == len(models)
        assert [*map(device_name, listing.names)] == [*map(device_name, listed)]
        now = list(zip(models, listing.names, strict=True))
        for model in MODELS:
            was, stays = ({name for other, name in pairs if other == model} for pairs in (before, now))
            assert was <= stays or stays <= was
            assert doubtful & stays == (was & stays if len(was) != len(stays) else set())
        before = now


def test_a_number_is_part_of_the_name_where_it_is_no_place():
    assert matching("IAC Driver Bus 2", ["IAC Driver Bus 1"], numbered=False) == []
    assert matching("pads", ["Pads (no. 2)", "Pads"], numbered=False) == ["Pads", "Pads (no. 2)"]
