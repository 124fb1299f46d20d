import asyncio
import json
from dataclasses import replace

import pytest
from aiohttp import ClientSession, TCPConnector
from aiohttp.test_utils import TestServer as Server

from scaletor_live.ensemble.news import News, NewsWriter
from scaletor_live.ensemble.server import MOST_CLIENTS, Stands
from scaletor_live.errors import UserError
from tests.support import begun, do, play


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


def test_now_json_gives_the_bars_left_and_the_next_piece_or_null():
    def told():
        now = News(0, session.status).for_part("C", 0)
        return now["bars_left"], now["next_piece"]

    session = begun("first-light")
    assert told() == (None, None)
    do(session, "set_list=an-evening", "entry=4", "recall.quantize=bar"), play(session, 0.5)
    caravan = {"name": "Night caravan", "note": "In seven.", "tempo": 138, "beats_per_bar": 7, "beat_unit": 4}
    assert told() == (None, caravan)
    do(session, "next_preset")
    assert told() == (1, caravan)


def test_news_is_sent_when_it_is_new_and_never_from_a_bar_line_that_has_not_been_played():
    session, writer, sent = begun("porch-blues", "running=false"), NewsWriter(), []
    for _ in range(6 * 192):
        session.tick()
        sent += filter(None, [writer.news(session.status, session.now)])
    assert 6 < len(sent) < 20
    assert all(news.status.bar == news.status.form.bar for news in sent)
    with pytest.raises(UserError, match="60 letters"):
        writer.cue("x" * 61, session.now)


def test_with_a_key_nothing_is_served_without_it():
    async def test(client, *_):
        for path in ("/?", "/now.json?", "/events?", "/chart.json?", "/staff.svg?steps=major&"):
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
