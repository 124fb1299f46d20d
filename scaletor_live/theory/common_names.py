"""The scales that have names of their own.

Many aliases follow the tonal library (MIT); the rest are the usual modes, the melakartas, the Hindustani
thaats and ragas, Messiaen's modes, and the names in Gómez Aíza's paper.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product

from scaletor_engine import Scale

# Steps, name, aliases. Unnamed scales are named after these, and the earlier one wins a tie.
_FAMILIAR = """
2212221 Ionian, major
2122212 Dorian
2122122 Aeolian, minor, natural minor
2212212 Mixolydian, dominant
2221221 Lydian
1222122 Phrygian
1221222 Locrian
2122131 Harmonic Minor
2122221 Melodic Minor, jazz minor
2212131 Harmonic Major
1312131 Double Harmonic, double harmonic major, gypsy, byzantine
1312122 Phrygian Dominant, spanish, phrygian major, freygish, hijaz
2221212 Lydian Dominant, lydian ♭7, overtone, acoustic
1212222 Altered, super locrian, diminished whole tone, pomeroy
2131131 Hungarian Minor, double harmonic minor
22323 Major Pentatonic, pentatonic
32232 Minor Pentatonic, vietnamese 2
321132 Blues, minor blues
222222 Whole Tone, hexatonic, Messiaen 1
21212121 Diminished, whole-half diminished, octatonic
12121212 Half-Whole Diminished, dominant diminished, Messiaen 2
313131 Augmented
21414 Hirajoshi
14142 Iwato
14232 In-Sen
435 Major Triad
345 Minor Triad
336 Diminished Triad
444 Augmented Triad
4341 Major Seventh
4332 Dominant Seventh
3432 Minor Seventh
3333 Diminished Seventh
75 Fifth, power chord
66 Tritone
c Monotonic, unison
111111111111 Chromatic
"""

_OTHERS = """
1222212 Dorian ♭2, phrygian ♯6, phrygian ♮6, melodic minor second mode
2222121 Lydian Augmented, lydian ♯5
2212122 Mixolydian ♭6, melodic minor fifth mode, hindu, aeolian dominant
2121222 Half-Diminished, locrian ♯2, locrian ♮2, aeolian ♭5
1221312 Locrian ♮6, locrian 6, locrian sharp 6
2213121 Ionian Augmented, major augmented, major ♯5, ionian ♯5
2131212 Ukrainian Dorian, dorian ♯4, romanian minor, altered dorian
3121221 Lydian ♯2, lydian ♯9
1212213 Ultralocrian, superlocrian ♭♭7, superlocrian diminished
2121312 Dorian ♭5
1213122 Phrygian ♭4
2131221 Lydian Diminished, lydian ♭3
1312212 Mixolydian ♭2
3122121 Lydian Augmented ♯2
1221213 Locrian ♭♭7
3121311 Lydian ♯2 ♯6
1213113 Ultraphrygian
1311312 Oriental
3113121 Ionian ♯2 ♯5
1131213 Locrian ♭♭3 ♭♭7
1222221 Neapolitan Major, neapolitan
1222131 Neapolitan Minor, balinese
2211222 Locrian Major, arabian
1321131 Double Harmonic Lydian
3112131 Augmented Heptatonic
2222211 Leading Whole Tone
2221122 Lydian Minor
3121212 Hungarian Major
1212132 Flamenco
1231131 Todi, todi raga
1311231 Persian
1322211 Enigmatic
23232 Egyptian, suspended pentatonic
32322 Malkos, malkos raga, malkauns
23223 Ritusen, yo
41241 Ionian Pentatonic
41232 Mixolydian Pentatonic, indian
41142 Neapolitan Major Pentatonic
32214 Vietnamese 1
12414 Pelog
14214 Kumoijoshi, miyako-bushi
42141 Lydian Pentatonic, chinese
32142 Locrian Pentatonic, minor seven flat five pentatonic
32223 Minor Six Pentatonic
21423 Kumoi, flat three pentatonic
22314 Flat Six Pentatonic
13323 Scriabin
42222 Whole Tone Pentatonic
42231 Lydian ♯5 Pentatonic, lydian ♯5p pentatonic
42132 Lydian Dominant Pentatonic
32241 Minor-Major Pentatonic, minor ♯7m pentatonic
31242 Super Locrian Pentatonic
211323 Major Blues
212241 Minor Hexatonic
232212 Piongio
132312 Prometheus Neapolitan
222312 Prometheus, mystic
132222 Mystery ♯1
131313 Six Tone Symmetric, Raga Vasanta Pentachord 5aug
132132 Raga Indupriya, Raga Indupriya India, petrushka
123123 Messiaen 2 Truncated, Messiaen II Truncated
114114 Messiaen 5 Second Form, Messiaen V
141141 Messiaen 5
211211211 Messiaen 3
11311131 Messiaen 4
22112211 Messiaen 6
1112111121 Messiaen 7
22122111 Bebop, bebop dominant
21112212 Bebop Minor, bebop dorian
22121121 Bebop Major
12211122 Bebop Locrian
21221211 Bebop Harmonic Minor, minor bebop
13111131 Purvi, purvi raga
12112122 Spanish Heptatonic, spanish eight tone
22111221 Ichikosucho
21221121 Minor Six Diminished
31122111 Kafi Raga
211111212 Composite Blues
3342 Half-Diminished Seventh
255 Suspended Second, sus2
525 Suspended Fourth, sus4
"""

# The ten thaats, each with ragas that use all its notes, and then ragas of five and six notes. A raga is far
# more than its notes. Plain "Purvi" and "Kafi Raga" are the tonal library's scales of eight.
_HINDUSTANI = """
2212221 Bilawal
2221221 Kalyan, Yaman
2212212 Khamaj, Jhinjhoti
1312131 Bhairav, Kalingada
1321131 Poorvi, Purvi thaat, Puriya Dhanashri, Shree
1321221 Marwa, Puriya Kalyan
2122212 Kafi, Bhimpalasi, Bageshri
2122122 Asavari, Jaunpuri, Darbari, Darbari Kanada
1222122 Bhairavi, Bilaskhani Todi
1231131 Miyan ki Todi, Multani
1312212 Ahir Bhairav
2131221 Madhuvanti
22323 Bhupali, Deshkar
23223 Durga
23232 Megh, Madhmad Sarang
32232 Dhani
21423 Shivranjani
22341 Hamsadhwani
32331 Chandrakauns
42321 Hindol
"""

OTHER_SPELLINGS = {
    "Bilaval": "Bilawal",
    "Khammaj": "Khamaj",
    "Marva": "Marwa",
    "Asawari": "Asavari",
    "Iman": "Yaman",
    "Bhoopali": "Bhupali",
    "Bhoop": "Bhupali",
    "Bageshree": "Bageshri",
    "Hansadhwani": "Hamsadhwani",
    "Kalyani": "Mechakalyani",
    "Shankarabharanam": "Dheerasankarabharanam",
    "Kirwani": "Keeravani",
    "maj": "major",
    "min": "minor",
    "dim": "diminished",
    "aug": "augmented",
    "alt": "altered",
    "mixo": "mixolydian",
    "whole-half": "diminished",
    "half-whole": "half-whole diminished",
}

_MELAKARTAS = """
Kanakangi Ratnangi Ganamurti Vanaspati Manavati Tanarupi Senavati Hanumatodi Dhenuka Natakapriya
Kokilapriya Rupavati Gayakapriya Vakulabharanam Mayamalavagowla Chakravakam Suryakantam Hatakambari
Jhankaradhvani Natabhairavi Keeravani Kharaharapriya Gourimanohari Varunapriya Mararanjani Charukesi
Sarasangi Harikambhoji Dheerasankarabharanam Naganandini Yagapriya Ragavardhini Gangeyabhushani
Vagadheeswari Shulini Chalanata Salagam Jalarnavam Jhalavarali Navaneetam Pavani Raghupriya Gavambhodi
Bhavapriya Shubhapantuvarali Shadvidamargini Suvarnangi Divyamani Dhavalambari Namanarayani Kamavardhini
Ramapriya Gamanashrama Vishwambari Shamalangi Shanmukhapriya Simhendramadhyamam Hemavati Dharmavati
Neetimati Kantamani Rishabhapriya Latangi Vachaspati Mechakalyani Chitrambari Sucharitra Jyotiswarupini
Dhatuvardhani Nasikabhushani Kosalam Rasikapriya
"""

Entry = tuple[Scale, list[str]]


@cache
def table() -> dict[Scale, list[str]]:
    """Each scale's names. The first is the one that is shown."""
    names: dict[Scale, list[str]] = {}
    for scale, more in (*_entries(_FAMILIAR), *_entries(_OTHERS), *_melakartas(), *_entries(_HINDUSTANI)):
        names.setdefault(scale, []).extend(more)
    return names


@cache
def familiar_scales() -> list[Scale]:
    return [scale for scale, _ in _entries(_FAMILIAR)]


def _entries(table: str) -> Iterator[Entry]:
    for line in table.strip().splitlines():
        steps, names = line.split(" ", 1)
        yield Scale.from_steps(int(step, 16) for step in steps), names.split(", ")


def _melakartas() -> Iterator[Entry]:
    """In their traditional order: by the fourth, then the lower pair of notes, then the upper pair."""
    pairs = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
    shapes = zip(_MELAKARTAS.split(), product((5, 6), pairs, pairs), strict=True)
    for number, (name, (fourth, lower, upper)) in enumerate(shapes, 1):
        notes = (*lower, fourth, 7, *(7 + note for note in upper))
        yield Scale.from_notes(notes), [name, f"melakarta {number}"]
