"""The process callback, against a libjack that fails as the real one does in a dropout."""

import ctypes
from unittest.mock import Mock

import pytest

from scaletor_controllers.systems import jack_system

NOTES = [bytes([0x90, key, 64]) for key in (60, 62, 64)]


@pytest.fixture
def libjack(monkeypatch):
    library = Mock(
        **{"activate.return_value": 0, "connect.return_value": 0, "last_frame_time.return_value": 0}
    )
    library.run_a_period = lambda: library.set_process_callback.call_args.args[1](256, None)
    monkeypatch.setattr(jack_system, "LibJack", lambda path: library)
    return library


def test_an_event_that_jack_has_cleared_away_is_not_read(libjack):
    note = ctypes.create_string_buffer(NOTES[0], 3)

    def get(event, buffer, index):
        event.buffer, event.size = (1, 3) if index else (ctypes.addressof(note), 3)
        return -105 if index else 0

    libjack.midi_get_event_count.return_value, libjack.midi_event_get = 3, get
    port = jack_system.JackSystem("libjack").open_input("piano:out")
    libjack.run_a_period()
    assert list(port.read()) == NOTES[:1]


def test_what_does_not_fit_in_a_period_goes_in_the_next(libjack):
    periods = []
    libjack.midi_clear_buffer = lambda buffer: periods.append([])

    def write(buffer, time, message, size):
        return -105 if sum(map(len, periods[-1])) + size > 6 else periods[-1].append(message) or 0

    libjack.midi_event_write = write
    port = jack_system.JackSystem("libjack").open_output("synth:in")
    for message in (b"\xf0" + bytes(9) + b"\xf7", *NOTES):
        port.send(message)
    for _ in range(3):
        libjack.run_a_period()
    assert periods == [NOTES[:2], NOTES[2:], []]


def test_input_is_missed_only_in_a_period_that_we_skip_or_do_not_finish_in_time(libjack):
    libjack.midi_get_event_count.return_value = 0
    system = jack_system.JackSystem("libjack")
    system.open_input("piano:out")

    def misses(start, end=None):
        libjack.last_frame_time.side_effect = start, start if end is None else end
        libjack.run_a_period()
        return system.missed_input()

    assert not any(map(misses, (2**32 - 512, 2**32 - 256, 0, 256)))
    assert [misses(768), misses(1024), misses(1280, 1536), misses(1536)] == [True, False, True, False]
