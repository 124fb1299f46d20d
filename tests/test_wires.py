import multiprocessing
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.wires import ROLES, Latest, Ring, Wires
from tests.rig import until

SPAWN = multiprocessing.get_context("spawn")


@given(st.lists(st.lists(st.binary(max_size=30), max_size=3)))
def test_a_ring_keeps_order_as_it_wraps(batches):
    ring = Ring(211)
    for batch in batches:
        assert all(map(ring.put, batch))
        assert list(ring.take()) == batch


def test_a_full_ring_never_waits_and_tells_both_ends():
    ring = Ring(110)
    assert [ring.put(number) for number in range(8)] == [True] * 5 + [False] * 3
    assert ring.lost() == 0  # what was lost comes after what is still to be read
    assert list(ring.take()) == list(range(5))
    assert (ring.lost(), ring.lost()) == (3, 0)


def test_a_reader_gets_only_the_latest_and_only_once():
    latest = Latest(100)
    for number in range(3):
        latest.put(number)
    assert (latest.fresh(), latest.fresh()) == (2, None)
    with pytest.raises(OverflowError):
        latest.put(bytes(100))


def arriving_late(wire, message, luck):
    """Put a message as ARM may show it: the counts first, then the bytes in any order. Yields after each."""
    before = bytes(wire._bytes)
    wire.put(message)
    after = bytes(wire._bytes)
    wire._bytes[:] = before
    changed = [place for place in range(len(after)) if before[place] != after[place]]
    for place in luck.sample(changed, len(changed)):
        yield
        wire._bytes[place] = after[place]
    yield


@given(st.integers(0, 1 << 32))
def test_a_ring_takes_no_frame_from_the_lap_before(seed):
    ring, luck = Ring(21 * 3), random.Random(seed)  # so that each frame lies exactly on an old one
    taken = [got for n in range(12) for _ in arriving_late(ring, n, luck) for got in ring.take()]
    assert taken == list(range(12))


@given(st.integers(0, 1 << 32))
def test_the_latest_is_not_missed_for_an_old_message_that_is_still_in_view(seed):
    latest, luck = Latest(64), random.Random(seed)
    seen = [latest.fresh() for n in range(12) for _ in arriving_late(latest, n, luck)]
    assert [message for message in seen if message is not None] == list(range(12))


def test_a_writer_that_died_in_mid_write_leaves_a_ring_that_the_next_can_use():
    ring = Ring(200)
    ring.put("whole, but never counted")
    ring._written.value = 0
    taken = [got for _ in arriving_late(ring, "next", random.Random(1)) for got in ring.take()]
    assert taken == ["whole, but never counted", "next"]


def message(number):
    return number, random.Random(number).randbytes(number % 300)


def write(wires, role, count):
    ring = wires.to_launcher[role]
    for number in range(count):
        until(lambda number=number: ring.put(message(number)), interval=0.001)
        if role == "ports":
            wires.port_report.put(message(number))


def test_every_role_can_write_at_once_from_its_own_process():
    wires, count = Wires(), 4000
    writers = [SPAWN.Process(target=write, args=(wires, role, count), daemon=True) for role in ROLES]
    for writer in writers:
        writer.start()
    taken, reports = {role: [] for role in ROLES}, []

    def has_everything():
        for role in ROLES:
            taken[role] += wires.to_launcher[role].take()
        reports.extend(filter(None, [wires.port_report.fresh()]))
        return all(len(got) == count for got in taken.values()) and reports[-1][0] == count - 1

    until(has_everything, seconds=90, interval=0)
    assert all(got == [message(number) for number in range(count)] for got in taken.values())
    assert reports == [message(number) for number in sorted({number for number, _ in reports})]


def echo(latest, ring):
    ring.put(latest.fresh())


def test_a_new_process_reads_the_message_that_its_parent_has_seen():
    latest, ring = Latest(100), Ring(100)
    latest.put("news")
    latest.fresh()
    SPAWN.Process(target=echo, args=(latest, ring), daemon=True).start()
    assert until(lambda: list(ring.take())) == ["news"]
