from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.wires import Latest, Ring


@given(st.lists(st.lists(st.binary(max_size=30), max_size=3)))
def test_a_ring_keeps_order_as_it_wraps(batches):
    ring = Ring(211)
    for batch in batches:
        for message in batch:
            ring.put(message)
        assert list(ring.take()) == batch


def test_a_full_ring_drops_the_newest_and_never_waits():
    ring = Ring(100)
    for number in range(100):
        ring.put(number)
    assert list(ring.take()) == list(range(7))


def test_a_reader_gets_only_the_latest_and_only_once():
    latest = Latest(100)
    for number in range(3):
        latest.put(number)
    assert (latest.fresh(), latest.fresh()) == (2, None)
