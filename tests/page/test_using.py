"""The page in a student's hands."""

import io
import random
import re
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from sbviz.paint.theme import THEMES, css
from sbviz.scene.words import Words
from tests.browser import ENGINE, errors_in, forbidding, play, visit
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


def with_mouse(browser, *deeds):
    """Each is a point to move to, or "down" or "up"."""
    actions = keys(browser)
    mouse = actions.w3c_actions.pointer_action
    for deed in deeds:
        if isinstance(deed, str):
            getattr(mouse, f"pointer_{deed}")()
        else:
            mouse.move_to_location(*map(round, deed))
    actions.perform()


def box_of(browser, name):
    return ask(browser, f"document.getElementById('{name}').getBoundingClientRect().toJSON()")


def tap(browser, name, times=1):
    box = box_of(browser, name)
    with_mouse(browser, (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2), *["down", "up"] * times)


def slide(browser, name, value):
    script = """
        const slider = document.getElementById(arguments[0]);
        slider.value = arguments[1];
        slider.dispatchEvent(new Event("input"));
        app.tick(0);
    """
    browser.execute_script(script, name, value)


def let_a_moment_pass(browser):
    """So that the next tap is no second half of a double one."""
    browser.execute_script("app.dealtAt -= DOUBLE_TAP")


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
    with_mouse(browser, (x, y), "down", (x + 9, 650))
    wait_for(lambda: positions(browser)[5] > start[5] + 5, "the pull")
    with_mouse(browser, "up")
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
        control = ask(browser, "document.activeElement")
        names.append(control.accessible_name.strip())
        if control.aria_role == "slider":
            keys(browser).send_keys(Keys.LEFT).perform()
    buttons = ["Play", "Reset", "random belt", "Beat the market"]
    assert names == [*buttons, "Belt speed", "Blocks", "Drop in friction", "Playback"]
    settings = "[app.run.simulation.belt.speed, app.run.simulation.chain.kineticRatio, app.speed]"
    assert (ask(browser, settings), len(positions(browser))) == (pytest.approx([9, 0.5, 0.5]), 29)

    browser.find_element("id", "reset").send_keys(Keys.SPACE)
    assert (positions(browser) == start).all()
    wait_for(lambda: re.findall(r"[\d.]+", text_of(browser, "sliders")) == ["9.5", "30", "55", "1"], "the sliders")
    browser.find_element("id", "deal").send_keys(Keys.ENTER)
    keys(browser).send_keys(Keys.SPACE).perform()
    assert ask(browser, "[app.run.round.wantsIn, app.isPaused]") == [True, False]
    browser.find_element("id", "stage").send_keys(Keys.SPACE)
    assert ask(browser, "app.isPaused")


@pytest.mark.parametrize("name", ["reset", "random", "deal"])
def test_space_pauses_after_a_click_and_presses_nothing(browser, open_page, name):
    open_page(size=(1100, 700))
    tap(browser, name)
    browser.execute_script("window.clicks = 0; addEventListener('click', () => clicks++, true); app.isPaused = false")
    keys(browser).send_keys(" ").perform()
    assert ask(browser, "[app.isPaused, clicks]") == [True, 0]


def test_a_double_tap_counts_once_and_again_works_as_soon_as_it_shows(browser, open_page):
    open_page()
    # On a busy machine, a driver's two taps can be further apart than a finger's.
    browser.execute_script("""
        let first;
        addEventListener("click", (event) => {
            if (event.timeStamp < first + 5000) Object.defineProperty(event, "timeStamp", {value: first + 300});
            else first = event.timeStamp;
        }, true);
        window.forgetTaps = () => { first = undefined };
        app.frame = () => {};
    """)
    tap(browser, "deal", times=2)
    assert ask(browser, "app.run.round?.wantsIn") is False

    browser.execute_script("forgetTaps(); app.run.advance(63 * 500); app.showControls()")
    let_a_moment_pass(browser)
    assert text_of(browser, "trade") == "Buy" and ask(browser, "app.wallets.button.ariaDisabled") == "true"
    tap(browser, "trade")  # a last trade that comes too late leaves the score up
    assert ask(browser, "app.run.round.isOver")

    browser.execute_script("forgetTaps(); app.run.advance(500); app.showControls()")
    assert text_of(browser, "trade") == "Again"
    tap(browser, "trade", times=2)
    assert ask(browser, "[app.run.round.isOver, app.run.round.wantsIn]") == [False, False]


