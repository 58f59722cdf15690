"""The lecture as a page, in a real browser where there is one."""

import re
from pathlib import Path

import pytest
from PIL import Image

from sbviz.playback.lecture import slides_of
from sbviz.playback.player import Player
from tests.browser import ENGINE, chosen_browser, visit
from tests.helpers import decoded, difference, drawn, scene, wait_for

TALK = """
title = "</title><script>document.title = 'taken'</script>"
words.language = "uk"
words.deck_back = "<Назад>"
[[steps]]
question = "Is 1 <b>&lt;</b> $title?"
caption = "Так."
notes = "secret"
seconds = 1
[[steps]]
caption = "<img src=x onerror=alert(1)>"
seconds = 0.5
chain.blocks = 1
view.panels = ["points"]
view.points = ["+ Like {market}", "- <u>Unlike</u> it"]
"""
PAGE = "my #1 talk.html"


@pytest.fixture
def deck(cli):
    Path("talk.toml").write_text(TALK, encoding="utf-8")
    assert cli("record", "talk.toml", "-o", PAGE, "--size", "640x360", "--fps", 10).returncode == 0
    return Path(PAGE).with_suffix("")


def test_each_click_has_a_movie_and_an_answer_goes_on_from_its_question(deck):
    question, answer, other = map(decoded, sorted(deck.glob("*.mp4")))
    assert (len(question), len(answer), len(other)) == (40, 10, 5)
    assert difference(question[-1][60:], answer[0][60:]) < difference(question[0][60:], answer[0][60:]) / 2
    assert "secret" not in Path(PAGE).read_text(encoding="utf-8")


STILL_STEP = """
[[steps]]
question = "Which block goes first?"
caption = "The last one."
still = true
reveal.panels = ["chain", "index"]
"""


def test_a_still_step_stands_until_its_answer_and_each_poster_is_its_movies_end(cli):
    Path("still.toml").write_text(STILL_STEP)
    assert cli("record", "still.toml", "-o", "a.html", "--size", "640x360", "--fps", 4, "--seconds", 1).returncode == 0
    page = Path("a.html").read_text(encoding="utf-8")
    links = re.findall(r'<section .*? class="(.*?)".*?<span .*?>(.*?)</span>.*? src="(.*?)".*? src="(.*?)"', page)
    assert links == [
        ("question", "Which block goes first?", "a/step-01-a-question.mp4", "a/step-01-a-question.jpg"),
        ("answer", "The last one.", "a/step-01-b-answer.mp4", "a/step-01-b-answer.jpg"),
    ]
    question, answer = (decoded(Path(movie)) for _, _, movie, _ in links)

    # The same clicks by hand.
    talk = scene("still.toml")
    player = Player(talk)
    pictures = []
    for slide in slides_of(talk):
        player.show(slide)
        for seconds in (0, 0.25, 0.25, 0.25):
            player.tick(seconds)
            pictures.append(drawn(player, (640, 360)).canvas.rgb())

    assert [difference(picture, pictures[0]) > 0 for picture in pictures] == [False] * 4 + [True] * 4

    def nearest(picture):
        distances = [difference(picture, each) for each in pictures]
        return distances.index(min(distances))

    assert [nearest(frame) for frame in question + answer] == [0, 0, 0, 0, 4, 5, 6, 7]
    assert [nearest(Image.open(poster)) for *_, poster in links] == [0, 7]


def test_a_new_deck_takes_away_the_steps_of_the_old_one_and_nothing_else(cli, deck):
    (deck / "step-09.mp4").write_text("the lecturer's own")
    Path("short.toml").write_text("[[steps]]\nseconds = 0.2")
    assert cli("record", "short.toml", "-o", PAGE, "--size", "320x180").returncode == 0
    assert {path.name for path in deck.iterdir()} == {
        "step-01.jpg",
        "step-01-handout.jpg",
        "step-01.mp4",
        "step-09.mp4",
    }


def test_a_failed_deck_leaves_the_earlier_one_whole(cli, deck):
    (deck / "mine.txt").write_text("precious")
    before = {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}
    failing = "--set", "belt.random=false", "--set", "belt.speed=900", "--size", "320x180"
    assert cli("record", "talk.toml", "-o", PAGE, *failing).returncode == 1
    assert cli("record", "paper", "-o", PAGE).returncode == 2
    assert {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()} == before


@pytest.fixture
def browser(deck):
    stick = Path("stick")  # it has to work wherever it is copied to
    stick.mkdir()
    for path in (deck, Path(PAGE)):
        path.rename(stick / path.name)
    with chosen_browser() as driver:
        driver.set_window_size(1024, 768)
        driver.get((stick / PAGE).absolute().as_uri())
        yield driver


