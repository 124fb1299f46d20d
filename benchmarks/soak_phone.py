"""A phone at the stands, which is also the soak's witness of where the band is in the piece."""

import json
import threading
import time
from contextlib import suppress
from http.client import HTTPException
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

_PATIENCE_SECONDS = 30


class Phone:
    """It asks for what the page would. `seen` keeps the news, so that a short state cannot be missed."""

    def __init__(self, port):
        self._address, self._opener = f"http://127.0.0.1:{port}", build_opener(ProxyHandler({}))
        self._fetched, self.seen = set(), []
        threading.Thread(target=self._follow, daemon=True).start()

    def forget(self):
        self.seen = []

    def _follow(self):
        while True:
            with suppress(OSError, HTTPException), self._open("events", part="Bb") as stream:
                for line in stream:
                    if line.startswith(b"data: "):
                        self._show(json.loads(line.removeprefix(b"data: ")))
            time.sleep(1)

    def _show(self, news):
        self.seen.append(news)
        if news["chart"]:
            self._fetch("chart.json", part="Bb", id=news["chart"])
        for scale, is_marked in (news["now"], False), (news["next"], True):
            if scale and sum(scale["steps"]) == 12:
                steps, mark = " ".join(map(str, scale["steps"])), " ".join(scale["changing"]) * is_marked
                self._fetch("staff.svg", tonic=scale["tonic"], steps=steps, mark=mark)

    def _fetch(self, path, **fields):
        """Once, as a browser would."""
        if (key := (path, *fields.values())) not in self._fetched:
            self._fetched.add(key)
            with self._open(path, **fields) as answer:
                answer.read()

    def _open(self, path, **fields):
        return self._opener.open(f"{self._address}/{path}?{urlencode(fields)}", timeout=_PATIENCE_SECONDS)
