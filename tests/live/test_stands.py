"""Phones, in a real browser."""

from playwright.sync_api import expect

from tests.conftest import need
from tests.own_network import run_apart
from tests.rig import free_port, until

PHONE = {"viewport": {"width": 390, "height": 780}, "is_mobile": True}
expect.set_options(timeout=30_000)


def test_two_parts_follow_the_instrument_and_recover_after_it_restarts(launch, browser, tmp_path):
    (tmp_path / "set.toml").write_text('version = 1\n[[entry]]\npreset = "a.toml"\nnote = "<b>Soft</b>"')
    (tmp_path / "a.toml").write_text('version = 1\nname = "<img src=x onerror=alert(1)>"')
    port = free_port()
    arguments = "--headless", "--audio", "none", "--stands", port
    show = launch(*arguments, "--set-list", "set.toml")
    until(lambda: "The stands are at" in show.said)
    trumpet, alto = pages = [browser.new_context(**PHONE).new_page() for _ in range(2)]
    for page, part in zip(pages, ("Bb", "Eb"), strict=True):
        page.goto(f"http://127.0.0.1:{port}/")
        page.select_option("#part", part)
    expect(trumpet.locator("#now h1")).to_have_text("D Ionian")
    expect(alto.locator("#now .notes")).to_have_text("ABC♯DEF♯G♯")
    expect(alto.locator("#preset")).to_have_text("<img src=x onerror=alert(1)>")
    expect(alto.locator("#note")).to_have_text("<b>Soft</b>")
    until(lambda: trumpet.evaluate("document.querySelector('#now img').naturalWidth"))

    for message in (
        ("track.interval2.value", 5),
        ("track.interval2.on", True),
        ("sweep", 2),
        ("advance.rule", "mode"),
        ("rewind",),
    ):
        show.send(*message)
    expect(trumpet.locator("#next h2")).to_have_text("Next: D Dorian")
    expect(trumpet.locator("#changes")).to_have_text("In: F C  ·  Out: F♯ C♯")
    expect(alto.locator("#now h1")).to_have_text("A Dorian")
    show.send("cue", "<i>Solos</i>")
    expect(alto.locator("#cue")).to_have_text("<i>Solos</i>")

    show.quit()
    expect(trumpet.locator("#trouble")).to_contain_text("Out of date")
    launch("pentatonic-garden", *arguments).send("advance.rule", "stay")
    expect(trumpet.locator("#now h1")).to_have_text("A Major Pentatonic")
    expect(trumpet.locator("#trouble")).to_be_hidden()
    alto.reload()
    expect(alto.locator("#now h1")).to_have_text("E Major Pentatonic")
    alto.select_option("#view", "bass")
    expect(alto.locator("#now .marker")).to_have_count(4 * 5 + 1)


def test_a_phone_on_another_machine_needs_the_switch_and_the_key(tmp_path):
    need("unshare"), need("nsenter"), need("ip")
    assert run_apart("tests.two_networks", tmp_path) == {
        "off": "refused",
        "host": "192.0.2.1",
        "with the key": [200] * 5,
        "with none": [403] * 5,
        "with another": [403] * 5,
        "off again": "refused",
    }
