from scaletor_live.music.events import NoteOff, NoteOn
from scaletor_live.stage.note_port import NotePort
from scaletor_live.wires import Wires


class Cable:
    """Ports that drop out when they are told to, in time that is handed to them."""

    def __init__(self):
        self.time, self.dropped, self.sent = 0.0, False, []
        wires = Wires()
        wires.now = lambda: self.time
        self.notes = NotePort(self, wires)
        self.notes.move_to("synth")

    def send(self, port, message):
        self.sent.append(message.hex())

    def dropped_out(self):
        dropped, self.dropped = self.dropped, False
        return dropped

    def play(self, *pitches):
        """A negative pitch ends that note."""
        for pitch in pitches:
            self.notes.play(NoteOn(0, 0, "arp", pitch, 64) if pitch > 0 else NoteOff(0, 0, "arp", -pitch))

    def repeats_after(self, seconds, dropout):
        self.time, self.dropped, self.sent = self.time + seconds, dropout, []
        self.notes.repeat_doubtful_endings()
        return self.sent


def test_a_dropout_repeats_recent_note_offs_and_cuts_no_note_short():
    cable = Cable()
    cable.play(60, -60)
    assert cable.repeats_after(1, dropout=False) == []
    cable.play(62, -62, 64, -64, 64, 65)
    assert cable.repeats_after(0.1, dropout=False) == []
    assert cable.repeats_after(0.1, dropout=True) == ["813e00"]
    assert cable.repeats_after(1, dropout=True) == []
