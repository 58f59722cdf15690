"""The lecture as a page, in a real browser where there is one."""

import base64
import errno
import re
import shutil
from contextlib import chdir
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from sbviz.cli import main
from sbviz.export import deck as filming
from sbviz.export.encoder import Encoder
from sbviz.paint.theme import THEMES
from sbviz.playback.lecture import slides_of
from sbviz.playback.player import Player
from sbviz.system import outputs
from tests.browser import chosen_browser, forbidding, visit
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
[[steps]]
caption = "Early"
seconds = 0.4
day = 300
actions = [{ day = 303, view.caption = "Late" }, { day = 304, view.caption = "Last" }]
"""
PAGE = "my #1 talk.html"
SMALL = "--size", "320x180", "--fps", 2, "--seconds", 0.5
QUESTION, ANSWER, POINTS = "Is 1 <b>&lt;</b> $title?", "Так.", "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def filmed(tmp_path_factory):
    with chdir(tmp_path_factory.mktemp("filmed")):
        Path("talk.toml").write_text(TALK, encoding="utf-8")
        assert main(["record", "talk.toml", "-o", PAGE, "--size", "640x360", "--fps", "5"]) == 0
        return Path.cwd()


@pytest.fixture
def deck(filmed):
    """The folder of a copy of the deck, which has to work wherever it is copied to."""
    shutil.copytree(filmed, ".", dirs_exist_ok=True)
    return Path(PAGE).with_suffix("")


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def test_each_click_has_a_movie_and_an_answer_goes_on_from_its_question(deck):
    question, answer, other, _ = map(decoded, sorted(deck.glob("*.mp4")))
    assert (len(question), len(answer), len(other)) == (20, 5, 2)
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


def test_one_step_is_filmed_again_and_the_others_stay(cli, deck):
    before = everything()
    Path("new.toml").write_text(TALK.replace('question = "', 'notes = "').replace('notes = "secret"', ""), "utf-8")
    assert cli("record", "new.toml", "-o", PAGE, "--step", 1, *SMALL).returncode == 0
    assert [path.name for path in sorted(deck.glob("*.mp4"))] == ["step-01.mp4", "step-02.mp4", "step-03.mp4"]
    assert all(path.read_bytes() == before[path] for path in deck.glob("step-0[23]*"))
    assert re.findall(r' id="(.*?)"', Path(PAGE).read_text(encoding="utf-8")) == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("step", "flags", "complaint"),
    [
        ("view.picture = 'nope.jpg'", (), "There is no picture nope.jpg"),
        ("reveal.picture = 'damaged.png'", (), "damaged"),
        ("actions = [{ day = 201, view.picture = 'my #1 talk/step-02.jpg' }]", (), "which this command reads"),
        ("", ("--step", 1), "another number of steps"),
        ("", ("--fps", 0), "--fps"),
        ("", ("--start", 300), "--start"),
    ],
)
def test_bad_input_is_refused_before_any_filming(cli, deck, monkeypatch, step, flags, complaint):
    Image.effect_noise((64, 64), 50).save("damaged.png")
    whole = Path("damaged.png").read_bytes()
    Path("damaged.png").write_bytes(whole[:100] + bytes(500) + whole[600:])
    Path("bad.toml").write_text(f"[[steps]]\n[[steps]]\n{step}")
    before = everything()
    monkeypatch.setattr(filming, "Movie", None)
    result = cli("record", "bad.toml", "-o", PAGE, *flags)
    assert result.returncode == 2 and complaint in result.stderr
    assert everything() == before


def test_a_run_that_blows_up_leaves_the_earlier_deck_whole(cli, deck):
    before = everything()
    failing = "--set", "belt.random=false", "--set", "belt.speed=900", "--size", "320x180"
    assert cli("record", "talk.toml", "-o", PAGE, *failing).returncode == 1
    assert cli("record", "paper", "-o", PAGE).returncode == 2
    assert everything() == before


@pytest.mark.parametrize(
    ("page", "fails_at"), [(PAGE, "frame"), (PAGE, "step-01.mp4"), (PAGE, PAGE), ("new.html", "new.html")]
)
def test_a_full_disk_changes_no_file_and_names_none_that_is_gone(cli, deck, monkeypatch, page, fails_at):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left")

    move = outputs.move_into_place

    def move_or_fail(scratch, target):
        is_final = not target.parent.name.startswith(".sbviz")
        (fail if is_final and target.name == fails_at else move)(scratch, target)

    monkeypatch.setattr(outputs, "move_into_place", move_or_fail)
    if fails_at == "frame":
        monkeypatch.setattr(Encoder, "write", fail)
    Path("two.toml").write_text("[[steps]]\n[[steps]]")
    before = everything()
    result = cli("record", "two.toml", "-o", page, *SMALL)
    assert result.returncode == 1 and "No space left. Free space" in result.stderr and "partial" not in result.stderr
    assert everything() == before


def test_the_handout_has_a_picture_for_each_question_and_shows_the_end_of_a_step_that_was_cut(cli):
    Image.new("RGB", (160, 90), "red").save("red.png")
    Image.new("RGB", (160, 90), "blue").save("blue.png")
    first = "view.picture = 'red.png'\nreveal.picture = 'blue.png'"
    second = "view.picture = 'red.png'\nactions = [{ day = 203, view.picture = 'blue.png' }]"
    Path("a.toml").write_text(f"[[steps]]\n{first}\n[[steps]]\n{second}")
    assert cli("record", "a.toml", "-o", "a.html", *SMALL).returncode == 0
    handouts = re.findall(r'class="handout" src="(.*?)"', Path("a.html").read_text(encoding="utf-8"))
    assert ["RGB"[np.argmax(Image.open(name).getpixel((160, 80)))] for name in handouts] == ["R", "B", "B"]


def test_the_handouts_picture_keeps_the_key_and_loses_the_caption():
    player = Player(scene(view__caption="A caption that takes up much room. " * 4))
    player.tick(0)
    frame = drawn(player, theme="light", text_size=1.5)
    picture = filming._without_caption(frame)
    cut = frame.canvas.size[1] - len(picture)
    header = picture[: round(frame.body.top) - cut]
    key = next(each.rect for each in frame.canvas.writings if each.words == "stuck")
    assert key.top >= cut and header[:, round(key.left) : round(key.right)].std() > 10
    assert np.all(header[:, :480] == tuple(THEMES["light"].background.to_bytes(3)))


def test_a_game_invites_no_trade(cli, monkeypatch):
    written = set()
    add_frame = filming.add_frame

    def add_and_read(*arguments):
        frame = add_frame(*arguments)
        written.update(writing.words for writing in frame.canvas.writings)
        return frame

    monkeypatch.setattr(filming, "add_frame", add_and_read)
    Path("a.toml").write_text("[[steps]]\nseconds = 6\nview.panels = ['game']")
    assert cli("record", "a.toml", "-o", "a.html", "--size", "960x540", "--fps", 1).returncode == 0
    assert {"A recording: watch the robot trade.", "days left: 59"} <= written
    assert not re.search("Buy\\?|You buy|Get ready", " ".join(written))
    assert ">A recording: watch the robot trade.</li>" in Path("a.html").read_text(encoding="utf-8")  # for a phone


@pytest.fixture(scope="module")
def driver():
    with chosen_browser() as driver:
        yield driver


@pytest.fixture
def browser(driver, deck):
    visit(driver, PAGE, (1024, 768))
    return driver


def find(browser, selector):
    return browser.find_element("css selector", selector)


def shown(browser, selector):
    """Those that take up room for the eye."""
    found = browser.find_elements("css selector", selector)
    return [each for each in found if each.is_displayed() and each.size["width"] > 1]


def place(browser):
    """The slide that shows, which the address must name too."""
    address, slide = browser.execute_script("return [location.hash, document.querySelector('.shown').id]")
    assert address == f"#{slide}"
    return slide


def press(browser, *keys):
    from selenium.webdriver import ActionChains, Keys

    ActionChains(browser).send_keys(*(getattr(Keys, key, key) for key in keys)).perform()
    return place(browser)


def movie(browser, name):
    return find(browser, ".shown video").get_property(name)


def touch(browser, *xs):
    for kind, x in [("touchStart", xs[0]), *(("touchMove", x) for x in xs[1:]), ("touchEnd", None)]:
        points = [{"x": x, "y": 150}] * (x is not None)
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    return place(browser)


def test_keys_clicks_and_the_address_turn_the_page(browser):
    assert find(browser, ".shown p").get_property("textContent") == QUESTION
    assert browser.execute_script("return document.title").startswith("</title><script>")
    keys = "PAGE_DOWN", "RIGHT", "END", "RIGHT", "PAGE_UP", "HOME"
    assert [press(browser, key) for key in keys] == ["1-answer", "2", "3", "3", "2", "1"]
    assert press(browser, "3", "ENTER") == "3"

    press(browser, "HOME", "3")
    browser.execute_script("const later = Date.now() + 60000; Date.now = () => later")
    assert press(browser, "ENTER") == "1-answer"  # the digit has expired

    browser.execute_script("getSelection().selectAllChildren(document.body)")
    find(browser, ".shown .room").click()
    assert place(browser) == "2"

    for address, slide in ("#1-answer", "1-answer"), ("#99", "1-answer"), ("#3", "3"):
        script = "addEventListener('hashchange', () => arguments[1]()); location.hash = arguments[0]"
        browser.execute_async_script(script, address)
        assert place(browser) == slide
    browser.execute_script("location.reload()")
    wait_for(lambda: browser.execute_script("return Date.now.name == 'now' && !!location.hash"), "the reload")
    assert place(browser) == "3"


def test_a_blank_screen_pauses_the_movie(browser):
    browser.execute_script("document.querySelector('video').loop = true")
    press(browser, "PAGE_DOWN", "HOME")
    wait_for(lambda: movie(browser, "currentTime") > 0, "the movie")
    press(browser, ".")
    assert movie(browser, "paused") and not shown(browser, "video, img")
    assert press(browser, "PAGE_DOWN") == "1"
    assert not movie(browser, "paused") and shown(browser, "video")


def test_the_whole_movie_shows_with_its_caption_and_key(browser):
    assert browser.execute_script("return getComputedStyle(document.querySelector('video')).objectFit") == "contain"
    assert find(browser, ".shown video").rect == {"x": 0, "y": 0, "width": 1024, "height": 768}
    assert not shown(browser, "p span, aside, a")


def test_captions_that_the_movie_lacks_follow_it(browser, cli, deck, caplog):
    press(browser, "END")
    wait_for(lambda: shown(browser, ".shown img"), "the still")
    assert [each.text for each in shown(browser, ".shown p span")] == ["Late"]

    player = Player(scene("talk.toml"))
    player.go_to_step(2)
    player.tick(100, until_finished=True)
    assert player.view.caption == "Last"
    assert difference(Image.open(deck / "step-03.jpg"), drawn(player, (640, 360)).canvas.rgb()) < 4
    assert cli("record", "talk.toml", "-o", "a.html", "--step", 3, *SMALL).returncode == 0
    assert 'step 3 lacks the caption "Late"' in caplog.text


def test_a_bare_movie_has_its_caption_as_text(cli, driver):
    Path("a.toml").write_text("[[steps]]\ncaption = 'Words'")
    assert cli("record", "a.toml", "-o", "a.html", "--bare", *SMALL).returncode == 0
    visit(driver, "a.html", (1024, 768))
    assert [each.text for each in shown(driver, "p span")] == ["Words"]


def test_a_page_without_its_folder_says_so(driver, deck):
    shutil.rmtree(deck)
    visit(driver, PAGE, (1024, 768))
    wait_for(lambda: shown(driver, "aside"), "the hint")
    assert "copy the folder “my #1 talk”" in find(driver, "aside").text
    wait_for(lambda: [each.text for each in shown(driver, "p span")] == [QUESTION], "the caption")


@pytest.mark.parametrize("policy", ["script-src 'none'", "script-src 'none'; style-src 'none'"])
def test_where_no_script_may_run_each_picture_fits_and_links_to_its_movie(driver, deck, policy):
    visit(driver, forbidding(policy, PAGE), (390, 844))
    assert {each.get_attribute("class") for each in shown(driver, "img, video, button")} == {"handout"}
    assert all(300 < each.size["width"] <= 390 for each in shown(driver, "img"))
    linked = [each.get_property("href") for each in shown(driver, "a")]
    assert linked == [path.absolute().as_uri() for path in sorted(deck.glob("*.mp4"))]
    assert find(driver, "[id='3'] p").text.split() == ["Early", "Late", "Last"]


def test_on_a_phone_the_buttons_fit_and_the_picture_can_be_enlarged(driver, deck):
    for width, height in (844, 390), (390, 844):
        visit(driver, PAGE, (width, height))
        for button in driver.find_elements("tag name", "button"):
            box = button.rect
            assert box["height"] >= 44 and box["x"] + box["width"] <= width and box["y"] + box["height"] <= height
    assert [each.text for each in shown(driver, "p span")] == [QUESTION]
    find(driver, "[data-key=z]").click()
    assert find(driver, ".shown video").size["width"] >= 1100
    find(driver, "[data-key=PageDown]").click()
    assert [each.text for each in shown(driver, "p span")] == [ANSWER]
    press(driver, "z", "2", "ENTER")
    assert shown(driver, "ul")


def test_a_finger_turns_the_slide_unless_the_picture_is_enlarged(driver, deck):
    visit(driver, PAGE, (390, 844))
    gestures = [300], [300, 200, 100], [50], [100, 200, 300]
    assert [touch(driver, *xs) for xs in gestures] == ["1-answer", "2", "1-answer", "1"]

    driver.execute_cdp_cmd("Emulation.setPageScaleFactor", {"pageScaleFactor": 2})
    wait_for(lambda: driver.find_elements("css selector", ".pinched"), "the pinch")
    assert touch(driver, 180, 140, 100, 20) == "1"
    wait_for(lambda: driver.execute_script("return visualViewport.offsetLeft") > 0, "the pan")
    driver.execute_cdp_cmd("Emulation.setPageScaleFactor", {"pageScaleFactor": 1})

    press(driver, "z")
    assert touch(driver, 300, 200, 100) == "1"
    wait_for(lambda: find(driver, ".shown .room").get_property("scrollLeft") > 0, "the pan")


def test_with_reduced_motion_the_stills_stand_until_asked_to_play(driver, deck):
    visit(driver, PAGE, (1024, 768), motion="reduce")
    press(driver, "END")
    assert [each.tag_name for each in shown(driver, "video, img")] == ["img"] and movie(driver, "paused")
    assert [each.text for each in shown(driver, "p span")] == ["Early", "Late"]
    press(driver, "HOME", "p")
    assert [each.tag_name for each in shown(driver, "video, img")] == ["video"]


def test_the_page_is_read_aloud(browser):
    def aloud():
        nodes = browser.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
        return [(node["role"]["value"], node["name"]["value"].strip()) for node in nodes if not node["ignored"]]

    assert find(browser, "html").get_attribute("lang") == "uk"
    assert {("heading", "Step 1 / 3"), ("button", "<Назад>"), ("StaticText", QUESTION)} <= set(aloud())
    assert any(role == "Video" and "moving belt" in name and "Index" in name for role, name in aloud())
    press(browser, "2", "ENTER")
    assert {POINTS, "✓", "Like the Dow", "✗", "<u>Unlike</u> it"} <= {name for _, name in aloud()}
    assert not shown(browser, "ul")
    find(browser, "button").send_keys("\n")  # Back, though Enter alone means Next
    assert place(browser) == "1-answer"


def test_the_handout_prints_every_caption_and_two_slides_to_a_page(browser):
    for width, height in (8.27, 11.69), (8.5, 11):
        printed = browser.execute_cdp_cmd("Page.printToPDF", {"paperWidth": width, "paperHeight": height})
        pdf = base64.b64decode(printed["data"])
        assert len(re.findall(rb"/Type /Page\b", pdf)) == 2 and pdf.count(b"/Subtype /Image") == 3
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    assert [each.text for each in shown(browser, "p span")] == [QUESTION, ANSWER, POINTS, "Early", "Late", "Last"]
    assert [each.text for each in shown(browser, "h2")] == ["Step 1 / 3", "Step 2 / 3", "Step 3 / 3"]
    assert shown(browser, "ul") and not shown(browser, "video, button, aside, a")


def test_a_caption_that_changes_within_a_step_is_on_the_page_with_its_time(cli):
    Path("a.toml").write_text("[[steps]]\ncaption = 'Now'\nday = 300\nactions = [{day = 301, view.caption = 'Then'}]")
    assert cli("record", "a.toml", "-o", "a.html", "--size", "320x180", "--fps", 2, "--seconds", 1).returncode == 0
    captions = re.findall(r' data-from="(.*?)">(.*?)<', Path("a.html").read_text(encoding="utf-8"))
    assert captions == [("0.000", "Now"), ("0.500", "Then")]


def test_a_language_that_is_no_tag_is_refused(cli):
    result = cli("record", "-o", "a.png", "--set", "words.language='Hungarian, please'")
    assert (
        result.returncode == 2 and 'words.language must be a language\'s code in quotes, such as "hu"' in result.stderr
    )
