from types import SimpleNamespace

import numpy as np
import pytest

from scaletor_live.sound import room

BLOCK = 256


@pytest.mark.parametrize("place", [0, 1, 128, 255])
@pytest.mark.parametrize("side", [0, 1])
def test_a_resting_room_answers_a_click_anywhere_in_a_block(side, place, monkeypatch):
    dry, wet = (SimpleNamespace(rows=tuple(np.zeros((2, BLOCK), np.float32))) for _ in range(2))
    monkeypatch.setattr(room, "BlockTap", lambda signal, block: dry)
    hall, loudest = room.Room(None, 48_000, BLOCK, wet), 0.0
    hall.set_seconds(1)
    for block in range(8):
        dry.rows[side][place] = block == 0
        hall.fill()
        loudest = max(loudest, np.abs(wet.rows).max())
    assert loudest > 0.01