def test_the_page_plays_and_turns_by_remote_keys_and_touch(browser):
    from selenium.webdriver import Keys

    def caption():
        return browser.find_element("css selector", ".shown p").text

    def press(*keys):
        browser.find_element("tag name", "body").send_keys(*keys)
        return caption()

    def touch(*xs):
        for kind, x in [("touchStart", xs[0]), *(("touchMove", x) for x in xs[1:]), ("touchEnd", None)]:
            points = [{"x": x, "y": 300}] * (x is not None)
            browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return caption()

    first, second, third = "Is 1 <b>&lt;</b> $title?", "Так.", "<img src=x onerror=alert(1)>"
    assert caption() == first and browser.title.startswith("</title><script>")
    wait_for(lambda: browser.execute_script("return document.querySelector('.shown video').currentTime") > 0.2, "play")
    keys = Keys.PAGE_DOWN, Keys.RIGHT, Keys.RIGHT, Keys.PAGE_UP, Keys.HOME
    assert [press(key) for key in keys] == [second, third, third, second, first]
    assert press("2", Keys.ENTER) == third
    assert (press("."), press(Keys.PAGE_UP)) == ("", third)
    if ENGINE == "chromium":
        assert [touch(100), touch(500, 600, 700), touch(800), touch(700, 600, 500)] == [second, first, second, third]
    browser.refresh()
    assert caption() == third


def shown(browser, selector):
    """Those that take up room for the eye."""
    found = browser.find_elements("css selector", selector)
    return [each for each in found if each.is_displayed() and each.size["width"] > 1]


def emulate(browser, **media):
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", media)


def test_the_page_is_read_aloud_on_a_phone_without_motion_and_on_paper(browser):
    from selenium.webdriver import Keys

    def aloud():
        nodes = browser.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
        return [(node["role"]["value"], node["name"]["value"].strip()) for node in nodes if not node["ignored"]]

    assert browser.find_element("tag name", "html").get_attribute("lang") == "uk"
    assert {("heading", "Step 1 / 2"), ("button", "<Назад>")} <= set(aloud())
    assert any(role == "Video" and "moving belt" in name and "Index" in name for role, name in aloud())
    browser.find_element("tag name", "body").send_keys(Keys.END)
    assert {"✓", "Like the Dow", "✗", "<u>Unlike</u> it"} <= {name for _, name in aloud()}
    assert not shown(browser, "ul")

    for width, height in (844, 390), (390, 844):
        phone = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": True}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
        for button in browser.find_elements("tag name", "button"):
            place = button.rect
            assert place["height"] >= 44
            assert place["x"] + place["width"] <= width and place["y"] + place["height"] <= height
    assert shown(browser, "ul")

    emulate(browser, features=[{"name": "prefers-reduced-motion", "value": "reduce"}])
    browser.find_element("tag name", "button").send_keys(Keys.ENTER)  # Back, though Enter alone means Next
    assert browser.find_element("css selector", ".shown p").text == "Так."
    assert [each.tag_name for each in shown(browser, "video, img")] == ["img"]
    assert browser.execute_script("return [...document.querySelectorAll('video')].every((each) => each.paused)")
    browser.find_element("tag name", "body").send_keys("p")
    assert [each.tag_name for each in shown(browser, "video, img")] == ["video"]

    emulate(browser, media="print")
    assert [each.text for each in shown(browser, "h2")] == ["Step 1 / 2", "Step 2 / 2"]
    assert len(shown(browser, "p")) == 3 and shown(browser, "ul")
    (still,) = shown(browser, "video, img, button")
    assert still.get_property("naturalWidth") == 640


@pytest.mark.skipif(ENGINE == "chromium", reason="the test above does all of this in Chromium")
def test_other_browsers_fit_the_page_to_a_phone_and_turn_it_by_its_buttons(browser):
    for width, height in (844, 390), (390, 844):
        visit(browser, Path("stick", PAGE), (width, height), motion="reduce")
        buttons = browser.find_elements("tag name", "button")
        for place in (button.rect for button in buttons):
            assert place["height"] >= 44
            assert place["x"] + place["width"] <= width and place["y"] + place["height"] <= height
        (poster,) = shown(browser, "video, img")
        assert poster.get_property("naturalWidth") == 640
        browser.find_element("css selector", "[data-key=PageDown]").click()
        assert browser.find_element("css selector", ".shown p").text == "Так."


def test_a_caption_that_changes_within_a_step_is_on_the_page_with_its_time(cli):
    Path("a.toml").write_text("[[steps]]\ncaption = 'Now'\nday = 300\nactions = [{day = 301, view.caption = 'Then'}]")
    assert cli("record", "a.toml", "-o", "a.html", "--size", "320x180", "--fps", 2, "--seconds", 1).returncode == 0
    captions = re.findall(r'<span data-from="(.*?)">(.*?)<', Path("a.html").read_text(encoding="utf-8"))
    assert captions == [("0.000", "Now"), ("0.500", "Then")]


def test_a_language_that_is_no_tag_is_refused(cli):
    result = cli("record", "-o", "a.png", "--set", "words.language='Hungarian, please'")
    assert (
        result.returncode == 2 and 'words.language must be a language\'s code in quotes, such as "hu"' in result.stderr
    )