def test_a_player_cannot_touch_the_chain_or_the_belt_during_a_round(browser, open_page):
    from selenium.webdriver import Keys

    open_page(size=(1100, 700))
    browser.execute_script("app.run.simulation.hold(29, 9000); app.deal(); app.isPaused = true")
    assert ask(browser, "app.run.simulation.hand") is None
    let_a_moment_pass(browser)
    start = positions(browser)
    x, y, _ = point_of(browser, 1, 5)
    with_mouse(browser, (x, y), "down", (x + 40, y), "up")
    keys(browser).send_keys("r").key_down(Keys.RIGHT).perform()
    assert ask(browser, "app.hands.pull") == 1
    browser.execute_script("app.tick(0.1)")
    keys(browser).key_up(Keys.RIGHT).perform()
    assert (positions(browser) == start).all() and ask(browser, "app.run.simulation.belt.isRandom")


def test_other_blocks_in_a_pause_give_a_true_index_and_no_avalanche(browser, open_page):
    open_page()
    sight = "app.run.events.look(app.run.day, 1)"
    browser.execute_script("app.run.advance(34.6 * 500)")
    assert ask(browser, f"{sight}.headline.word") == "fall"
    slide(browser, "blocks", 20)
    assert text_of(browser, "index-value") == f"{positions(browser).mean():,.0f}"
    assert ask(browser, f"[{sight}.headline, {sight}.swept.includes(true), {sight}.today.logReturn]") == [
        None,
        False,
        0,
    ]
    browser.execute_script("app.run.advance(250)")
    assert ask(browser, f"[{sight}.headline, app.run.events.last.logReturn]") == [None, 0]


def test_the_belts_slider_tells_the_mean_of_a_random_belt(browser, open_page):
    def shown():
        return ask(browser, "document.getElementById('belt-speed').previousElementSibling.textContent")

    open_page("nearer-dow")
    assert shown() == "mean 2.7"
    slide(browser, "belt-speed", 19)
    assert shown() == "mean 5.3"
    browser.execute_script("app.randomSwitch.click(); app.tick(0)")
    assert (shown(), ask(browser, "app.stage.wheel.written")) == ("19", 19)


def test_with_reduced_motion_it_waits_for_play_and_computes_nothing_meanwhile(browser, open_page):
    open_page()
    wait_for(lambda: not ask(browser, "app.request"), "it to stop drawing")
    assert (ask(browser, "app.run.day"), text_of(browser, "day")) == (200, "day 200")
    browser.find_element("id", "pause").click()
    wait_for(lambda: ask(browser, "app.run.day") > 200, "it to play")


@pytest.mark.skipif(ENGINE != "chromium", reason="it needs a page that is in no frame")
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


