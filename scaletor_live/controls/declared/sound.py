"""The effects, the main volume and the pitch."""

from ..control import Control, InSteps, action, of_rig
from ..group import Group
from ..kinds import Number, Taper
from .ranges import SHARE

_ECHOES = Number(0.05, 4, notches=(0.25, 1 / 3, 0.5, 0.75, 1, 1.5, 2))

SOUND = Group("Sound", "Effects and pitch", "sound")
REVERB_MIX = SOUND.add(Control("reverb.mix", SHARE, 0.25, "How much reverb", glides=True, label="Reverb"))
REVERB_SECONDS = SOUND.add(
    Control("reverb.seconds", Number(0.2, 20, Taper.LOG, decimals=1), 2.5, "How long the reverb rings")
)
DELAY_MIX = SOUND.add(Control("delay.mix", SHARE, 0.0, "How much echo", glides=True, label="Delay"))
DELAY_BEATS = SOUND.add(Control("delay.beats", _ECHOES, 0.75, "Beats between echoes"))
DELAY_FEEDBACK = SOUND.add(
    Control("delay.feedback", Number(0, 0.9), 0.35, "How much of an echo comes round again", glides=True)
)
FILTER = SOUND.add(
    Control(
        "filter",
        Number(-1, 1),
        0.0,
        "A resonant filter on the whole mix: below 0 it cuts highs, above 0 lows",
        glides=True,
        during_takes=True,
    )
)
FORCE = SOUND.add(
    Control("force", Number(-1, 1), 0.0, "How hard the band plays, from a whisper to full", glides=True)
)
PHRASING = SOUND.add(
    Control("phrasing", SHARE, 0.0, "How far the band's force follows the phrase and the kind of section")
)
VOLUME = SOUND.add(of_rig("volume", SHARE, 0.8, "The main volume", in_takes=True))
CONCERT_PITCH = SOUND.add(
    of_rig("concert_pitch", Number(380, 500, decimals=0), 440.0, "The A above middle C, in Hz", in_takes=True)
)
PANIC: Control[None] = SOUND.add(
    action("panic", "End every note and every echo", in_steps=InSteps.ON_ARRIVAL, during_takes=True)
)
