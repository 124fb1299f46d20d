"""The stands process: serves the phones, so that none of them can hold up the music."""

import asyncio
import io
import socket

import segno
from aiohttp import web

from ..controls.declared.rig import PHONES, STANDS
from ..ensemble.news import StandsReport
from ..ensemble.server import Stands
from ..errors import UserError
from .child import DONE, Child
from .network import lan_address, listen, stands_key

USUAL_PORT = 8765
_POLL_SECONDS = 0.005


def run(child: Child) -> int:
    asyncio.run(_serve(child))
    return DONE


async def _serve(child: Child) -> None:
    wires, for_phones = child.wires, child.rig[PHONES]
    key, listener = stands_key() if for_phones else None, _listener(child, for_phones)
    stands = Stands(key, wires.now)
    while not (news := wires.for_stands.fresh()):
        if child.ending:
            return
        await asyncio.sleep(_POLL_SECONDS)
    stands.tell(news)
    runner = web.AppRunner(stands.app, access_log=None, handler_cancellation=True)
    await runner.setup()
    await web.SockSite(runner, listener).start()
    port = listener.getsockname()[1]
    address = f"http://{lan_address()}:{port}/?key={key}" if key else f"http://127.0.0.1:{port}/"
    announcement, clients = f"The stands are at {address}" + (_qr_code(address) if key else ""), None
    child.set_up_done()
    while child.rig[STANDS] and child.rig[PHONES] == for_phones and not child.ending:
        child.beat()
        if news := wires.for_stands.fresh():
            stands.tell(news)
        if clients != stands.clients:
            clients = stands.clients
            wires.stands_report.put(StandsReport(address, clients, announcement))
        await asyncio.sleep(_POLL_SECONDS)


def _listener(child: Child, for_phones: bool) -> socket.socket:
    """Started from the window, with no port asked for, any will do if the usual one is taken."""
    port = USUAL_PORT if child.launch.stands_port is None else child.launch.stands_port
    try:
        return listen("--stands", port, for_phones, socket.SOCK_STREAM)
    except UserError:
        return listen("--stands", 0, for_phones, socket.SOCK_STREAM)


def _qr_code(address: str) -> str:
    drawing = io.StringIO()
    segno.make_qr(address).terminal(drawing, compact=True)
    return "\n" + drawing.getvalue().rstrip("\n")
