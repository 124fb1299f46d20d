"""Small MusicXML lead sheets, written for the tests. A quarter note has twelve divisions."""

import io
import zipfile

DOCTYPE = '<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 3.1 Partwise//EN" "partwise.dtd">'
START = '<barline location="left"><repeat direction="forward"/></barline>'
TEMPO = '<sound tempo="132"/>'


def note_of(which, name):
    alter = name.count("#") - name[1:].count("b")
    return f"<{which}><{which}-step>{name[0]}</{which}-step><{which}-alter>{alter}</{which}-alter></{which}>"


def harmony(root, kind="major", more="", text=None):
    printed = "" if text is None else f' text="{text}"'
    return f"<harmony>{note_of('root', root)}<kind{printed}>{kind}</kind>{more}</harmony>"


def degree(how, value, alter=0):
    return (
        f"<degree><degree-value>{value}</degree-value><degree-alter>{alter}</degree-alter>"
        f"<degree-type>{how}</degree-type></degree>"
    )


def rest(quarters=4):
    return f"<note><rest/><duration>{round(12 * quarters)}</duration></note>"


def note(more=""):
    return f"<note><pitch><step>B</step><octave>4</octave></pitch><duration>48</duration>{more}</note>"


def bar(root, quarters=4):
    return harmony(root) + rest(quarters)


def direction(shown, sound=""):
    sound = sound and f"<sound {sound}/>"
    return f"<direction><direction-type>{shown}</direction-type>{sound}</direction>"


def words(text, sound=""):
    return direction(f"<words>{text}</words>", sound)


def mark(text):
    return direction(f"<rehearsal>{text}</rehearsal>")


def back(times=""):
    times = times and f' times="{times}"'
    return f'<barline location="right"><repeat direction="backward"{times}/></barline>'


def ending(numbers):
    return f'<barline location="left"><ending number="{numbers}" type="start"/></barline>'


def attributes(inner):
    return f"<attributes>{inner}</attributes>"


def time(beats, unit):
    return f"<time><beats>{beats}</beats><beat-type>{unit}</beat-type></time>"


def sheet(*measures, others=(), opening=None, heading="", title="Tune", first=1, is_timewise=False):
    """`others` are further parts, and `opening` is the attributes of the first measure."""
    parts = {f"P{number}": [*part] for number, part in enumerate((measures, *others), 1)}
    for part in parts.values():
        part[0] = attributes("<divisions>12</divisions>" + (opening or time(4, 4))) + part[0]
    cells = [(name, n, text) for name, part in parts.items() for n, text in enumerate(part, first)]
    if is_timewise:
        body = "".join(
            f'<measure number="{number}">'
            + "".join(f'<part id="{name}">{text}</part>' for name, n, text in cells if n == number)
            + "</measure>"
            for number in range(first, first + len(measures))
        )
    else:
        body = "".join(
            f'<part id="{part}">'
            + "".join(f'<measure number="{n}">{text}</measure>' for name, n, text in cells if name == part)
            + "</part>"
            for part in parts
        )
    listed = "".join(
        f'<score-part id="{name}"><part-name>Horn {name}</part-name></score-part>' for name in parts
    )
    root = "score-timewise" if is_timewise else "score-partwise"
    heading = f"<movement-title>{title}</movement-title>{heading}"
    return f"<{root}>{heading}<part-list>{listed}</part-list>{body}</{root}>"


def packed(members, listed=None, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        if listed:
            container = f'<container><rootfiles><rootfile full-path="{listed}"/></rootfiles></container>'
            members = {"META-INF/container.xml": container} | members
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


TUNE = sheet(
    TEMPO + mark("A") + START + harmony("D", "minor-seventh") + note("<lyric><text>la</text></lyric>"),
    ending(1) + harmony("G", "dominant", degree("add", 9, -1)) + rest(2) + bar("Db", 2) + back(),
    ending(2) + harmony("C", "major-seventh", note_of("bass", "E")) + rest(),
    title="Été",
)
