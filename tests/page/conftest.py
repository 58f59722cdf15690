from functools import cache
from pathlib import Path

import pytest

from sbviz.page.writing import page_text
from sbviz.scene.files import load_scene
from tests.browser import chosen_browser, errors_in, visit


@cache
def text_of(name, settings):
    return page_text(load_scene(name, dict(settings)))


@pytest.fixture(scope="package")
def browser():
    with chosen_browser() as driver:
        driver.set_script_timeout(300)
        yield driver


@pytest.fixture
def open_page(browser):
    """Unless a test asks otherwise, the page opens with reduced motion, and so stands still."""

    def open_(name="paper", settings=None, **device):
        scene = load_scene(name, settings)
        Path("play.html").write_text(text_of(name, tuple((settings or {}).items())), encoding="utf-8")
        visit(browser, "play.html", **{"motion": "reduce"} | device)
        browser.execute_script("app.secondsAwake = 0")  # no test needs it to go on drawing a still picture
        return scene

    yield open_
    errors = errors_in(browser)
    browser.execute_script(
        "if (typeof app === 'object') app.sleep()"
    )  # or it would use the processor during other tests
    assert not errors
