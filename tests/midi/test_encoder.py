import mido
import pytest

from scaletor_live.midi.encoder import Encoder
from scaletor_live.music.cues import Key
from scaletor_live.music.events import NoteOn
from tests.support import begun, play


def encoded(events):
    encoder = Encoder()
    return [(event, [mido.Message.from_bytes(data) for _, data in encoder.encode(event)]) for event in events]


def test_each_voice_has_its_channel():
    session = begun("first-light", "pulse.level=1")
    pairs = encoded(play(session, 4) + session.play_key(Key(60, 90)))
    channels = {event.voice: sent[-1].channel + 1 for event, sent in pairs if isinstance(event, NoteOn)}
    assert channels == {"field": 1, "arp": 2, "pad": 3, "keys": 4, "bass": 5, "pulse": 10}


def test_other_tunings_are_an_mpe_zone_with_a_bend_for_each_note():
    session = begun("nineteen", "pulse.level=1", "keys.snap=off")
    events = play(session, 4) + [event for key in range(40, 60) for event in session.play_key(Key(key, 90))]
    pairs, busy = encoded(events), set()
    controls = [
        (m.channel, m.control, m.value) for _, sent in pairs for m in sent if m.type == "control_change"
    ]
    assert controls[:3] == [(0, 101, 0), (0, 100, 6), (0, 6, 15)]
    assert all((channel, 6, 48) in controls for channel in range(1, 16))
    for event, sent in pairs:
        if isinstance(event, NoteOn) and event.voice == "pulse":
            assert not sent
        elif isinstance(event, NoteOn):
            bend, note = sent[-2:]
            assert note.note + 48 * bend.pitch / 8192 == pytest.approx(event.pitch, abs=0.005)
        for message in sent:
            if message.type == "note_on":
                assert message.channel not in {0, *busy}
                busy.add(message.channel)
            elif message.type == "note_off":
                busy.remove(message.channel)
    assert len(busy) == 15
