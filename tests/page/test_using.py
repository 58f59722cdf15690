"""The page in a student's hands."""

import random
import re
import time
from pathlib import Path

import numpy as np
import pytest

from sbviz.paint.theme import THEMES, css
from sbviz.scene.words import Words
from tests.browser import play, visit
from tests.helpers import wait_for

PHONE, SIDEWAYS, LAPTOP = (390, 844), (844, 390), (1920, 1080)


def ask(browser, expression):
    return browser.execute_script(f"return {expression}")


def positions(browser):
    return np.array(ask(browser, "app.run.simulation.chain.blocks.map(block => block.position)"))


def text_of(browser, name):
    return browser.find_element("id", name).text


def point_of(browser, track, block):
    """Where a block is on the screen, and the scale there. Track 0 is the close-up, and 1 the whole chain."""
    script = """
        app.tick(0);
        const track = app.stage.tracks[arguments[0]], box = app.stage.canvas.element.getBoundingClientRect();
        return [box.left + track.x(app.stage.pose.positions[arguments[1]]), box.top + track.middle, track.scale];
    """
    return browser.execute_script(script, track, block)


def touch(browser, kind, *points):
    fingers = [{"x": x, "y": y} for x, y in points]
    browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})


def keys(browser):
    from selenium.webdriver import ActionChains

    return ActionChains(browser, duration=0)


def test_a_finger_pulls_a_block_and_a_tap_aims_the_closeup(browser, open_page):
    open_page()
    start = positions(browser)
    x, y, scale = point_of(browser, 0, 29)
    touch(browser, "Start", (x + 10, y))  # a finger is not exact
    touch(browser, "Move", (x + 30, y))
    touch(browser, "Move", (x + 50, y))
    wait_for(lambda: positions(browser)[29] == pytest.approx(start[29] + 40 / scale, abs=3), "the pull")
    held = positions(browser)[29]
    play(browser, 0.3, fps=10)
    assert positions(browser)[29] == held and positions(browser)[28] != start[28]
    touch(browser, "End")
    play(browser, 0.1, fps=10)
    assert positions(browser)[29] != held

    x, y, _ = point_of(browser, 1, 4)
    touch(browser, "Start", (x, y))
    touch(browser, "End")
    play(browser, 2, fps=5)
    x, *_ = point_of(browser, 0, 4)
    assert 0 < x < ask(browser, "app.stage.tracks[0].width")

    # An upright stroke across the blocks scrolls the page, and holds none of them.
    x, y, _ = point_of(browser, 1, 10)
    touch(browser, "Start", (x, y))
    for rise in (30, 60, 90):
        touch(browser, "Move", (x, y - rise))
    wait_for(lambda: ask(browser, "scrollY") > 0, "the page to scroll")
    assert ask(browser, "app.run.simulation.hand") is None
    touch(browser, "End")


def test_a_mouse_pulls_a_block_even_beyond_the_picture(browser, open_page):
    open_page(size=(1100, 700))
    start = positions(browser)
    x, y, _ = point_of(browser, 1, 5)
    for kind, point in [("Pressed", (x, y)), ("Moved", (x + 9, 650))]:
        event = {"type": f"mouse{kind}", "x": point[0], "y": point[1], "button": "left", "buttons": 1}
        browser.execute_cdp_cmd("Input.dispatchMouseEvent", event)
    wait_for(lambda: positions(browser)[5] > start[5] + 5, "the pull")
    browser.execute_cdp_cmd("Input.dispatchMouseEvent", event | {"type": "mouseReleased", "buttons": 0})
    assert ask(browser, "app.run.simulation.hand") is None


