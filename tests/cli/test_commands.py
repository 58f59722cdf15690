import json
from base64 import b64encode
from pathlib import Path

import numpy as np
import pytest

import sbviz
from sbviz.market import djia
from tests.helpers import decoded


def test_the_public_api_is_all_there():
    assert all(getattr(sbviz, name).__doc__ for name in sbviz.__all__)


def test_scenes_lists_and_prints(cli):
    assert [line.split()[0] for line in cli("scenes").stdout.splitlines()] == sbviz.scenes()
    assert {"paper", "from-rest", "one-block", "slow-belt", "constant-belt", "lecture", "butterfly"} <= set(
        sbviz.scenes()
    )
    Path("mine.toml").write_text(cli("scenes", "slow-belt").stdout, encoding="utf-8")
    assert cli("run", "mine.toml", "--days", 5).stdout == cli("run", "slow-belt", "--days", 5).stdout


def test_a_copied_scene_spares_an_earlier_copy(cli):
    Path("mine.toml").write_text("precious")
    assert "mine-2.toml" in cli("scenes", "lecture", "-o", "mine.toml").stderr
    assert Path("mine.toml").read_text() == "precious"
    assert Path("mine-2.toml").read_bytes() == cli("scenes", "lecture").stdout.encode()


def test_run_writes_full_precision_that_stats_reads_back(cli):
    cli("run", "--seed", 3, "--days", 2500, "-o", "run.csv")
    table, run = np.genfromtxt("run.csv", delimiter=",", names=True), sbviz.simulate(days=2500, seed=3)
    assert table.dtype.names == ("day", "index", "log_return", "belt_speed", "slipping")
    for name in table.dtype.names:
        np.testing.assert_array_equal(table[name], getattr(run, name))
    from_file, from_scene = json.loads(cli("stats", "run.csv", "paper", "--seed", 3, "--days", 2500, "--json").stdout)
    assert from_file | {"source": "paper"} == from_scene


def test_stats_json_and_table(cli):
    Path("[red].csv").write_text("Date,Close\n2024-01-02,100\n2024-01-03,90\n2024-01-04,99\n2024-01-05,98\n")
    result = cli("stats", "[red].csv", "--json", "--to", "2024-01-04")
    facts = json.loads(result.stdout)
    assert (facts["days"], facts["last"]) == (3, {"date": "2024-01-04", "close": 99})
    assert facts["avalanches"]["deepest"] == pytest.approx(np.log(100 / 90))
    assert facts["horizons"]["gain_peak"] is facts["skewness"] is None
    assert "Used column 'Close'" in result.stderr
    table = cli("stats", "[red].csv", "djia").stdout
    assert "[red].csv" in table and "too few days" in table and "20,677" in table


def test_baselines_take_the_volatility_of_the_source_beside_them(cli):
    walk, scene = json.loads(cli("stats", "walk", "constant-belt", "--json").stdout)
    assert walk["volatility"] == pytest.approx(scene["volatility"], rel=0.03)


def test_the_dow_without_the_extra(cli, monkeypatch):
    monkeypatch.setattr(djia, "is_installed", lambda: False)
    assert json.loads(cli("stats", "djia", "--json").stdout)["days"] == 20_677
    assert "pip install" in cli("stats", "djia", "--from", "2000").stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("papr", "Did you mean 'paper'?"),
        ("recrod", "Did you mean 'record'?"),
        ("run gone.toml", "Cannot read the scene file gone.toml"),
        ("run --set blocks=3", "Did you mean 'chain.blocks'?"),
        ("run --set belt.speed=nan", "belt.speed must be"),
        ("run --set seed", "KEY=VALUE"),
        ("run --days 0", "number of days"),
        ("run --seed -1", "seed must be"),
        ("run -o gone/a.csv", "does not exist"),
        ("stats dija", "Did you mean 'djia'?"),
        ("stats walk --from yesterday", "not a date"),
        ("scenes lectur", "Did you mean 'lecture'?"),
        ("--display 7 --seconds 1", "no display 7"),
        ("--theme blue", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(cli, arguments, message):
    result = cli(*arguments.split())
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert message in result.stderr


def test_a_failed_run_exits_with_1_and_keeps_the_old_file(cli):
    Path("run.csv").write_text("precious")
    assert cli("run", "--set", "time.dt=0.5", "-o", "run.csv").returncode == 1
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("run.csv", "precious")]


def test_a_key_that_does_nothing_here_gets_a_warning(cli, caplog):
    cli("sweep", "--vary", "belt.speed=1,5", "--seeds", 1, "--days", 5, "-o", "a.csv")
    cli("run", "slow-belt", "--set", "belt.exponent=-2", "--days", 5)
    assert caplog.text.count("has no effect until belt.random is") == 2


def test_a_closed_pipe_is_no_error(spawn):
    process = spawn("run", "--days", 50_000)
    assert process.stdout.readline().startswith("day,")
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == ("", 0)


def test_blocks_adds_each_shares_price_and_changes_no_other_column(cli):
    Path("take.toml").write_text("actions = [{step = 5200, chain.blocks = 32}]")
    plain, wide = (cli("run", "take.toml", "--days", 20, *flag).stdout.splitlines() for flag in ([], ["--blocks"]))
    assert all(long.startswith(short + ",") for short, long in zip(plain, wide, strict=True))
    table, prices = np.genfromtxt(wide, delimiter=",", skip_header=1), sbviz.share_prices("take.toml", 20)
    assert wide[0].endswith("block_31,block_32") and np.isnan(prices[:10, 30:]).all()
    np.testing.assert_array_equal(table[:, 5:], prices)
    np.testing.assert_allclose(np.nanmean(prices, axis=1), table[:, 1], rtol=1e-14)


def test_a_still_and_a_movie_show_themselves_in_a_notebook():
    still, movie = sbviz.still(size=(320, 180)), sbviz.movie("one-block", 0.2, size=(320, 180), theme="light")
    assert still._repr_png_().startswith(b"\x89PNG") and still._repr_html_() is movie._repr_png_() is None
    movie.save("a.mp4")
    assert len(decoded(Path("a.mp4"))) == 6 and b64encode(Path("a.mp4").read_bytes()).decode() in movie._repr_html_()
    with pytest.raises(sbviz.InputError, match="no theme"):
        sbviz.still(theme="blue")
