"""A drummer at a real input."""

from tests.beats import bent_beats, drummed
from tests.jack_room import Room
from tests.rig import until


def test_the_band_takes_the_tempo_of_a_drummer_on_jack(launch, jack):
    show = launch("first-light", "--headless", "--listen", "jack", "--follow-beat", on=[jack])
    until(lambda: "Listening to JACK" in show.said)
    show.send("tempo", 112)
    with Room(own_gain=0.2) as room:
        room.play(drummed(bent_beats(120, 8, first=0), rate=48_000))
        until(lambda: abs(show.get("tempo") - 120) < 1)
