"""The report's page as a student gets it: on a phone, on paper, and made without the DJIA's own series."""

import re
from collections import Counter
from contextlib import chdir
from pathlib import Path

import pytest

from sbviz.cli import main
from sbviz.export import report, style
from sbviz.market import djia
from sbviz.scene import daily
from tests.browser import chosen_browser, visit

CELLS_THAT_STICK_OUT = """
    const width = document.documentElement.clientWidth;
    const sticksOut = (cell) => cell.getBoundingClientRect().right > width || cell.scrollWidth > cell.clientWidth + 1;
    return [...document.querySelectorAll("td, tbody th")].filter(sticksOut).map((cell) => cell.textContent);
"""


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The page, and the words drawn in its one figure, which is of the market's own series."""
    drawn = []
    save = style.save

    def read_and_save(figure, path):
        drawn.extend(text.get_text() for axes in figure.axes for text in axes.texts)
        save(figure, path)

    with pytest.MonkeyPatch.context() as patch, chdir(tmp_path_factory.mktemp("report")):
        patch.setattr(djia, "is_installed", lambda: False)
        patch.setattr(report, "FIGURES", report.FIGURES[1:2])
        patch.setattr(style, "save", read_and_save)
        assert main(["figures", "-o", ".", "--days", "1200"]) == 0
        return Path("index.html").absolute(), " ".join(drawn)


@pytest.fixture(scope="module")
def browser():
    with chosen_browser() as driver:
        yield driver


def test_it_links_to_the_paper_and_its_figures_and_explains_its_models(made):
    path, drawn = made
    page = path.read_text(encoding="utf-8")
    paper, *files = re.findall(r'href="(.*?)"', page)
    assert paper == "https://arxiv.org/abs/1409.1748"
    assert set(files) == {file.name for file in path.parent.glob("figure-*")}
    assert "<b>nearer-dow</b>: " in page and "<b>moody-belt</b>: " in page
    assert "daily prices" in drawn and "pip" not in drawn


def test_on_a_phone_each_value_shows_with_its_row_and_its_heading(made, browser):
    visit(browser, made[0], (320, 640))
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 320
    assert browser.execute_script(CELLS_THAT_STICK_OUT) == []
    heading = "return getComputedStyle(document.querySelector('.numbers td:last-child'), '::before').content"
    assert browser.execute_script(heading) in ('"moody-belt"', "attr(data-heading)")
    cells = browser.find_elements("css selector", "ul + table tr:first-child td")
    lines = Counter(cell.rect["y"] for cell in cells)
    assert list(lines.values()) == [1, 3, 3]  # the market, the simple models, the chains


@pytest.mark.parametrize("millimetres", [210, 216], ids=["A4", "Letter"])
def test_every_column_prints(made, browser, millimetres):
    visit(browser, made[0], (round((millimetres - 28) / 25.4 * 96), 1000))
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    assert browser.execute_script(CELLS_THAT_STICK_OUT) == []
    assert all(heading.is_displayed() for heading in browser.find_elements("css selector", "thead"))


def test_a_page_that_cannot_be_written_is_refused_before_the_run(cli, monkeypatch):
    Path("out/index.html").mkdir(parents=True)
    monkeypatch.setattr(daily, "run_days", None)
    assert cli("figures", "-o", "out").returncode == 2
