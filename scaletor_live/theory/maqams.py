"""The names of the Arabic maqam scales and of their notes, in 24 divisions.

A maqam is far more than its scale, and players tune its notes by ear. These are the steps by which it is
usually written down.
"""

from functools import cache
from itertools import product

from scaletor_engine import Scale

from .name_reading import key_of
from .notes import letter, pitch_class, read_note

DIVISIONS = 24

# By the steps in quarter tones. The first name is the one that is shown.
_MAQAMS = {
    "4334433": "Rast",
    "4334424": "Suzdilara",
    "4334262": "Suznak",
    "4334334": "Nairuz, Nayruz",
    "4334442": "Mahur",
    "3344244": "Bayati, Bayyati",
    "3344334": "Husayni, Husseini",
    "3342624": "Bayati Shuri, Karjighar",
    "3326244": "Saba",
    "3443343": "Sikah, Segah",
    "3426243": "Huzam",
    "3433443": "Iraq",
    "3433263": "Bastanikar",
    "2624334": "Hijaz, Hejaz",
    "2624262": "Hijazkar, Shahnaz",
    "2624424": "Zanjaran",
    "4244262": "Nahawand",
    "4244244": "Farahfaza",
    "4244334": "Ushshaq Masri",
    "2444244": "Kurd",
    "4424442": "Ajam",
    "4424262": "Shawq Afza",
    "4424433": "Jiharkah",
    "4262424": "Nikriz",
    "4262262": "Nawa Athar",
    "2462262": "Athar Kurd",
}
# The ajnas that span a fourth. Two of them with a whole tone between make a scale.
_AJNAS = {
    "433": "Rast",
    "334": "Bayati",
    "343": "Iraq",
    "262": "Hijaz",
    "424": "Nahawand",
    "244": "Kurd",
    "442": "Ajam",
}
_LETTERS = "CDEFGAB"
_SIGNS = {0: "", -1: "½♭", 1: "½♯", -2: "♭", 2: "♯"}  # by quarter tones, the plainest first


@cache
def table() -> dict[Scale, list[str]]:
    """A scale with no name of its own is called after its lower jins and its upper one."""
    names = {steps: listed.split(", ") for steps, listed in _MAQAMS.items()}
    for (lower, first), (upper, second) in product(_AJNAS.items(), repeat=2):
        names.setdefault(f"{lower}4{upper}", []).append(f"{first} with {second}")
    return {Scale.from_steps(map(int, steps)): listed for steps, listed in names.items()}


def named(text: str) -> Scale | None:
    return _by_key().get(key_of(text).removeprefix("maqam"))


@cache
def _by_key() -> dict[str, Scale]:
    """A name that two scales have belongs to the first."""
    return {key_of(name): scale for scale, names in reversed(table().items()) for name in names}


def note_labels(tonic: int, scale: Scale) -> list[str]:
    """Each note takes the letter of its degree if seven can, or else the plainest name."""
    first, labels = _LETTERS.index(letter(tonic)), []
    for degree, note in enumerate(scale.notes):
        names = {
            name: sign
            for shift, sign in _SIGNS.items()
            for name in _LETTERS
            if (2 * pitch_class(tonic) + note - 2 * pitch_class(read_note(name)) - shift) % DIVISIONS == 0
        }
        own = _LETTERS[(first + degree) % 7]
        name = own if own in names and (scale.length == 7 or not degree) else next(iter(names))
        labels.append(name + names[name])
    return labels
