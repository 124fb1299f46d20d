"""Twenty minutes of random gestures and 2,000 recalls, with sound, window, keys and MIDI out."""

import random
import re
import sys
import time

from scaletor_live.library import shelf

from .timing import stage

MINUTES, RECALLS, GESTURES_TO_A_RECALL = 20, 2000, 6
ACTIONS = (
    "freeze",
    "subspace",
    "release_freeze",
    "release_subspace",
    "reset",
    "anneal",
    "undo",
    "next_scale",
    "rewind",
)


def gesture(show, surface, piano, luck):
    control, start = luck.choice([*range(8), *range(16, 24)]), luck.randrange(100)
    surface.send(*([0xB0, control, start + step] for step in range(luck.randrange(28))))
    piano.send(
        [luck.choice([0x80, 0x80, 0x90]), luck.randrange(55, 70), 90], [0xB0, 64, 127 * (luck.random() < 0.1)]
    )
    show.send(*luck.choice([*((action,) for action in ACTIONS), ("recall.beats", luck.choice([0, 1, 4]))]))


def own_megabytes(show):
    """Without libraries, whose pages are shared or not according to what else is running."""
    return (
        sum(info.rss - info.shared for info in (process.memory_info() for process in show.everyone())) / 1e6
    )


def report_crashes(show, logs):
    """The logs go with the rig's folder, and a crash takes twenty minutes to see again."""
    roles = re.findall(r"The (\w+) process stopped", show.said)
    for role in sorted(set(roles)):
        print(f"The {role} process stopped:\n{(logs / f'{role}.log').read_text()[-4000:]}", file=sys.stderr)
    return len(roles)


def measure():
    luck, names = random.Random(1), [item.key for item in shelf.listings()]
    with stage() as rig:
        surface, piano, synth = map(rig.plug, ("nanoKONTROL2", "piano", "synth"))
        show = rig.start("--keys", "piano", "--midi-out", "synth").wait_for_start()
        start, minutes, unheard, all_heard = time.monotonic(), [], set(names), 0
        for number in range(RECALLS * GESTURES_TO_A_RECALL):
            time.sleep(
                max(0, start + 60 * MINUTES * number / (RECALLS * GESTURES_TO_A_RECALL) - time.monotonic())
            )
            gesture(show, surface, piano, luck)
            if number % GESTURES_TO_A_RECALL == 0:
                show.send("recall", name := luck.choice(names))
                if name in unheard:
                    unheard.remove(name)
                    last_heard, all_heard = name, len(minutes)
                surface.heard().clear()
                synth.heard()
            if time.monotonic() - start > 60 * (len(minutes) + 1) - 1:
                minutes.append(own_megabytes(show))
        piano.send([0xB0, 64, 0], *([0x80, key, 0] for key in range(55, 70)))
        show.send("playing", False)
        time.sleep(1)
        unended, crashes = synth.sounding(), report_crashes(show, rig.folder / "home" / "logs")
        # Quitting ends whatever the instrument holds. An ending that is still missing was sent, and lost.
        show.quit()
        time.sleep(1)
        lost, notes = synth.sounding(), sum(message[0] >> 4 == 9 for message in synth.heard())
    yield "Soak: crashes; stuck notes", "None; none", f"{crashes}; {len(unended - lost)} of {notes}"
    yield "Soak: note-offs that were sent and never arrived", "None", f"{len(lost)}"
    growth = f"{minutes[0]:.0f} MB after a minute, then {minutes[-1] / minutes[0] - 1:+.1%}"
    yield "Soak: memory that the processes have allocated", "", growth
    later = f"{minutes[all_heard]:.0f} MB, then {minutes[-1] / minutes[all_heard] - 1:+.1%}"
    yield (
        f"Soak: the same from minute {all_heard + 1}, which first recalls {last_heard}, the last preset",
        "Under 5%",
        later,
    )
