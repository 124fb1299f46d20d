"""The stand in a real browser, with the real server, and a clock that the test moves."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from scaletor_live.library.set_list.set_lists import load_set_list
from tests.ensemble.stands import SIZES, VIEWS, serving
from tests.support import begun, do, play, record, replay

LONG_NOTE = (
    "Wait for the nod, then come in under the flute, and keep to the low register. " * 2 + "NOT the last bar"
)
_QUIET = "version = 1\nrunning = false\nfield.level = 0\narp.level = 0\npad.level = 0\n"
SET = {
    "Opener": 'tempo = 120\nbeats_per_bar = 2\nchart = "[A] C | F | [B] Dm7 | G7"',
    "Caravan": 'tempo = 138\nchart = "[Head] 3/4 Dm | 5/8 Gm | 3/4 A7"',
    "Closer": 'tempo = 90\nbeats_per_bar = 2\nbeat_unit = 4\nchart = "[Out] Bb | F7"\n"chart.choruses" = 1',
}
READ = """() => {
  const text = (selector) => document.querySelector(selector)?.innerText ?? "";
  const warning = ["b", "span", "strong", "small"].map((tag) => text(`#warning ${tag}`));
  const place = ["#preset", "#section", "#chorus", "#bar", "#metre", "#form .lit .changes"].map(text);
  return [...place, warning.filter(Boolean).join(" | "), text("#following")];
}"""
FAULTS = (Path(__file__).parent / "layout_faults.js").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def phone(browser):
    return browser.new_context(viewport={"width": 390, "height": 720}, has_touch=True)


@pytest.fixture
def room(phone):
    with serving() as room:
        yield room
        for page in phone.pages:
            page.evaluate("localStorage.clear()")
            page.close()
            assert page.errors == []


def gig(folder, pieces, *steps, note="Play {}", bars=()):
    entries = ""
    for name, text in pieces.items():
        (folder / f"{name}.toml").write_text(f'{_QUIET}name = "{name}"\n{text}')
        entries += f'[[entry]]\npreset = "{name}.toml"\nnote = "{note.format(name)}"\n'
        entries += f"bars = {bars[name]}\n" if name in bars else ""
    (folder / "gig.toml").write_text("version = 1\n" + entries)
    session = begun()
    session.recalls.open(listed := load_set_list(str(folder / "gig.toml")))
    session.begin(listed.entries[0].preset, 0)
    do(session, *steps)
    return session


def test_a_stand_follows_a_set_of_three_and_every_warning_is_true(room, phone, tmp_path):
    session = gig(tmp_path, SET, "stop", "recall.quantize=warn", bars={"Caravan": 3})
    page, seen = room.open(phone, "?part=Bb&view=chart"), []
    moves = {0: ["count"], 6: ["loop.from_bar=3", "loop.to_bar=4", "loop.on=true"], 10: ["loop.on=false"]}
    moves[12] = ["next_preset"]
    for beat in range(32):
        do(session, *moves.get(beat, ()) * (beat == 0))
        play(session, 0.25)
        do(session, *moves.get(beat, ()) * (beat > 0))
        room.show(session, page)
        seen.append(page.evaluate(READ))
        play(session, 0.75)
    caravan, closer = "Next: Caravan | 3/4 · 138 bpm", "Next: Closer | 2/4 · 90 bpm"
    assert [" | ".join(filter(None, each[:7])) for each in seen] == [
        "Opener | A | Chorus 1 | Bar 1 | 2/4 | D | Count-in | 2/4 · 120 bpm | 1",
        "Opener | A | Chorus 1 | Bar 1 | 2/4 | D | Count-in | 2/4 · 120 bpm | 2",
        *["Opener | A | Chorus 1 | Bar 1 | 2/4 | D"] * 2,
        *["Opener | A → B | Chorus 1 | Bar 2 | 2/4 | G"] * 2,
        *["Opener | B | Chorus 1 | Bar 3 | 2/4 | Em7 | Loop | Bars 3–4"] * 2,
        "Opener | B | Chorus 1 | Bar 4 | 2/4 | A7 | Loop | To bar 3 | 2 | beats",
        "Opener | B | Chorus 1 | Bar 4 | 2/4 | A7 | Loop | To bar 3 | 1 | beat",
        *["Opener | B | Chorus 1 | Bar 3 | 2/4 | Em7"] * 2,
        *[f"Opener | B → A | Chorus 1 | Bar 4 | 2/4 | A7 | {caravan} | 2 | bars"] * 2,
        f"Opener | A | Chorus 2 | Bar 1 | 2/4 | D | {caravan} | 2 | beats",
        f"Opener | A | Chorus 2 | Bar 1 | 2/4 | D | {caravan} | 1 | beat",
        *[f"Caravan | Head | Chorus 1 | Bar 1 | 3/4 | Em | {closer} · 5/8 next bar | 3 | bars"] * 3,
        *[f"Caravan | Head | Chorus 1 | Bar 2 | 5/8 | Am | {closer} · 3/4 next bar | 2 | bars"] * 5,
        f"Caravan | Head | Chorus 1 | Bar 3 | 3/4 | B7 | {closer} | 3 | beats",
        f"Caravan | Head | Chorus 1 | Bar 3 | 3/4 | B7 | {closer} | 2 | beats",
        f"Caravan | Head | Chorus 1 | Bar 3 | 3/4 | B7 | {closer} | 1 | beat",
        *["Closer | Out | Chorus 1/1 | Bar 1 | 2/4 | C | Ending | 2 | bars"] * 2,
        "Closer | Out | Chorus 1/1 | Bar 2 | 2/4 | G7 | Ending | Last bar | 2 | beats",
        "Closer | Out | Chorus 1/1 | Bar 2 | 2/4 | G7 | Ending | Last bar | 1 | beat",
        "Closer | Out | Chorus 1/1 | Bar 2 | 2/4 | G7 | Last chord",
    ]
    assert [seen[beat][7] for beat in (2, 13, 20)] == [
        "Next: Caravan · 3/4 · 138 bpm",
        "Play Caravan",
        "Play Closer",
    ]


def test_every_view_fills_every_screen_with_names_that_can_be_read(room, phone, tmp_path):
    pieces = {"Tune": 'style = "bossa"\nchart = "[Verse] C#m7b5 F#7b9 | Bm7/A | 30 bars"', "Other": ""}
    plain = gig(tmp_path, pieces, note=LONG_NOTE)
    warned = gig(tmp_path, pieces, "recall.quantize=warn", "next_preset")
    tuned = begun("paper-startup", "divisions=17", "harmony.beats=4")
    page = room.open(phone)
    for session, views in ((plain, VIEWS), (warned, VIEWS), (tuned, ("staff", "chart"))):
        play(session, 0.25)
        room.show(session, page)
        for width, height in SIZES:
            page.set_viewport_size({"width": width, "height": height})
            choose = "(view) => { document.querySelector('#view').value = view; draw(); }"
            for view in views:
                page.evaluate(choose, view)
                assert page.evaluate(FAULTS) == [], (session.status.name, view, width, height)


def test_the_chart_turns_its_own_pages_and_is_fetched_once(room, phone):
    session, asked = begun("porch-blues", "running=false"), []
    page = room.open(phone, "?view=chart")
    page.on("request", lambda request: asked.append(request.url))
    is_in_view = """(number) => {
      const [bar, panel] = [`[data-number="${number}"]`, "#form"]
        .map((each) => document.querySelector(each).getBoundingClientRect());
      return bar.top > panel.top - 2 && bar.bottom < panel.bottom + 2;
    }"""
    for bar in (1, 25, 29, 48, 5):
        do(session, "playing=false", f"jump={bar}")
        room.show(session, page)
        expect(page.locator("#form .lit")).to_have_attribute("data-number", str(bar))
        assert [page.evaluate(is_in_view, each) for each in (bar, bar + 4)] == [True, True]
    assert sum("chart.json" in url for url in asked) == 1
    do(session, "chart.transpose=6", "jump=6"), play(session, 0.1)
    room.show(session, page)
    assert [page.inner_text(f'[data-number="{bar}"] .changes') for bar in (5, 13)] == ["B7", "C♯7"]
    assert page.inner_text("#form .lit .changes") == page.inner_text("#chords b") == "E7"


def test_a_takes_count_in_and_loop_are_shown_and_a_drummer_sees_the_rhythm(room, phone, tmp_path):
    session = gig(tmp_path, {"Tune": 'style = "bossa"'}, "rhythm.selected=Son clave")
    take = replay(record(session, tmp_path / "take", {}, 8)[0], from_bar=2, to_bar=2, loop=True, count_in=1)
    page = room.open(phone, "?view=drums")
    play(take, 2.25), room.show(take, page)
    assert (page.evaluate(READ)[6], page.inner_text("#left")) == ("Count-in | 4/4 · 96 bpm | 3", "")
    play(take, 3), room.show(take, page)
    assert page.evaluate(READ)[6] == "Loop | To bar 2 | 3 | beats"
    boxes = (
        "[...document.querySelectorAll('.pulse')].map((each) => each.matches('.stroke') ? 'x' : '.').join('')"
    )
    assert (page.inner_text("#now h1"), page.evaluate(boxes)) == ("Son clave", "x..x..x...x.x...")
    expect(page.locator("#now .beat.lit")).to_have_text("2")


def test_a_singers_stand_has_chords_groups_and_the_next_change(room, phone):
    steps = (
        "selected=F mixolydian",
        "beats_per_bar=7",
        "beat_unit=8",
        "advance.beats=256",
        "advance.rule=next",
    )
    session, page = begun("paper-startup", *steps), room.open(phone, "?part=Bb&view=solfege")
    play(session, 0.25), room.show(session, page)
    assert page.locator("#now .step").all_text_contents() == [
        "doG",
        "reA",
        "miB",
        "faC",
        "solD",
        "laE",
        "teF",
    ]
    shown = [page.text_content(each) for each in ("#chords b", "#metre", "#next h2", "#next figure")]
    assert (shown, page.locator("#beats .accent").count()) == (["G7", "7/8", "Next change in", "37 bars"], 3)
    page.select_option("#view", "degrees")
    assert "".join(page.locator("#now .sung").all_text_contents()) == "123456♭7"


def test_a_stand_stays_out_of_date_until_there_is_fresh_news(room, phone):
    session, page = begun("nineteen"), room.open(phone)
    play(session, 0.25), room.show(session, page)
    assert (page.text_content("#now .notes"), page.inner_text("#chords b")) == ("FGAB♭CDE", "F")
    room.time += 3
    with page.expect_response(lambda response: "/events" in response.url):
        page.evaluate("window.clock += 3000")
    assert page.request.get(room.address + "now.json").json()["is_out_of_date"]
    assert page.evaluate("[news.at < window.clock, $('#trouble').textContent]") == [
        True,
        "Out of date: reconnecting…",
    ]
    room.show(session, page)
    expect(page.locator("#trouble")).to_be_hidden()


def test_a_cue_stays_text_the_address_outranks_the_phone_and_a_tap_is_heard_as_on_an_iphone(room, phone):
    session, page = begun("paper-startup", "stop"), room.open(phone, "?part=F")
    page.select_option("#part", "Bb")
    page.reload()
    assert page.input_value("#part") == "Bb"
    # WebKit makes no click for a listener on the window, the document or the body.
    page.add_init_script(
        """delete Navigator.prototype.wakeLock;
        const listen = EventTarget.prototype.addEventListener;
        EventTarget.prototype.addEventListener = function (kind, ...rest) {
          const isInside = this instanceof Element && !this.contains(document.body);
          if (kind !== "click" || isInside) listen.call(this ?? window, kind, ...rest);
        };"""
    )
    page.goto(room.address + "?part=eb")
    room.writer.cue("<img src=x onerror=alert(1)>\nsolos", room.time)
    room.show(session, page)
    assert (page.inner_text("#now h1"), page.inner_text("#cue")) == (
        "A Ionian",
        "<img src=x onerror=alert(1)> solos",
    )
    page.tap("#now")
    page.wait_for_function("() => $('#awake').currentTime > 0")
    room.time += 10
    room.show(session, page)
    expect(page.locator("#cue")).to_be_hidden()
