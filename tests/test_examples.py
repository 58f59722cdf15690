"""The examples run, and give the answers that the manual quotes."""

import ast
import runpy
import sys
from importlib import import_module
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

import sbviz
from sbviz.market import djia
from sbviz.market.horizons import first_passages

EXAMPLES = Path(__file__).parent.parent / "docs/examples"
MANUAL = (EXAMPLES.parent / "python.md").read_text(encoding="utf-8")

pytestmark = pytest.mark.arithmetic


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    with plt.rc_context():
        yield
    plt.close("all")


@pytest.fixture
def example(capsys, monkeypatch):
    """Run one as a program. Returns what it printed, and its variables."""

    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        names = runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
        with Image.open(f"{name}.png") as picture:
            assert np.array(picture.convert("L")).std() > 10
        return capsys.readouterr().out, names

    return run


def is_quoted(printed):
    return f"```text\n{printed}```" in MANUAL


def test_the_one_page_model_follows_the_kernel_for_a_thousand_days():
    """Not to the last bit: the kernel fuses products with sums, and its exp has a relative error of 1e-11."""
    page = import_module("one_page")
    kernel = sbviz.trajectory("paper", 1, 1000, every=500, seed=3)
    speeds = page.belt_speeds(1000, seed=3)
    np.testing.assert_array_equal(speeds[page.WARMUP_DAYS :], kernel.belt_speed)
    state = x, _, v, _, slip = page.at_rest()
    page.run(state, speeds[: page.WARMUP_DAYS])
    for day in range(1000):
        page.run(state, kernel.belt_speed[day : day + 1])
        assert abs(x - kernel.positions[day]).max() < 1e-6
        assert abs(v - kernel.velocities[day]).max() < 1e-6
        assert (slip != 0).tolist() == kernel.slipping[day].tolist()
    np.testing.assert_allclose(page.simulate(1000), sbviz.simulate(days=1000).index, rtol=0, atol=1e-6)


def test_the_one_page_model_needs_only_numpy_and_numba():
    nodes = list(ast.walk(ast.parse((EXAMPLES / "one_page.py").read_text(encoding="utf-8"))))
    imported = [node.names[0].name for node in nodes if isinstance(node, ast.Import)]
    imported += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert imported == ["numpy", "numba"]


def test_the_one_page_model_stops_when_blocks_cross():
    page = import_module("one_page")
    state = page.at_rest()
    state[0][5] = state[0][4] - 6
    with pytest.raises(ValueError, match="passed through"):
        page.run(state, np.ones(1))


def test_the_avalanche_sheet_is_a_vector_drawing(example):
    printed, _ = example("avalanche_sheet")
    assert is_quoted(printed)
    pdf = Path("avalanche_sheet.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Subtype /Image" not in pdf


def test_the_examples_waits_are_the_packages():
    waits = import_module("inverse_statistics").waits
    index = sbviz.simulate(days=2000).index
    logs = np.log(index)
    for sign in (1, -1):
        expected = first_passages(sign * logs, 5 * np.diff(logs).std())[:-1]
        np.testing.assert_array_equal(
            waits(index, 5 * sign), np.where((expected > 0) & (expected <= 300), expected, np.inf)
        )


def test_inverse_statistics_of_ones_own_file(example):
    """Prices climb for 99 days and drop back in one, by 9.9σ: one start in ten is within ten days of a drop."""
    closes = 100 * np.exp(0.001 * (np.arange(1001) % 100))
    days = np.datetime64("2001-01-01") + np.arange(1001)
    Path("$a^{$.csv").write_text("Date,Close\n" + "".join(map("{},{:.6f}\n".format, days, closes)))
    printed, _ = example("inverse_statistics", "$a^{$.csv")
    assert printed.startswith("$a^{$.csv: within ten days, 0.0% of starts gain 5σ and 10.0% lose it.")


def test_inverse_statistics_refuses_a_short_or_missing_file(example):
    Path("short.csv").write_text("Date,Close\n2001-01-01,10\n2001-01-02,11\n2001-01-03,12\n")
    with pytest.raises(SystemExit, match="too short"):
        example("inverse_statistics", "short.csv")
    with pytest.raises(SystemExit, match="missing"):
        example("inverse_statistics", "missing.csv")


@pytest.mark.skipif(not djia.is_installed(), reason="needs the djia extra")
def test_inverse_statistics_of_the_dow(example):
    printed, _ = example("inverse_statistics")
    assert is_quoted(printed)


def test_nearby_chains_part(example):
    printed, _ = example("parting_chains")
    assert is_quoted(printed)


def test_a_rough_belt(example):
    printed, names = example("rough_belt")
    assert is_quoted(printed)
    page = import_module("one_page")
    smooth = np.full(names["STRIPS"], page.STATIC)
    index = names["run_on_strips"](page.at_rest(), page.belt_speeds(200, seed=1), smooth)[page.WARMUP_DAYS :]
    assert names["depths"](index) == pytest.approx([100 * fall.depth for fall in sbviz.simulate(days=200).falls])


def test_lasting_fear(example):
    printed, names = example("lasting_fear")
    assert is_quoted(printed)
    volatilities = [np.diff(np.log(names["index_with_fear"](spell))).std() for spell in names["SPELLS"]]
    assert volatilities == pytest.approx([volatilities[0]] * 3, rel=0.03)


def test_the_manual_shows_each_example_with_a_small_picture():
    for path in EXAMPLES.glob("*.p[yn]*"):
        assert f"(examples/{path.name})" in MANUAL
        assert path.stat().st_size < 100_000
