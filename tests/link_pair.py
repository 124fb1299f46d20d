"""Two instances on Link. It multicasts, so this refuses to run anywhere but in a network of its own."""

import json
import select
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.own_network import bring_loopback_up, run_apart
from tests.rig import Show, until

ONE_NOTE_A_BAR = {"field.level": 0.0, "arp.level": 0.0, "bass.level": 1.0, "running": False}


def on_link(bars):
    """After each has led the tempo, a stop and a start: the seconds between their bar lines."""
    return run_apart("tests.link_pair", bars)


def bar_lines(shows, count):
    times = {show.socket: [] for show in shows}
    for show in shows:
        show.send("subscribe", "notes")
    while min(map(len, times.values())) <= count:
        ready, now = select.select([*times], [], [], 30)[0], time.perf_counter()
        assert ready
        for show in (show for show in shows if show.socket in ready):
            if (message := show.receive(0)).address == "/note" and message.params[2]:
                times[show.socket].append(now)
    first, second = times.values()
    return [min((other - one for other in second), key=abs) for one in first[1:count]]


def main(bars):
    bring_loopback_up()
    with ExitStack() as stack:
        folders = [Path(stack.enter_context(TemporaryDirectory())) for _ in range(2)]
        flags = "paper-startup", "--headless", "--audio", "none", "--link"
        one, two = shows = [
            stack.enter_context(closing(Show(folder, *flags))).wait_for_start() for folder in folders
        ]
        for show in shows:
            for step in (*ONE_NOTE_A_BAR.items(), ("link.start_stop", True)):
                show.send(*step)
        until(lambda: one.send("tempo", 200) or two.get("tempo") == 200)
        two.send("tempo", 240)
        until(lambda: one.get("tempo") == 240)
        for leader, follower, playing in (
            (one, two, False),
            (one, two, True),
            (two, one, False),
            (two, one, True),
        ):
            leader.send("playing", playing)
            until(lambda follower=follower, playing=playing: follower.get("playing") == playing)
        one.wait_beats(8)
        print(json.dumps(bar_lines(shows, bars)))


if __name__ == "__main__":
    main(int(sys.argv[1]))