def test_the_keyboard_alone_works_everything(browser, open_page):
    from selenium.webdriver import Keys

    open_page(size=SIDEWAYS)
    start = positions(browser)
    keys(browser).send_keys("r", Keys.TAB, Keys.DOWN, Keys.DOWN).key_down(Keys.RIGHT).perform()
    wait_for(lambda: positions(browser)[27] > start[27], "the pull")
    keys(browser).key_up(Keys.RIGHT).perform()
    assert np.flatnonzero(positions(browser) != start).tolist() == [27]
    assert ask(browser, "[app.run.simulation.hand, app.run.simulation.belt.isRandom]") == [None, False]

    names = []
    for _ in range(8):
        keys(browser).send_keys(Keys.TAB).perform()
        control = browser.switch_to.active_element
        names.append(control.accessible_name.strip())
        if control.aria_role == "slider":
            keys(browser).send_keys(Keys.LEFT).perform()
    buttons = ["Play", "Reset", "random belt", "Beat the market"]
    assert names == [*buttons, "Belt speed", "Blocks", "Drop in friction", "Playback"]
    settings = "[app.run.simulation.belt.speed, app.run.simulation.chain.kineticRatio, app.speed]"
    assert (ask(browser, settings), len(positions(browser))) == (pytest.approx([9, 0.5, 0.5]), 29)

    browser.find_element("id", "reset").send_keys(Keys.SPACE)
    assert (positions(browser) == start).all()
    assert re.findall(r"[\d.]+", text_of(browser, "sliders")) == ["9.5", "30", "55", "1"]
    browser.find_element("id", "deal").send_keys(Keys.ENTER)
    keys(browser).send_keys(Keys.SPACE).perform()
    assert ask(browser, "[app.run.round.wantsIn, app.isPaused]") == [True, False]
    browser.find_element("id", "stage").send_keys(Keys.SPACE)
    assert ask(browser, "app.isPaused")


def test_with_reduced_motion_it_waits_for_play_and_computes_nothing_meanwhile(browser, open_page):
    open_page()
    wait_for(lambda: not ask(browser, "app.request"), "it to stop drawing")
    assert (ask(browser, "app.run.day"), text_of(browser, "day")) == (200, "day 200")
    browser.find_element("id", "pause").click()
    wait_for(lambda: ask(browser, "app.run.day") > 200, "it to play")


def test_it_plays_at_once_and_stands_while_its_tab_is_hidden(browser, open_page):
    open_page(motion="no-preference")
    wait_for(lambda: ask(browser, "app.run.day") > 200, "it to play")
    browser.execute_script("""
        window.seen = [];
        document.addEventListener("visibilitychange", () => seen.push([document.hidden, app.run.day]));
    """)
    page = browser.current_window_handle
    browser.switch_to.new_window("tab")
    time.sleep(0.3)
    browser.close()
    browser.switch_to.window(page)
    wait_for(lambda: len(ask(browser, "seen")) == 2, "the tab to come back")
    (was_hidden, left_at), (is_hidden, back_at) = ask(browser, "seen")
    assert was_hidden and not is_hidden and left_at == back_at
    wait_for(lambda: ask(browser, "app.run.day") > back_at, "it to go on")


@pytest.mark.parametrize(
    "settings", [{"belt.random": False, "belt.speed": 900}, {"time.dt": 0.9, "chain.bumpers": True}]
)
def test_crossed_blocks_are_told_and_it_starts_again(browser, open_page, settings):
    scene = open_page("from-rest", settings)
    assert text_of(browser, "crossed") == ""
    start = positions(browser)
    browser.execute_script("app.run.advance(1e5)")
    play(browser, 0.2, fps=10)
    assert scene.words.page_crossed in text_of(browser, "crossed")
    browser.find_element("id", "start-again").click()
    wait_for(lambda: text_of(browser, "crossed") == "", "the message to go")
    assert (positions(browser) == start).all()


def test_nothing_that_the_controls_can_do_breaks_the_page(browser, open_page):
    open_page(size=(320, 240))
    chance = random.Random(1)
    controls = ["belt-speed", "blocks", "drop", "playback"]
    moves = [[chance.choice(controls), chance.choice([0, 1, chance.random()]), chance.random()] for _ in range(60)]
    script = """
        app.isPaused = false;
        for (const [id, share, place] of arguments[0]) {
            const slider = document.getElementById(id);
            slider.value = Number(slider.min) + share * (slider.max - slider.min);
            slider.dispatchEvent(new Event("input"));
            app.run.advance(1000);
            app.run.simulation.hold(Math.floor(place * 30), 20000 * (share - place));
            app.tick(0.1);
        }
        app.isPaused = true;
        return app.run.simulation.hasCrossed;
    """
    assert browser.execute_script(script, moves) is False
    assert np.isfinite(positions(browser)).all()