@pytest.mark.skipif(ENGINE != "chromium", reason="it needs a page that is in no frame")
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
    browser.execute_script("app.deal(); app.isPaused = true; app.frame = () => {}")
    for name in ("stage", "index", "trade", "game-news"):
        box = box_of(browser, name)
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
    boxes = ask(browser, f"[...{parts}].map(each => each.getBoundingClientRect().toJSON())")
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
    assert ask(browser, "document.title") == browser.find_element("tag name", "h1").text == title
    assert ask(browser, "document.documentElement.lang") == "de-DE"
    wait_for(lambda: text_of(browser, "pause") == word, "the first frame")
    assert re.fullmatch(r"\d\.\d{3}", text_of(browser, "index-value"))

    shown = browser.execute_script("""
        const shown = new Set();
        CanvasRenderingContext2D.prototype.fillText = words => shown.add(words);
        for (const untranslated of document.querySelectorAll("h1, footer [lang=en], script")) untranslated.remove();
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
    assert re.search("−\\d,\\d", shown) and not re.findall("[A-Za-z]+", shown)


GERMAN = {
    "words.language": "de",
    "words.page_play": "Abspielen",
    "words.page_reset": "Zurücksetzen",
    "words.page_sell": "Verkaufen",
    "words.page_drop": "Reibungsabfall",
    "words.belt": "Bandgeschwindigkeit",
    "words.game_robot": "Roboter",
    "words.game_holding": "Halten",
}
HEBREW = {"words.language": "he", "title": "שוק של קוביות וקפיצים"} | {
    f"words.{name}": re.sub("[A-Za-z]", "ש", getattr(Words(), name))
    for name in Words.__struct_fields__
    if name != "language"
}
# The words that are broken over two lines, and whatever sticks out of the screen or of its own box.
MISFITS = """
    const misfits = [], texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
    while (texts.nextNode()) {
        const text = texts.currentNode;
        for (const word of text.data.matchAll(/\\p{L}+/gu)) {
            if (text.parentElement.matches("script")) break;
            range.setStart(text, word.index);
            range.setEnd(text, word.index + word[0].length);
            const pieces = [...range.getClientRects()].filter(box => box.width > 1);
            if (new Set(pieces.map(box => box.top)).size > 1) misfits.push(word[0]);
        }
    }
    for (const each of document.querySelectorAll("main *, footer *")) {
        const {left, right} = each.getBoundingClientRect();
        const spills = each.clientWidth && each.scrollWidth > each.clientWidth + 3;
        if (left < 0 || right > arguments[0] || spills) misfits.push(each.id || each.tagName);
    }
    return misfits;
"""


@pytest.mark.parametrize("words", [GERMAN, HEBREW], ids=["German", "Hebrew"])
def test_every_word_fits_whole_even_at_twice_the_zoom(browser, open_page, words):
    for size in [(195, 422), (320, 568), PHONE, (422, 195), (667, 331), (1100, 700)]:
        open_page(settings=words, size=size)
        browser.execute_script("app.frame = () => {}")  # only the layout is looked at
        assert browser.execute_script(MISFITS, size[0]) == [], size
        browser.execute_script("app.deal(); app.trade(); app.isPaused = true; app.showControls()")
        assert browser.execute_script(MISFITS, size[0]) == [], size
        button = box_of(browser, "trade")
        assert button["top"] >= 0 and button["bottom"] <= size[1] + 1, size


def test_a_right_to_left_page_that_is_only_half_translated_fits_too(browser, open_page):
    open_page(settings={"words.language": "he", "words.page_try_belt": "שלום"})
    assert browser.execute_script(MISFITS, PHONE[0]) == []


def test_a_right_to_left_page_is_mirrored_and_its_numbers_keep_their_signs(browser, open_page):
    open_page(settings=HEBREW | {"words.language": "yi"})  # for which a browser has no way to write numbers
    assert box_of(browser, "pause")["left"] > box_of(browser, "reset")["left"]
    assert box_of(browser, "day")["left"] < 30 and box_of(browser, "index-value")["left"] < 30
    # Each label of the canvases is set again as text, whose letters' places can be asked for.
    labels = browser.execute_script("""
        const labels = [], line = document.body.appendChild(document.createElement("p")), range = new Range();
        CanvasRenderingContext2D.prototype.fillText = function (words) {
            Object.assign(line, {dir: this.direction, textContent: words});
            const placeOf = (at) => {
                range.setStart(line.firstChild, at);
                range.setEnd(line.firstChild, at + 1);
                return range.getBoundingClientRect().left;
            };
            const shown = [...words].map((letter, at) => [placeOf(at), letter]).sort((one, other) => one[0] - other[0]);
            labels.push(shown.map(([, letter]) => letter).join("").replace(/\\p{Cf}/gu, ""));
        };
        app.run.advance(34.6 * 500);
        app.tick(0);
        return labels;
    """)
    assert {"−3.5% " + "ש" * 9, "+5%", "−5%"} <= set(labels)  # from left to right


@pytest.mark.parametrize("policy", ["script-src 'none'", "default-src 'none'"])
def test_where_no_script_may_run_it_shows_a_still_and_what_to_do(browser, open_page, policy):
    scene = open_page()
    assert not browser.find_elements("id", "still")
    visit(browser, forbidding(policy, "play.html"), SIDEWAYS)
    advice = browser.find_element("css selector", "#still p").rect
    assert advice["y"] + advice["height"] < SIDEWAYS[1]
    assert (
        browser.find_element("tag name", "body").text.split()
        == f"{scene.title} {scene.words.page_needs_script}".split()
    )
    picture = Image.open(io.BytesIO(browser.get_screenshot_as_png())).convert("RGB")
    colours = {colour for _, colour in picture.getcolors(2**24)}
    assert {
        tuple(getattr(THEMES["dark"], name).to_bytes(3)) for name in ("stuck", "slipping", "random_belt")
    } <= colours
    errors_in(browser)  # it has complained of the policy
