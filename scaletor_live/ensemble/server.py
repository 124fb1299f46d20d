"""The stands' web server: one page, a stream of news, the chart and engraved staves. It can only be read."""

import asyncio
import json
import secrets
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path

from aiohttp import web

from ..controls.kinds import Choice, NoteName
from ..errors import UserError, at
from ..theory.catalogue import find_scale
from ..theory.clefs import CLEFS
from ..theory.tonality import Tonality, read_part
from .news import News
from .staff import engrave

MOST_CLIENTS = 100
_PAGE = Path(__file__).parent / "page"
_PAGE_PARTS = "stand.css", "stand-figures.js", "stand-chart.js", "stand.js"
_WRITE_SECONDS = 5.0
_ARRIVING = "#C25A00"
_HEADERS = {
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline'; img-src 'self' data:",
    "X-Content-Type-Options": "nosniff",
}


class Stands:
    def __init__(self, key: str | None, clock: Callable[[], float]) -> None:
        self._key, self._clock = key, clock
        self._news: News | None = None
        self._listeners: set[asyncio.Event] = set()
        self._messages: dict[str, bytes] = {}
        self._page = (_PAGE / "stand.html").read_text(encoding="utf-8")
        for name in _PAGE_PARTS:
            self._page = self._page.replace(f"/* {name} */", (_PAGE / name).read_text(encoding="utf-8"))
        self.app = web.Application(middlewares=[self._guard])
        routes = {
            "/": self._index,
            "/now.json": self._now,
            "/chart.json": self._chart,
            "/events": self._events,
            "/staff.svg": self._staff,
        }
        self.app.add_routes(web.get(path, handler) for path, handler in routes.items())

    @property
    def clients(self) -> int:
        return len(self._listeners)

    def tell(self, news: News) -> None:
        self._news = news
        self._messages = {}
        for listener in self._listeners:
            listener.set()

    @web.middleware
    async def _guard(
        self, request: web.Request, handler: Callable[[web.Request], Awaitable[web.StreamResponse]]
    ) -> web.StreamResponse:
        given = request.query.get("key", "").encode(errors="replace")
        if self._key and not secrets.compare_digest(given, self._key.encode()):
            return web.Response(status=403, text="This address needs its key. Scan the instrument's QR code.")
        try:
            return await handler(request)
        except UserError as error:
            return web.Response(status=400, text=str(error), headers=_HEADERS)

    async def _index(self, _: web.Request) -> web.Response:
        return web.Response(text=self._page, content_type="text/html", headers=_HEADERS)

    async def _now(self, request: web.Request) -> web.Response:
        return _json(self._latest().for_part(_part(request), self._clock()))

    async def _chart(self, request: web.Request) -> web.Response:
        news = self._latest()
        return _json({"id": news.chart_id, "bars": news.chart_for(_part(request)).bars})

    def _latest(self) -> News:
        if self._news is None:
            raise web.HTTPServiceUnavailable(text="The instrument is starting. Try again in a moment.")
        return self._news

    async def _staff(self, request: web.Request) -> web.Response:
        query = request.query
        written = Tonality(NoteName().read(query.get("tonic", "C")), find_scale(query.get("steps", ""), 12))
        clef = Choice(tuple(CLEFS)).read(query.get("clef", "treble"))
        marked = frozenset(query.get("mark", "").split()) & set(written.note_names)
        svg = engrave(written, clef, marked, _ARRIVING)
        return web.Response(
            text=svg, content_type="image/svg+xml", headers={"Cache-Control": "max-age=86400"}
        )

    async def _events(self, request: web.Request) -> web.StreamResponse:
        """Each stand has a task of its own and is sent only the latest, so a slow one delays no other."""
        part = _part(request)
        if self.clients >= MOST_CLIENTS:
            return web.Response(
                status=503, text=f"All {MOST_CLIENTS} stands are in use. Close one to free it."
            )
        changed = asyncio.Event()
        self._listeners.add(changed)
        response = web.StreamResponse(
            headers={"Content-Type": "text/event-stream", "Cache-Control": "no-store"}
        )
        try:
            with suppress(ConnectionError, TimeoutError):
                await response.prepare(request)
                news, now = self._news, self._clock()
                message = _event(news, part, now) if news and not news.is_out_of_date(now) else b""
                while True:
                    async with asyncio.timeout(_WRITE_SECONDS):
                        await response.write(message)
                    await changed.wait()
                    changed.clear()
                    message = self._message(part)
        finally:
            self._listeners.remove(changed)
            if request.transport:
                request.transport.abort()
        return response

    def _message(self, part: str) -> bytes:
        assert self._news
        if part not in self._messages:
            self._messages[part] = _event(self._news, part, self._clock())
        return self._messages[part]


def _json(table: dict[str, object]) -> web.Response:
    return web.json_response(table, headers={"Cache-Control": "no-store"})


def _event(news: News, part: str, time: float) -> bytes:
    return f"data: {json.dumps(news.for_part(part, time))}\n\n".encode()


def _part(request: web.Request) -> str:
    with at("part"):
        return read_part(request.query.get("part", "C"))