def test_it_waits_in_a_folded_part_of_a_courses_site(browser, open_page):
    open_page()
    Path("course.html").write_text('<iframe src="play.html" style="width: 400px; height: 0"></iframe>')
    visit(browser, "course.html", LAPTOP)
    for style in ("height: 1px", "width: 0", "width: 30px", "width: 100px", "display: none", "width: 400px"):
        browser.switch_to.default_content()
        browser.execute_script("document.querySelector('iframe').style.cssText = arguments[0]", style)
        browser.switch_to.frame(0)
        browser.execute_script("app.measure(); app.tick(0.1)")
    assert ask(browser, "app.stage.tracks[0].blockHeight") > 10


@pytest.mark.parametrize("size", [(375, 553), (360, 640), (390, 664), (390, 730), (667, 331)])
def test_a_short_phone_shows_the_blocks_with_the_games_button_and_news(browser, open_page, size):
    open_page(size=size)
    browser.execute_script("app.deal(); app.isPaused = true")
    for name in ("stage", "index", "trade", "game-news"):
        box = ask(browser, f"document.getElementById('{name}').getBoundingClientRect()")
        assert box["top"] >= 0 and box["bottom"] <= size[1] + 1


def test_nothing_moves_when_the_day_gets_another_digit(browser, open_page):
    open_page(size=(393, 844))
    script = """
        return ["9", "999", "1,000", "20,000"].map(days => {
            document.getElementById("day").textContent = `day ${days}`;
            return document.getElementById("stage").getBoundingClientRect().top;
        });
    """
    assert len(set(browser.execute_script(script))) == 1


@pytest.mark.parametrize(("size", "theme"), [(PHONE, "light"), (SIDEWAYS, "dark"), (LAPTOP, "light")])
def test_the_picture_and_the_controls_share_one_screen_in_the_devices_theme(browser, open_page, size, theme):
    open_page(size=size, theme=theme)
    parts = "document.querySelectorAll('canvas, .controls button, .slider input')"
    boxes = ask(browser, f"[...{parts}].map(each => each.getBoundingClientRect())")
    width, height = size
    assert all(box["height"] >= 36 and box["right"] <= width and box["bottom"] <= height for box in boxes)
    colours = browser.execute_script("""
        app.tick(0);
        const {element, pen} = app.stage.canvas;
        const pixels = new Uint32Array(pen.getImageData(0, 0, element.width, element.height).data.buffer);
        const hex = pixel => [0, 8, 16].map(bits => (pixel >> bits & 255).toString(16).padStart(2, "0")).join("");
        return [...new Set(pixels)].map(pixel => `#${hex(pixel)}`).join();
    """)
    assert css(THEMES[theme].stuck) in colours and css(THEMES[theme].inset) in colours
    red, green, blue = THEMES[theme].background.to_bytes(3)
    assert ask(browser, "getComputedStyle(document.documentElement).backgroundColor") == f"rgb({red}, {green}, {blue})"


def test_a_translated_scene_leaves_no_english_and_its_text_stays_text(browser, open_page):
    title = "</title></script><script>document.title = 'taken'</script> $title ${x} <!--"
    word = "</script><я>$$ &#60; \"' {}"
    words = {f"words.{name}": word.replace("script", "скрипт") for name in Words.__struct_fields__}
    open_page(settings=words | {"title": title, "words.language": "de-DE", "words.page_play": word})
    assert browser.title == browser.find_element("tag name", "h1").text == title
    assert ask(browser, "document.documentElement.lang") == "de-DE"
    wait_for(lambda: text_of(browser, "pause") == word, "the first frame")
    assert re.fullmatch(r"\d\.\d{3}", text_of(browser, "index-value"))

    shown = browser.execute_script("""
        const shown = new Set();
        CanvasRenderingContext2D.prototype.fillText = words => shown.add(words);
        for (const untranslated of document.querySelectorAll("h1, footer [lang=en], script")) untranslated.remove();
        for (const each of document.querySelectorAll("noscript")) each.outerHTML = each.textContent;
        app.deal();
        for (let day = 0; day < 64; day++) {
            app.run.advance(500);
            if (day % 4 === 2) {
                app.trade();
                app.tick(0);
                shown.add(document.body.textContent);
            }
        }
        for (const each of document.querySelectorAll("[aria-label]")) shown.add(each.ariaLabel);
        return [...shown].join(" ");
    """)
    assert "−4,9" in shown and not re.findall("[A-Za-z]+", shown)
