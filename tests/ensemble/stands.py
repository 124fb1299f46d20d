"""The real server on loopback, told of a performance by a clock that the test moves."""

import asyncio
import threading
from contextlib import contextmanager

from aiohttp import web

from scaletor_live.ensemble.news import NewsWriter
from scaletor_live.ensemble.server import Stands
from scaletor_live.ensemble.staff import engrave
from scaletor_live.theory.tonality import Tonality

SIZES = (390, 720), (375, 553), (844, 340), (820, 1100)
VIEWS = "staff", "chart", "keyboard", "guitar", "bass", "degrees", "solfege", "drums"
# The page's clock stands still too, so it shows just what it was told.
STILL = "window.clock = 0; performance.now = () => window.clock"


class Room:
    def __init__(self, loop):
        self._loop, self.time, self.writer = loop, 0.0, NewsWriter()
        self.stands = Stands(None, lambda: self.time)
        self.news = self.address = None

    def tell(self, performance, seconds=0.0):
        """As the instrument does between ticks, so many seconds after it last did."""
        self.time += seconds
        if news := self.writer.news(performance.status, self.time):
            self.news = news
            self._loop.call_soon_threadsafe(self.stands.tell, news)

    def show(self, performance, page):
        """Returns when the page has the news. It is told a moment later than anything before."""
        page.evaluate("window.clock += 1e-6")
        self.tell(performance, 0.6)
        status = performance.status
        page.wait_for_function(
            "([bar, beat, name]) => news?.at === window.clock && news.bar === bar && news.preset === name"
            " && Math.abs(news.beat - beat) < 0.001 && askedChart === null",
            arg=[status.bar, status.beat, status.name],
            polling=5,
        )

    def open(self, context, query=""):
        page = context.new_page()
        page.errors = []
        page.on("pageerror", lambda error: page.errors.append(error))
        page.add_init_script(STILL)
        page.goto(self.address + query)
        return page


@contextmanager
def serving():
    engrave(Tonality.read("C major"), "treble")  # Verovio finds its fonts only from the main thread
    loop = asyncio.new_event_loop()
    room, thread = Room(loop), threading.Thread(target=loop.run_forever)
    runner = web.AppRunner(room.stands.app, handler_cancellation=True, shutdown_timeout=0.01)

    async def start():
        await runner.setup()
        await web.TCPSite(runner, "127.0.0.1", 0).start()

    thread.start()
    try:
        asyncio.run_coroutine_threadsafe(start(), loop).result()
        room.address = f"http://127.0.0.1:{runner.addresses[0][1]}/"
        yield room
    finally:
        asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
