"""Puts the names of keys into English, from German, Dutch, Swedish, French, Italian, Spanish, Portuguese."""

import re

from .name_reading import key_of

_SYLLABLES = {"do": "C", "ut": "C", "re": "D", "mi": "E", "fa": "F", "sol": "G", "la": "A", "si": "B"}
_FLAT, _SHARP = r"b[eéÉ]mol(?:le)?|flat|b", r"di[eèÈ]se|diesis|s[ou]stenido|sharp|\#"
# Do and Do7 are left alone, since they are diminished chords on D.
_TONIC = re.compile(
    rf"""(?:(?P<syllable>d[oóÓ]|ut|r[eéÉ]|mi|f[aáÁ]|sol|l[aáÁ]|si)|(?P<letter>[a-h]))
    (?:[ -]?(?:(?P<flat>{_FLAT})|(?P<sharp>{_SHARP}))
    |(?(letter)(?:(?P<is>iss?)|(?P<es>ess?|(?<=[ae])ss?))|(?!)))?
    (?P<rest>[\s-].*|(?<!do)(?:[0-9m].*)?)""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_GERMANIC = {
    "major": "dur",
    "minor": "moll mol",
    "harmonic": "harmonisch harmonisches harmonisk",
    "melodic": "melodisch melodisches melodisk",
    "natural": "naturlich naturliches",
    "pentatonic": "pentatonik pentatonisch",
    **{f"{stem}ian": f"{stem}isch {stem}isk" for stem in ("ion", "dor", "phryg", "lyd", "mixolyd")},
    "aeolian": "aolisch aeolisch",
    "locrian": "lokrisch",
}
_ROMANCE = {
    "major": "majeur majeure maggiore mayor maior",
    "minor": "mineur mineure minore menor",
    "harmonic": "harmonique armonica armonico harmonica harmonico",
    "melodic": "melodique melodica melodico",
    "natural": "naturel naturelle naturale",
    "pentatonic": "pentatonique pentatonica pentatonico",
    "ionian": "ionien ionico jonico",
    "dorian": "dorien dorico",
    "phrygian": "phrygien frigio",
    "lydian": "lydien lidio",
    "mixolydian": "mixolydien misolidio mixolidio",
    "aeolian": "eolien eolio eolico",
    "locrian": "locrien locrio",
}
_GERMANIC_WORDS = {word: english for english, words in _GERMANIC.items() for word in words.split()}
_WORDS = _GERMANIC_WORDS | {word: english for english, words in _ROMANCE.items() for word in words.split()}
_WORD = re.compile(r"[^\W\d]+")


def in_english(text: str) -> str:
    """H-Dur is B major, B-Dur is Bb major, and La mineur is A minor. English keeps its meaning."""
    found = _TONIC.fullmatch(text)
    rest = found["rest"] if found else text
    english = _WORD.sub(lambda word: _WORDS.get(key_of(word[0]), word[0]), rest)
    if not found:
        return english
    name = _SYLLABLES[key_of(found["syllable"])] if found["syllable"] else found["letter"].upper()
    is_german = found["letter"] and _GERMANIC_WORDS.keys() & map(key_of, _WORD.findall(rest))
    is_flat = found["flat"] or found["es"] or (is_german and name == "B")
    sign = "#" if found["sharp"] or found["is"] else "b" if is_flat else ""
    return name.replace("H", "B") + sign + (re.sub("^-", " ", english) if english != rest else english)
