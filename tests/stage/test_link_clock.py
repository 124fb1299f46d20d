"""With a stand-in for the library, which multicasts. The real one is tested in a network of its own."""

from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from scaletor_live.stage.instrument.timing import link_clock
from tests.support import begun


def test_the_wait_for_the_bar_line_is_never_longer_than_a_bar_however_often_the_tempo_changes(monkeypatch):
    peer = SimpleNamespace(tempo=120.0, now=0.0)
    state = Mock(
        tempo=lambda: peer.tempo, phaseAtTime=lambda micros, bar: (1 + micros / 60e6 * peer.tempo) % bar
    )
    link = Mock(
        captureAppSessionState=lambda: state, clock=lambda: Mock(micros=lambda: round(1e6 * peer.now))
    )
    monkeypatch.setattr(link_clock, "link_library", lambda: Mock(Link=lambda tempo: link))
    session, zero = begun(None, "tempo=120"), 0.0
    clock = link_clock.LinkClock(session, lambda: peer.now, lambda: 0.0)
    for peer.tempo in (120.0, 97.0, 133.0, 71.0, 150.0, 88.0, 111.0, 140.0):
        peer.now += 0.05
        zero = clock.steer([], zero, peer.now).zero
        assert 0 <= zero - peer.now <= 4 * 60 / peer.tempo + 0.25
        assert (state.phaseAtTime(1e6 * zero, 4) + 2) % 4 == pytest.approx(2, abs=0.01)
