import asyncio
import json
from dataclasses import replace

from aiohttp import ClientSession, TCPConnector
from aiohttp.test_utils import TestServer as Server

from scaletor_live.ensemble.news import News
from scaletor_live.ensemble.server import MOST_CLIENTS, Stands
from tests.support import begun, play


def served(test, key=None):
    session = begun("five-whole-tones", "advance.rule=mode")
    play(session, 5)
    stands, news = Stands(key, lambda: session.now + 0.3125), News(session.now, session.status)
    stands.tell(news)

    async def run():
        async with (
            Server(stands.app, host="127.0.0.1") as server,
            ClientSession(server.make_url("/"), connector=TCPConnector(limit=0)) as client,
        ):
            await test(client, stands, news)

    asyncio.run(run())


def test_now_json_is_written_for_the_part():
    async def test(client, *_):
        now = await (await client.get("/now.json?part=Bb")).json()
        assert (now["now"]["tonic"], now["next"]["name"], now["next"]["changing"]) == (
            "D",
            "Dorian",
            ["F", "C"],
        )
        assert (now["beats_to_next"], now["bar"], now["tempo"]) == (2.5, 2, 96)
        statuses = [
            (await client.get(path)).status for path in ("/now.json?part=H", "/staff.svg?steps=99", "/x")
        ]
        assert [*statuses, (await client.post("/now.json")).status] == [400, 400, 404, 405]

    served(test)


def test_with_a_key_nothing_is_served_without_it():
    async def test(client, *_):
        for path in ("/?", "/now.json?", "/events?", "/staff.svg?steps=major&"):
            assert [(await client.get(path + key)).status for key in ("", "key=é", "key=sesame")] == [
                403,
                403,
                200,
            ]

    served(test, key="sesame")


def test_stands_that_never_read_hold_up_no_other_and_one_too_many_is_refused():
    async def test(client, stands, news):
        reader, *deaf = [await client.get("/events") for _ in range(MOST_CLIENTS)]
        refused = await client.get("/events")
        assert (refused.status, "100 stands" in await refused.text()) == (503, True)
        await reader.content.readuntil(b"\n\n")
        for bar in range(40):
            stands.tell(News(news.time, replace(news.status, bar=bar, note="long " * 4000)))
            assert json.loads((await reader.content.readuntil(b"\n\n"))[6:])["bar"] == bar
        for response in deaf:
            response.close()

    served(test)
