"""The manual's commands and examples run, and give what it says."""

import dataclasses
import doctest
import re
import shlex
import shutil
from pathlib import Path
from typing import get_args

import numpy as np
import pytest

from sbviz.export.request import Film
from sbviz.market.baselines import random_walk
from sbviz.scene.files import load_scene, parse_scene
from sbviz.scene.format import Action, LectureStep, Panel, Scene, View
from sbviz.view.panels import PANELS
from sbviz.window.commands import KEYS
from tests.helpers import drawn, ready_player, save_roughly

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
# Later flags win, and these keep the long commands short.
SHORTER = {
    "record": "--seconds 0.1 --fps 10 --size 480x270",
    "sweep": "--days 5 --seeds 1 --set time.warmup_days=0",
    "figures": "--days 200",
    "stats": "--days 200",
    **dict.fromkeys(["run", "scenes", "page"], ""),
}


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(language):
    found = [(page, block) for page in PAGES for block in re.findall(rf"```{language}\n(.*?)```", text_of(page), re.S)]
    return pytest.mark.parametrize("block", [block for _, block in found], ids=[page for page, _ in found])


@pytest.fixture(autouse=True)
def users_files(in_scratch_folder):
    days, closes = np.datetime64("2000-01-03") + np.arange(1500), random_walk(1500, 0.01, 1).closes
    Path("prices.csv").write_text("Date,Close\n" + "".join(map("{},{:.2f}\n".format, days, closes)))
    shutil.copy(ROOT / "tests/scene/take-format-1.toml", "take.toml")


def shortening(arguments):
    if "--end" in arguments:  # which cannot go with --seconds
        return "--fps 1 --size 480x270"
    return SHORTER.get(arguments[0] if arguments else "", "--seconds 0.1")


def shell_blocks():
    """Each block's commands, without those that an earlier block has."""
    seen = []
    for page in reversed(PAGES):  # the README repeats the other pages
        for block in re.findall(r"```sh\n(.*?)```", text_of(page), re.S):
            commands = [shlex.split(line, comments=True) for line in block.splitlines()]
            if new := [command for command in commands if command not in seen]:
                yield pytest.param(new, id=page)
            seen += commands


@pytest.mark.parametrize("commands", list(shell_blocks()))
def test_commands_succeed(cli, commands, monkeypatch):
    monkeypatch.setattr("sbviz.export.style.save", save_roughly)
    for program, *arguments in commands:
        if arguments == ["doctor"]:
            continue  # it has tests of its own, since it rightly objects to a computer without a display
        result = cli(*arguments, *shortening(arguments).split())
        assert (program, result.returncode) == ("sbviz", 0), result.stderr


def test_the_recipe_for_a_paper_gives_four_stills(cli):
    (line,) = re.findall(r"^sbviz (record .*%04d.png)$", text_of("filming.md"), re.M)
    assert cli(*shlex.split(line)).returncode == 0
    assert sorted(path.name for path in Path("frames").iterdir()) == [f"000{number}.png" for number in range(4)]


def test_the_manual_names_every_flag_for_filming():
    for field in dataclasses.fields(Film):
        flag = "prices" if field.name == "market" else field.name.replace("_", "-")
        assert f"`--{flag}" in text_of("filming.md")


def test_the_plan_has_a_row_for_each_step_of_the_lecture():
    numbers = re.findall(r"^\| (\d+) \|", text_of("teaching.md"), re.M)
    assert len(numbers) == len(load_scene("lecture").steps)


@pytest.mark.arithmetic
@blocks("console")
def test_commands_print_what_is_quoted(cli, block):
    line, *expected = block.splitlines()
    printed = cli(*shlex.split(line.removeprefix("$ sbviz "))).stdout
    assert [line.split() for line in expected] == [
        line.split() for line in printed.splitlines() if line.split() in map(str.split, expected)
    ]


@blocks("pycon")
def test_python_examples(block):
    example = doctest.DocTestParser().get_doctest(block, {}, "example", None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


@blocks("python")
def test_the_example_panel_gets_a_place_and_draws_there(block, monkeypatch):
    names = {}
    exec(block, names)
    monkeypatch.setitem(PANELS, "positions", names["POSITIONS"])
    player = ready_player()
    speed = dataclasses.replace(player.moment.speed, view=View(panels=("chain", "positions")))
    player.moment = dataclasses.replace(player.moment, speed=speed)
    frame = drawn(player)
    left, top, right, bottom = frame.places["positions"]
    assert top >= frame.places["chain"].bottom
    assert (frame.canvas.pixels[top:bottom, left:right] == frame.canvas.theme.accent).any()


@blocks("toml")
def test_scene_examples(block):
    scene = parse_scene(block)
    assert scene.steps or scene.actions


def test_the_manual_lists_every_key():
    rows = [
        f"| {' '.join(f'`{key}`' for key in each.handlers)} | {each.does} |"
        for group in KEYS.values()
        for each in group
    ]
    assert "\n".join(rows) in text_of("window.md")


def test_the_reference_names_every_scene_key():
    tables = "chain", "belt", "time", "twin", "view", "look"
    keys = [f"{table}.{key}" for table in tables for key in getattr(Scene(), table).__struct_fields__]
    for name in [*keys, *get_args(Panel), *Action.__struct_fields__, *LectureStep.__struct_fields__]:
        assert f"`{name}" in text_of("scenes.md")


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)$", path.read_text(encoding="utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.is_file()
        assert not anchor or anchor in anchors_of(path)


def test_the_references_defaults_and_limits_can_be_pasted_into_a_scene():
    rows = re.findall(r"^\| (`[\w.`, ]+`) \|([^|]*)\|([^|]*)\|[^|]*\|$", text_of("scenes.md"), re.M)
    assert len(rows) > 25
    for keys, defaults, limits in rows:
        keys, defaults = re.findall("`(.*?)`", keys), defaults.replace("`", "").strip()
        for key, default in zip(keys, defaults.split(", ") if len(keys) > 1 else [defaults], strict=True):
            assert not default or parse_scene(f"{key} = {default}") == Scene()
        if re.fullmatch(r"\s*\S+ to \S+\s*", limits) and "belt.min_speed" not in keys:
            assert all(parse_scene(f"{keys[0]} = {limit}") for limit in limits.split(" to "))
