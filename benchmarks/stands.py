"""From a change of scale sent by OSC, to its arrival at the last of 50 stands."""

import asyncio
import json
import time

import numpy as np
from aiohttp import ClientSession, TCPConnector

from scaletor_engine import Scale
from scaletor_live.theory.tonality import PARTS
from tests.rig import free_port, until

from .figure import Figure, at_most
from .timing import stage


async def arrival(stand, steps):
    while json.loads((await stand.content.readuntil(b"\n\n"))[6:])["now"]["steps"] != steps:
        pass
    return time.perf_counter()


async def delays(show, port):
    async with ClientSession(f"http://127.0.0.1:{port}", connector=TCPConnector(limit=0)) as client:
        stands, found = [await client.get(f"/events?part={[*PARTS][number % 4]}") for number in range(50)], []
        for index in range(1, 2048, 7):
            await asyncio.sleep(0.05)
            steps, sent = list(Scale(12, index).steps), time.perf_counter()
            show.send("selected", *steps)
            found.append(max(await asyncio.gather(*(arrival(stand, steps) for stand in stands))) - sent)
        return 1000 * np.array(found)


ARRIVAL = Figure("From a change of scale to the last of 50 stands, 99 times in 100", "ms", at_most(50))


def measure():
    with stage() as rig:
        show = rig.start("five-whole-tones", "--stands", port := free_port()).wait_for_start()
        until(lambda: "The stands are at" in show.said)
        found = asyncio.run(delays(show, port))
    yield ARRIVAL, np.percentile(found, 99), f"the median is {np.median(found):.0f} ms"
