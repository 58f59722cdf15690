"""A user's own file beats a built-in name that came after the first release, but only where the user names it."""

import json
from pathlib import Path

import numpy as np
import pytest

from sbviz.market import djia
from sbviz.market.baselines import random_walk
from sbviz.study import scoreboard


def write_prices(name):
    np.savetxt(name, random_walk(60, 0.03, 1).closes)


def stats(cli, *arguments):
    return json.loads(cli("stats", *arguments, "--days", 200, "--json").stdout)


@pytest.mark.parametrize("name", ["garch", "earthquakes", "moody-belt"])
def test_a_price_file_beats_a_later_name(cli, name):
    write_prices(name)
    walk, own = stats(cli, "walk", name)
    assert own["days"] == 60
    assert walk["volatility"] == pytest.approx(own["volatility"], rel=0.2)


def test_a_scene_file_beats_a_later_name(cli):
    Path("earthquakes").write_text("chain.blocks = 7")
    expected = stats(cli, "paper", "--set", "chain.blocks=7")
    assert stats(cli, "earthquakes") == expected | {"source": "earthquakes"}


@pytest.mark.parametrize("name", ["walk", "fear", "paper", "nearer-dow"])
def test_the_first_releases_names_keep_their_meaning(cli, name):
    write_prices(name)
    assert stats(cli, name)["days"] == 200


@pytest.mark.parametrize("name", ["garch", "moody-belt"])
def test_a_folder_hides_nothing(cli, name):
    Path(name).mkdir()
    assert stats(cli, name)["days"] == 200


def test_the_reports_own_garch_is_never_a_file(cli, monkeypatch):
    reported = []
    monkeypatch.setattr("sbviz.export.report.write_report", lambda comparison, *_: reported.append(comparison))
    write_prices("garch")
    cli("figures", "-o", "report", "--prices", "garch", "--days", 200)
    assert reported[0].market.facts.days == 60
    assert [each.facts.days for each in reported[0].baselines] == [200] * 3


def test_the_scoreboards_chains_are_never_files(monkeypatch):
    monkeypatch.setattr(djia, "PAPER_DAYS", 100)
    monkeypatch.setattr(scoreboard, "_SHARES_DAYS", 300)

    def measured():
        return scoreboard._chain_facts.__wrapped__("moody-belt"), scoreboard._comovement_cell("moody-belt")

    expected = measured()
    Path("moody-belt").write_text("chain.blocks = 7")
    assert measured() == expected
