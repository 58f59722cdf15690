"""The command that writes the page. These need no browser."""

import re
from itertools import pairwise
from pathlib import Path

import pytest

from sbviz.page.writing import direction_of
from sbviz.scene.words import Words


@pytest.mark.parametrize("name", ["paper", "game", "constant-belt", "slow-belt", "one-block"])
def test_a_scene_makes_one_file_that_asks_for_no_other(cli, name):
    assert cli("page", name, "-o", "play.html").returncode == 0
    assert [path.name for path in Path().iterdir()] == ["play.html"]
    page = Path("play.html").read_text(encoding="utf-8")
    assert re.findall(r'(?:src|href)="(.*?)"', page) == ["data:,", "https://arxiv.org/abs/1409.1748"]
    assert not re.search(r"\b(import|url|fetch)\b", page)


def test_the_longest_chain_with_long_words_in_another_alphabet_is_under_100_kb(cli):
    names = [name for name in Words.__struct_fields__ if name != "language"]
    words = "\n".join(f'words.{name} = "{"ж" * min(2 * len(getattr(Words(), name)), 120)}"' for name in names)
    Path("long.toml").write_text(f"chain.blocks = 100\n{words}", encoding="utf-8")
    assert cli("page", "long.toml", "-o", "play.html").returncode == 0
    assert Path("play.html").stat().st_size < 100_000


@pytest.mark.parametrize(
    ("arguments", "key"),
    [
        ("lecture", "steps"),
        ("five-blocks", "actions"),
        ("butterfly", "twin.nudge"),
        ("two-belts", "twin.belt"),
        ("moody-belt", "belt.mood"),
        ("earthquakes", "chain.leaf_stiffness, chain.weakening_speed"),
        ("--set chain.blocks=101", "chain.blocks"),
        ("--set time.dt=0.0001", "time.dt"),
        ("--set time.steps_per_day=54", "time.steps_per_day to 55"),
        ("--set time.steps_per_day=10001", "time.steps_per_day"),
    ],
)
def test_a_scene_that_needs_more_is_refused_by_its_key(cli, arguments, key):
    result = cli("page", *arguments.split(), "-o", "play.html")
    assert result.returncode == 2 and key in result.stderr
    assert not list(Path().iterdir())


def test_a_failure_destroys_no_file(cli):
    Path("play.html").write_text("precious")
    Path("scene.html").write_text("seed = 2")
    crossed = cli("page", "constant-belt", "--set", "belt.speed=900", "-o", "play.html")
    assert crossed.returncode == 1 and "during warm-up" in crossed.stderr
    assert cli("page", "scene.html", "-o", "scene.html").returncode == 2
    assert cli("page", "-o", "play.toml").returncode == 2
    left = {path.name: path.read_text() for path in Path().iterdir()}
    assert left == {"play.html": "precious", "scene.html": "seed = 2"}


def test_a_users_file_called_page_is_still_a_scene(cli):
    Path("page").write_text("chain.blocks = 0")
    result = cli("page")
    assert result.returncode == 2 and "page: chain.blocks" in result.stderr


def test_it_says_what_it_shows_otherwise_than_the_window(cli):
    wrote, advice = cli("page", "--set", "view.days=50", "-o", "play.html").stderr.splitlines()
    assert wrote.startswith("Wrote play.html") and "need a link" in advice and "upload" in advice
    notes = cli("page", "one-block", "--set", "view.speed=64", "--set", "view.zoom=2", "-o", "play.html").stderr
    assert "leaves out view.zoom, view.panels" in notes and "opens at 8" in notes


def test_no_two_blocks_of_the_still_touch(cli):
    assert cli("page", "-o", "play.html").returncode == 0
    shapes = re.findall(r"M([\d.]+) 180h([\d.]+)l", Path("play.html").read_text(encoding="utf-8"))
    feet = sorted((float(left), float(width)) for left, width in shapes)
    assert len(feet) == 30
    assert all(left + width < next_left for (left, width), (next_left, _) in pairwise(feet))


def test_the_language_or_its_script_decides_the_direction():
    assert {direction_of(code) for code in ("he", "AR-eg", "fa-IR", "az-Arab", "ckb")} == {"rtl"}
    assert {direction_of(code) for code in ("en", "hu-HU", "ar-Latn", "sd-Deva-IN", "de-1996")} == {"ltr"}


def test_an_older_translation_gets_no_english_word_for_what_it_had_translated(cli):
    Path("old.toml").write_text('words = {fall = "Lawine {}", belt = "Band", taut = "gespannt"}')
    assert cli("page", "old.toml", "-o", "play.html").returncode == 0
    page = Path("play.html").read_text(encoding="utf-8")
    assert "</i>Lawine</li>" in page and "mean {}" not in page
