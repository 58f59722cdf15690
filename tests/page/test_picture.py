"""What the page's canvases show, pixel for pixel."""

import random
from urllib.request import urlopen

import numpy as np
import pytest
from PIL import Image

from sbviz.paint.theme import THEMES
from tests.browser import ENGINE, play
from tests.flashes import flashing_share, luminances

IS_STALE = """
    const pictures = () => app.canvases.map(canvas => canvas.element.toDataURL()).join();
    app.tick(0);
    const kept = pictures();
    const {index, returns} = app.charts;
    const sketches = [index.paper, returns.paper];
    // As when a phone has taken the canvases' memory away.
    for (const element of [...sketches.map(sketch => sketch.canvas.element), ...drawnCoils.values()]) {
        element.width += 0;
        element.dispatchEvent(new Event("contextrestored"));
    }
    app.tick(0);
    return pictures() !== kept;
"""
DEEDS = [
    "app.randomSwitch.click()",
    "app.toggleGame()",
    "app.trade()",
    "app.reset()",
    "app.run.setBlocks(12)",
    "app.run.simulation.setBeltSpeed(30)",
    "app.speed = 8",
    "app.run.advance(700)",
]


def pixels_of(browser, canvas):
    """As 0xRRGGBB."""
    address = browser.execute_script("return document.getElementById(arguments[0]).toDataURL()", canvas)
    return np.array(Image.open(urlopen(address)).convert("RGB")) @ [1 << 16, 1 << 8, 1]


def where(browser, canvas, colour):
    """The rows and columns of a canvas's pixels that have this colour."""
    return np.nonzero(pixels_of(browser, canvas) == colour)


def colours_in(browser, canvas, theme):
    pixels = pixels_of(browser, canvas)
    names = "stuck", "slipping", "avalanche", "chance", "random_belt"
    return {name for name in names if (pixels == getattr(THEMES[theme], name)).any()}


@pytest.mark.parametrize("theme", THEMES)
def test_orange_is_an_avalanche_and_violet_the_random_belt(browser, open_page, theme):
    open_page(theme=theme, size=(700, 900))
    go_on = "app.run.advance(arguments[0]); for (let frame = 0; frame < 3; frame++) app.tick(1)"
    browser.execute_script(go_on, 27 * 500)
    assert colours_in(browser, "stage", theme) == {"stuck", "slipping", "chance", "random_belt"}
    assert colours_in(browser, "index", theme) == colours_in(browser, "returns", theme) == {"avalanche", "chance"}
    browser.execute_script("app.randomSwitch.click();" + go_on, 0)
    assert colours_in(browser, "stage", theme) == {"stuck", "slipping"}
    browser.execute_script("app.randomSwitch.click();" + go_on, 7.6 * 500)
    assert "avalanche" in colours_in(browser, "stage", theme)

    # Without the drop, not even the fall after a pull is one.
    browser.execute_script("app.run.simulation.setKineticRatio(1); app.randomSwitch.click();" + go_on, 150 * 500)
    browser.execute_script("app.run.simulation.hold(29, 2e4); app.run.advance(2000); app.hands.letGo();" + go_on, 1200)
    assert browser.execute_script("return app.run.events.last.logReturn") < -0.01
    for canvas in ("stage", "index", "returns"):
        assert colours_in(browser, canvas, theme) <= {"stuck", "slipping"}


def test_what_is_kept_of_the_picture_is_never_stale(browser, open_page):
    open_page(density=1.25)
    for deed in random.Random(1).choices(DEEDS, k=12) + DEEDS:
        play(browser, 0.4, fps=5)
        play(browser, 0.03, fps=200)  # in which the paper hardly slides
        browser.execute_script(f"{deed}; app.isPaused = true")
        assert not browser.execute_script(IS_STALE), deed


def test_the_paper_slides_with_the_days_and_keeps_the_greatest_gain_in_its_place(browser, open_page):
    open_page(size=(1100, 700))
    script = """
        const {events: {closes}, day} = app.run, {left, right} = app.charts.returns;
        const gains = closes.map((close, row) => row > closes.length - 100 && close.index / closes[row - 1].index);
        return [left, right, day - closes[gains.indexOf(Math.max(...gains))].day];
    """
    for _ in range(3):
        play(browser, 0.25, fps=8)
        left, right, days_ago = browser.execute_script(script)
        rows, columns = where(browser, "returns", THEMES["dark"].chance)
        tallest_bar = columns[rows == rows.min()].mean()
        assert abs(tallest_bar - (right - (days_ago + 0.6) / 100 * (right - left))) < 1.5


