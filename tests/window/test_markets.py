"""A round of the game keeps its prices, in the window and in its take."""

from pathlib import Path

import numpy as np
import pytest

from sbviz.scene.files import load_scene
from tests.helpers import wait_for

SMALL = "--size", "320x180"


@pytest.fixture(autouse=True)
def price_files(in_scratch_folder):
    for seed, name in enumerate(["mine.csv", "other.csv"]):
        np.savetxt(name, 100 + np.random.default_rng(seed).normal(size=500))


def drop_prices(app, name):
    app.drop(name)
    wait_for(lambda: app.settle() or f"{name}. " in app.messages.latest, "the prices")
    app.settle()


def saved_take(app):
    app.press("Ctrl+S")
    return next(Path().glob("sbviz-*.toml")).replace("take.toml")


def test_a_take_is_filmed_only_on_the_prices_that_it_was_played_on(open_app, cli):
    app = open_app("game")
    drop_prices(app, "mine.csv")
    app.press("Tab", "Enter")
    take = saved_take(app)
    for command in (["record", take, "-o", "a.png"], ["record", take, "-o", "a.mp4"], [take, "--seconds", 0]):
        for prices, trouble in (([], "are missing"), (["--prices", "other.csv"], "differ")):
            result = cli(*command, *prices, *SMALL)
            assert result.returncode == 2 and "'mine" in result.stderr and trouble in result.stderr
    Path("mine.csv").rename("renamed.csv")
    assert cli("record", take, "-o", "a.png", "--prices", "renamed.csv", *SMALL).returncode == 0


def test_a_take_on_the_dow_is_not_filmed_on_other_prices(open_app, cli):
    app = open_app("game")
    app.press("Tab")
    take = saved_take(app)
    assert "Leave out --prices" in cli("record", take, "-o", "a.png", "--prices", "mine.csv", *SMALL).stderr
    assert cli("record", take, "-o", "a.png", *SMALL).returncode == 0


def test_an_open_take_keeps_its_prices_and_one_that_lacks_them_does_not_open(open_app):
    app = open_app("game")
    app.press("Tab")
    take = saved_take(app)
    app.drop(take)
    app.drop("mine.csv")
    assert "keeps the prices" in app.messages.latest
    app = open_app("game")
    drop_prices(app, "mine.csv")
    app.drop(take)
    assert "built-in Dow" in app.messages.latest and not app.player.scene.actions


def test_a_take_without_a_real_round_names_no_market(open_app):
    Path("talk.toml").write_text("[[steps]]\nview.panels = ['real-game']\n[[steps]]")
    app = open_app("talk.toml")
    assert load_scene(saved_take(app)).market.name == "djia"
    app.press("→")
    assert not load_scene(saved_take(app)).market.name


def test_prices_dropped_in_a_real_round_wait_for_the_next_which_gets_a_take_of_its_own(open_app, without_filming):
    app = open_app("game")
    app.press("Tab", "Enter")
    app.player.tick(29)
    app.press("V")
    first = app.saver.recording
    drop_prices(app, "mine.csv")
    assert app.market is None and app.saver.recording is first
    app.press("N")
    assert app.market.name.startswith("mine")
    second = app.saver.recording
    app.saver.give_up()
    app.close()
    names = [load_scene(each.path.with_suffix(".toml")).market.name for each in (first, second)]
    assert names == ["djia", app.market.name]
