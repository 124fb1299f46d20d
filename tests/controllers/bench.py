"""A hub, a session and one device, in time that is handed to them."""

from contextlib import suppress

from scaletor_controllers.hub import Hub
from scaletor_controllers.learn import Lesson
from scaletor_live.errors import UserError
from scaletor_live.library import layouts
from scaletor_live.library.preset import shelf
from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.inputs.surface_targets import SurfaceTargets
from tests.support import begun, do, read

PROFILES = [
    layouts.load_profile(str(path)) for path in sorted(layouts.FACTORY.iterdir(), key=lambda path: path.stem)
]


class Bench:
    def __init__(self, port, *steps, echo=None):
        self.port, self.session, self.said, self.sent = port, begun(), [], []
        for step in steps:
            do(self.session, step)
            self.session.instrument.run_out()
        self.session.around.presets.see(shelf.listings())
        self.show = Show(self.session)
        self.desk = SurfaceTargets(self.show, self._do)
        self.hub = Hub(self.desk, PROFILES, self.said.append)
        self.hub.see_ports([port], [port])
        self._time, self._echo, self._echoes = 1.0, echo, []
        self.wait(0.6)

    def __getitem__(self, address):
        return read(self.session, address)

    @property
    def surface(self):
        return self.hub.connections[self.port].surface

    def send(self, *messages):
        self.show.tend()
        return [self.hub.hear(self.port, bytes.fromhex(message), self._time) for message in messages]

    def wait(self, seconds=0.3):
        before = len(self.sent)
        for _ in range(round(seconds * 100)):
            self._time += 0.01
            self.show.tend()
            while self._echoes and self._echoes[0][0] <= self._time:
                self.send(self._echoes.pop(0)[1])
            for _, message in self.hub.tick(self._time):
                self.sent.append(message.hex(" ").upper())
                self._echoes += [(self._time + self._echo, self.sent[-1])] if self._echo else []
        return self.sent[before:]

    def learn(self, target, *messages):
        self.hub.lesson = Lesson(target, self.desk.wants_button(target))
        self.send(*messages)
        self.wait(1.1)

    def _do(self, step):
        with suppress(UserError):
            self.show.do(step)
