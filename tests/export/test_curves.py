"""The CSV beside each figure holds the numbers that the figure shows."""

import csv
from pathlib import Path

import numpy as np
import pytest

import sbviz
from sbviz.market import djia
from sbviz.market.baselines import random_walk
from sbviz.market.curves import measure_curves


@pytest.fixture(autouse=True)
def without_pictures(monkeypatch):
    monkeypatch.setattr("sbviz.export.style.save", lambda figure, path: path.touch())


def table(number):
    """A figure's headings, and each curve's cells."""
    (path,) = Path("out").glob(f"figure-{number}-*.csv")
    assert path.with_suffix(".png").exists()
    headings, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    curves = {}
    for name, x, y in rows:
        curves.setdefault(name, []).append((x, y))
    return headings, curves


def numbers(number, curve):
    return np.array(table(number)[1][curve], float).T


def test_each_curve_is_written_at_full_precision_and_without_the_users_text(cli):
    days = np.datetime64("2001-01-01") + np.arange(1500)
    closes = random_walk(1500, 0.01, 1).closes.round(2)
    Path("=1+1,a.csv").write_text("Date,Close\n" + "".join(map("{},{:.2f}\n".format, days, closes)))
    assert cli("figures", "-o", "out", "--days", 1200, "--prices", "=1+1,a.csv").returncode == 0
    assert len(list(Path("out").glob("*.csv"))) == 8  # the sketch of the apparatus has no curves
    assert not any("=" in path.read_text() for path in Path("out").glob("*.csv"))

    headings, curves = table(2)
    dates, returns = zip(*curves["market"], strict=True)
    assert headings == ["curve", "date", "log_return"]
    assert list(dates) == list(map(str, days[1:]))
    assert list(map(float, returns)) == np.diff(np.log(closes)).tolist()

    index = sbviz.simulate(days=1200).index
    market, model = measure_curves(closes), measure_curves(index)
    assert table(3)[0] == ["curve", "days_of_waiting", "share_of_starts"]
    np.testing.assert_array_equal(numbers(3, "gain"), market.gain_horizons)
    np.testing.assert_array_equal(numbers(4, "model")[1], np.log(index)[-500:])
    np.testing.assert_array_equal(numbers(5, "market")[1], np.diff(np.log(closes))[-800:])
    np.testing.assert_array_equal(numbers(6, "market_gains"), market.gains)
    np.testing.assert_array_equal(numbers(6, "model_losses"), model.losses)
    assert len(table(6)[1]) == 6
    np.testing.assert_array_equal(numbers(7, "model_falls_in_points"), model.falls_in_points)
    np.testing.assert_array_equal(numbers(7, "market_falls_in_logs"), market.falls_in_logs)
    np.testing.assert_array_equal(numbers(8, "loss"), model.loss_horizons)
    assert numbers(9, "model")[:, -1] == pytest.approx([150, -(20 + 100 * np.expm1(1.3))])


def test_a_figure_without_curves_keeps_none_of_an_earlier_report(cli, monkeypatch):
    assert cli("figures", "-o", "out", "--days", 200, "--prices", "walk").returncode == 0
    assert table(2)[1]
    monkeypatch.setattr(djia, "is_installed", lambda: False)
    assert cli("figures", "-o", "out", "--days", 200).returncode == 0
    assert not table(2)[1]
    assert list(table(4)[1]) == ["model"]
