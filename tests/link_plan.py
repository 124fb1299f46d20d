"""Cases of Link's own test plan, with the real library on both sides. Start it with `run_apart`."""

import json
import time
from contextlib import closing

import link

from scaletor_live.stage.instrument.timing.link_clock import LinkClock
from tests.own_network import bring_loopback_up
from tests.rig import until
from tests.support import begun, do, read


class Player:
    """A session that is steered by Link, in real time."""

    def __init__(self, *steps):
        self.session = begun(None, "running=false", "field.level=0", *steps)
        self.clock = LinkClock(self.session, time.perf_counter, lambda: 0.0)
        self.zero = time.perf_counter()

    def close(self):
        self.clock.close()

    def tempo(self):
        self.zero = self.clock.steer([], self.zero, time.perf_counter()).zero
        while self.zero + self.session.now < time.perf_counter():
            self.session.tick()
        return read(self.session, "tempo")


def main():
    bring_loopback_up()
    hut, found = link.Link(130), {}
    hut.enabled = True

    def theirs():
        return round(hut.captureAppSessionState().tempo(), 2)

    def lead(tempo):
        state = hut.captureAppSessionState()
        state.setTempo(tempo, hut.clock().micros())
        hut.commitAppSessionState(state)

    def settled(player):
        """That nothing is sent can only be seen by waiting."""
        deadline = time.monotonic() + 0.3
        until(lambda: player.tempo() and time.monotonic() > deadline)
        return player.tempo(), theirs()

    time.sleep(0.6)  # of two sessions, Link keeps the older only if it is older by half a second
    with closing(Player("tempo=100")) as player:
        until(lambda: player.tempo() != 100)
        found["joining"] = settled(player)
        do(player.session, "recall.quantize=now", "recall=first-light")
        found["a recall"] = settled(player)
        do(player.session, "tempo=111")
        until(lambda: player.tempo() and theirs() != 130)
        found["a hand"] = settled(player)
        for tempo in (20, 999):
            before = player.tempo()
            lead(tempo)
            until(lambda before=before: player.tempo() != before)
            found[f"at {tempo}"] = settled(player)
    print(json.dumps(found))


if __name__ == "__main__":
    main()
