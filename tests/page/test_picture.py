"""What the page's canvases show, pixel for pixel."""

import random
from urllib.request import urlopen

import numpy as np
import pytest
from PIL import Image

from sbviz.paint.theme import THEMES
from tests.browser import play
from tests.flashes import flashing_share, luminances

# A canvas's rows, as red, green, blue and opacity.
PIXELS = """
    const {element, pen} = arguments[0] === "returns" ? app.charts.returns.canvas : app.charts.index.canvas;
    return [element.width, [...pen.getImageData(0, 0, element.width, element.height).data]];
"""
IS_STALE = """
    const pictures = () => app.canvases.map(canvas => canvas.element.toDataURL()).join();
    app.tick(0);
    const kept = pictures();
    const {dial, closeupBelt, wholeBelt} = app.stage, {index, returns} = app.charts;
    const sketches = [dial.face, closeupBelt.chevrons, wholeBelt.chevrons, index.paper, returns.paper];
    // As when a phone has taken the canvases' memory away.
    for (const element of [...sketches.map(sketch => sketch.canvas.element), ...drawnCoils.values()]) {
        element.getContext("2d").reset();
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


def where(browser, chart, colour):
    """The rows and columns of a chart's pixels that have this colour."""
    width, values = browser.execute_script(PIXELS, chart)
    pixels = np.reshape(values, (-1, width, 4))
    return np.nonzero((pixels[..., :3] == list(colour.to_bytes(3))).all(axis=2))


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
        const {closes, day} = app.run, {left, right} = app.charts.returns;
        const gains = closes.map((close, row) => row > closes.length - 100 && close.index / closes[row - 1].index);
        return [left, right, day - closes[gains.indexOf(Math.max(...gains))].day];
    """
    for _ in range(3):
        play(browser, 0.25, fps=8)
        left, right, days_ago = browser.execute_script(script)
        rows, columns = where(browser, "returns", THEMES["dark"].steel)
        tallest_bar = columns[rows == rows.min()].mean()
        assert abs(tallest_bar - (right - (days_ago + 0.6) / 100 * (right - left))) < 1.5


def test_a_pause_in_fast_playback_marks_the_newest_fall(browser, open_page):
    open_page(settings={"view.speed": 8})
    browser.execute_script("app.run.advance(75.5 * 500); app.tick(0); app.tick(0)")
    assert browser.execute_script("return app.run.falling.depth") > 0.05
    _, columns = where(browser, "index", THEMES["dark"].avalanche)
    assert columns.max() > browser.execute_script("return app.charts.index.x(274)")


def test_a_bar_keeps_its_colour_among_two_thousand(browser, open_page):
    open_page(settings={"view.days": 2000}, density=2)
    browser.execute_script("app.tick(0)")
    rows, _ = where(browser, "returns", THEMES["dark"].steel)
    assert np.ptp(rows) > 40


def test_the_constant_belts_speed_changes_nothing_while_the_belt_is_random(browser, open_page):
    def shown(speed):
        open_page(settings={"belt.speed": speed})
        return browser.execute_script("app.tick(0); return [app.stage.tracks[0].blockHeight, app.stage.pose.wildness]")

    assert shown(200) == shown(9.5)


@pytest.mark.parametrize(
    ("intervals", "pixels"),
    [
        pytest.param([17], 2, id="keeps up"),
        pytest.param([8, 17], 2, id="half of 120 Hz"),
        pytest.param([33], 2, id="saves its battery"),
        pytest.param([17] * 30 + [100], 2, id="stumbles once"),
        pytest.param([17, 17, 33], 1.5, id="falls behind"),
    ],
)
def test_only_a_device_that_falls_behind_gets_fewer_pixels_and_not_in_a_pause(browser, open_page, intervals, pixels):
    open_page(density=3)
    script = """
        const intervals = arguments[0], canvas = app.stage.canvas.element;
        let now = 0;
        const pixelsAfter = (frames, isPaused) => {
            app.isPaused = isPaused;
            for (let frame = 0; frame < frames; frame++) {
                cancelAnimationFrame(app.request);
                app.frame((now += intervals[frame % intervals.length]));
            }
            return canvas.width / canvas.clientWidth;
        };
        app.sleep();
        return [pixelsAfter(70, false), pixelsAfter(1, true)];
    """
    assert browser.execute_script(script, intervals) == [pixels, 2]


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