def test_a_pause_in_fast_playback_marks_the_newest_fall(browser, open_page):
    open_page(settings={"view.speed": 8}, density=2)
    browser.execute_script("app.run.advance(75.5 * 500); app.tick(0); app.tick(0)")
    assert browser.execute_script("return app.run.events.last.fall.depth") > 0.05
    _, columns = where(browser, "index", THEMES["dark"].avalanche)
    assert columns.max() > browser.execute_script("return app.charts.index.x(272) * app.charts.index.canvas.density")


@pytest.mark.skipif(ENGINE != "chromium", reason="it needs a phone's density of pixels")
def test_a_bar_keeps_its_colour_among_two_thousand(browser, open_page):
    open_page(settings={"view.days": 2000}, density=3)
    browser.execute_script("app.tick(0)")
    rows, _ = where(browser, "returns", THEMES["dark"].chance)
    assert np.ptp(rows) > 20


def test_the_constant_belts_speed_changes_nothing_while_the_belt_is_random(browser, open_page):
    def shown(speed):
        open_page(settings={"belt.speed": speed})
        return browser.execute_script("app.tick(0); return [app.stage.tracks[0].blockHeight, app.stage.pose.wildness]")

    assert shown(200) == shown(9.5)


def test_only_a_device_that_falls_behind_gets_fewer_pixels_and_not_in_a_pause(browser, open_page):
    open_page(density=3)
    # Milliseconds between frames, and whether they show strain.
    devices = {
        "keeps up": ([17], False),
        "half of 120 Hz": ([8, 17], False),
        "saves its battery": ([33], False),
        "changes between 30 and 60 frames a second": ([33] * 25 + [17] * 25, False),
        "stumbles now and then": ([17] * 30 + [100], False),
        "falls behind": ([17, 17, 33], True),
        "is always slow": ([50], True),
    }
    script = """
        const intervals = arguments[0], canvas = app.stage.canvas.element;
        let now = 0;
        const pixelsAfter = (frames, isPaused) => {
            app.isPaused = isPaused;
            app.tick = () => {};  // only the last frame need be drawn
            for (let frame = 0; frame < frames; frame++) {
                if (frame === frames - 1) delete app.tick;
                cancelAnimationFrame(app.request);
                app.frame((now += intervals[frame % intervals.length]));
            }
            return canvas.width / canvas.clientWidth / Math.min(devicePixelRatio, 2);
        };
        app.sleep();
        app.strain = new Strain();
        return [pixelsAfter(200, false), pixelsAfter(1, true)];
    """
    for name, (intervals, is_strained) in devices.items():
        expected = [0.75 if is_strained else 1, 1]
        assert browser.execute_script(script, intervals) == pytest.approx(expected, abs=0.01), name


@pytest.mark.parametrize(
    "settings", [{}, {"view.speed": 8}, {"belt.random": False, "belt.speed": 40, "chain.bumpers": True}]
)
def test_it_does_not_flash(browser, open_page, settings):
    """On a small laptop in the light theme, where it comes nearest to that. At normal speed, day 234 is a wild one."""
    open_page(settings=settings, size=(1366, 650), theme="light")
    play(browser, 12.5, fps=4)
    script = """
        const film = Object.assign(document.createElement("canvas"), {width: 512, height: 384});
        const pen = Object.assign(film.getContext("2d"), {imageSmoothingQuality: "high"});
        pen.scale(film.width / innerWidth, film.height / innerHeight);
        app.isPaused = false;
        const frames = Array.from({length: 31}, () => {
            app.tick(1 / 30);
            for (const {element} of app.canvases) {
                const {left, top, width, height} = element.getBoundingClientRect();
                pen.drawImage(element, left, top, width, height);
            }
            return film.toDataURL();
        });
        app.isPaused = true;
        return frames;
    """
    pictures = [Image.open(urlopen(frame)).convert("RGB") for frame in browser.execute_script(script)]
    assert 0 < flashing_share([luminances(np.array(picture)) for picture in pictures]) <= 0.25
