import csv
import errno
import re
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

import sbviz
from sbviz.market.baselines import random_walk
from sbviz.scene.files import load_scene
from sbviz.scene.format import Scene, Twin
from sbviz.study import calibrate
from sbviz.study.sweep import MEASURES, Sweep
from tests.helpers import needs_signals, wait_for

SWEEP = "sweep", "--vary", "chain.blocks=5,10", "--vary", "belt.random=true,false", "--seeds", 3, "--days", 200


def rows_of(name):
    with Path(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def line_count(name):
    return Path(name).read_text().count("\n") if Path(name).exists() else 0


def test_each_row_is_its_own_run(cli):
    assert cli(*SWEEP, "-o", "a.csv", "--plot", "map.png").returncode == 0
    rows = rows_of("a.csv")
    assert len(rows) == 12
    for row in rows:
        changed = {"chain.blocks": int(row["chain.blocks"]), "belt.random": row["belt.random"] == "true"}
        index = sbviz.simulate(days=200, seed=int(row["seed"]), settings=changed).index
        assert float(row["volatility"]) == pytest.approx(np.diff(np.log(index)).std(), rel=1e-9)
    assert np.array(Image.open("map.png")).std() > 10


def test_a_blown_up_run_is_a_row_that_says_why(cli):
    cli("sweep", "--vary", "time.dt=0.01,0.5", "--seeds", 2, "--days", 50, "-o", "a.csv", "--plot", "curve.pdf")
    assert [("time.dt" in row["error"], bool(row["volatility"])) for row in rows_of("a.csv")] == [(0, 1)] * 2 + [
        (1, 0)
    ] * 2
    assert Path("curve.pdf").read_bytes().startswith(b"%PDF")


def test_it_resumes_after_a_torn_line_but_never_mixes(cli):
    cli(*SWEEP, "-o", "a.csv")
    whole = Path("a.csv").read_bytes()
    Path("a.csv").write_bytes(whole[: len(whole) // 2])
    assert "Resuming" in cli(*SWEEP, "-o", "a.csv").stderr
    for other in (["--days", 201], ["--set", "chain.kinetic_ratio=0.5"], ["--vary", "belt.speed=3"], ["--seed", 9]):
        result = cli(*SWEEP, "-o", "a.csv", *other)
        assert (result.returncode, "different settings" in result.stderr) == (2, True)
    assert Path("a.csv").read_bytes() == whole
    Path("notes.csv").write_text("my notes")
    assert cli(*SWEEP, "-o", "notes.csv").returncode == 2
    assert Path("notes.csv").read_text() == "my notes"


@needs_signals
def test_ctrl_c_keeps_the_finished_rows(spawn):
    process = spawn("sweep", "--seeds", 100_000, "--days", 200, "-o", "a.csv")
    wait_for(lambda: line_count("a.csv") > 10, "rows")
    process.send_signal(signal.SIGINT)
    assert "to resume" in process.communicate()[1]
    seeds = [int(row["seed"]) for row in rows_of("a.csv")]
    assert seeds == list(range(1, len(seeds) + 1))


@pytest.mark.parametrize(
    "arguments",
    ["--seeds 2000000", "--seeds 0", "--vary chain.blocks=0,5", "--vary chain.blcks=5", "--vary seed=1,2",
     "--vary chain.blocks", "--vary chain.blocks=5,5", "--plot a.png", "--facts kurtosis"],
)  # fmt: skip
def test_bad_sweeps_are_refused_at_once(cli, arguments):
    assert cli("sweep", "-o", "a.csv", *arguments.split()).returncode == 2
    assert not Path("a.csv").exists()


def test_a_cluster_that_loses_a_worker_gives_identical_rows(cli):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    sweep = "sweep", "--vary", "chain.blocks=20,30", "--seeds", 64, "--days", 200
    cli(*sweep, "-o", "local.csv")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, ThreadPoolExecutor() as thread:
        running = thread.submit(cli, *sweep, "-o", "cluster.csv", "--scheduler", cluster.scheduler_address)
        wait_for(lambda: line_count("cluster.csv") > 1 or running.done(), "a first row")
        cluster.workers[0].process.process._process.kill()
        assert line_count("cluster.csv") < 129
        assert running.result().returncode == 0
    assert Path("cluster.csv").read_bytes() == Path("local.csv").read_bytes()


@pytest.mark.arithmetic
def test_calibration_to_the_dow_is_near_the_papers_500_steps(cli, monkeypatch):
    monkeypatch.setattr(calibrate, "_SEEDS", 8)
    result = cli("calibrate", "--set", "time.steps_per_day=300", "--to", "djia")
    steps, error = map(float, re.search(r"steps_per_day = (\d+) ± ([\d.]+)", result.stdout).groups())
    assert steps == pytest.approx(500, rel=0.06) and 0 < error < 15
    fresh = sbviz.ensemble("calibrated.toml", days=5000, seeds=range(99, 107))
    assert np.diff(np.log(fresh)).std() == pytest.approx(0.01163, rel=0.04)


def test_calibration_says_when_nothing_matches(cli, monkeypatch):
    monkeypatch.setattr(calibrate, "_SEEDS", 2)
    np.savetxt("wild.csv", random_walk(200, 0.3, 1).closes)
    result = cli("calibrate", "--to", "wild.csv", "--set", "chain.blocks=8", "--set", "time.steps_per_day=10000")
    assert (result.returncode, "No sampling interval" in result.stderr) == (1, True)
    assert not Path("calibrated.toml").exists()


def test_calibration_names_its_own_flag_for_the_last_date(cli):
    Path("a.csv").write_text("Date,Close\n2024-01-02,100\n2024-01-03,90\n")
    refusal = cli("calibrate", "--to", "a.csv", "--until", "2001").stderr
    assert "--until" in refusal and "--to" not in refusal


def test_a_heat_map_has_its_first_key_along_x(cli, monkeypatch):
    figures = []
    monkeypatch.setattr("sbviz.export.style.save", lambda figure, path: figures.append(figure))
    cli(*SWEEP, "-o", "a.csv", "--plot", "map.png", "--facts", "volatility")
    axes = figures[0].axes[0]
    xs, ys = ([label.get_text() for label in axis.get_ticklabels()] for axis in (axes.xaxis, axes.yaxis))
    for (y, x), shown in np.ndenumerate(axes.images[0].get_array()):
        rows = [row for row in rows_of("a.csv") if (row[axes.get_xlabel()], row[axes.get_ylabel()]) == (xs[x], ys[y])]
        assert shown == pytest.approx(np.mean([float(row["volatility"]) for row in rows]))


def test_a_file_has_one_writer(cli, spawn):
    spawn("sweep", "--seeds", 100_000, "--days", 200, "-o", "a.csv")
    wait_for(lambda: line_count("a.csv") > 1, "rows")
    result = cli("sweep", "--seeds", 100_000, "--days", 200, "-o", Path("a.csv").absolute())
    assert (result.returncode, "Another sbviz is writing" in result.stderr) == (2, True)


def test_runs_that_an_old_file_has_twice_count_once(cli):
    sweep = "sweep", "--vary", "chain.blocks=20,30", "--seeds", 3, "--days", 100
    for name in ("once", "twice"):
        cli(*sweep, "-o", f"{name}.csv")
    Path("twice.csv").write_bytes(2 * Path("twice.csv").read_bytes())
    for name in ("once", "twice"):
        assert "has 6 of the 6" in cli(*sweep, "-o", f"{name}.csv", "--plot", f"{name}.png").stderr
    assert Path("once.png").read_bytes() == Path("twice.png").read_bytes()


def test_a_file_goes_on_with_whatever_columns_it_has(cli):
    sweep = "sweep", "--vary", "chain.blocks=20,30", "--days", 60, "--seeds", 1
    cli(*sweep, "-o", "whole.csv")
    first, second = rows_of("whole.csv")
    columns = ["settings", "my notes", "skewness", "seed", "chain.blocks"]
    with Path("edited.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerow(first | {"my notes": "odd, this"})
    assert "has 1 of the 2" in cli(*sweep, "-o", "edited.csv").stderr
    kept, added = rows_of("edited.csv")
    assert kept["my notes"] == "odd, this"
    assert added == {column: second.get(column, "") for column in columns}
    assert "no column leverage" in cli(*sweep, "-o", "edited.csv", "--plot", "a.png", "--facts", "leverage").stderr
    assert "different settings" in cli("sweep", "--days", 60, "--seeds", 1, "-o", "edited.csv").stderr


def test_a_further_fact_goes_last_and_stops_no_file_from_resuming(cli, monkeypatch):
    cli("sweep", "--days", 20, "--seeds", 1, "-o", "old.csv")
    columns = list(rows_of("old.csv")[0])
    monkeypatch.setitem(MEASURES, "length", lambda facts: facts.days)
    for name in ("old.csv", "new.csv"):
        assert cli("sweep", "--days", 20, "--seeds", 2, "-o", name).returncode == 0
    assert [list(row) for row in rows_of("old.csv")] == [columns] * 2
    assert list(rows_of("new.csv")[1].items()) == [*rows_of("old.csv")[1].items(), ("length", "20")]


def test_the_fingerprint_passes_over_keys_that_the_format_gains():
    class LaterTwin(Twin, frozen=True, kw_only=True):
        label: str = ""

    class LaterScene(Scene, frozen=True, kw_only=True):
        language: str = "en"

    today = Scene(twin=Twin(nudge=0.5))
    later = LaterScene(twin=LaterTwin(nudge=0.5, label="other"), language="hu")
    assert Sweep(later, {}, 1, 10).fingerprint == Sweep(today, {}, 1, 10).fingerprint


def test_a_locked_file_is_never_opened_again(cli, monkeypatch):
    """On an SMB share, a second handle could neither read nor write."""
    handles = []
    usual_open = Path.open

    def open_once(path, *arguments, **options):
        if path.name != "a.csv":
            return usual_open(path, *arguments, **options)
        if not all(handle.closed for handle in handles):
            raise PermissionError(errno.EACCES, "Permission denied")
        handles.append(usual_open(path, *arguments, **options))
        return handles[-1]

    sweep = "sweep", "--days", 20, "-o", "a.csv", "--seeds"
    monkeypatch.setattr(Path, "open", open_once)
    assert cli(*sweep, 2).returncode == 0
    Path("a.csv").write_bytes(Path("a.csv").read_bytes()[:-5])
    assert cli(*sweep, 3).returncode == 0
    assert [row["seed"] for row in rows_of("a.csv")] == ["1", "2", "3"]


def test_a_constant_belt_is_said_to_give_identical_runs(cli, monkeypatch):
    figures = []
    monkeypatch.setattr("sbviz.export.style.save", lambda figure, path: figures.append(figure))
    result = cli("sweep", "constant-belt", "--vary", "chain.blocks=5,9", "--days", 60, "-o", "a.csv", "--plot", "a.png")
    assert "same run" in result.stderr and "same run" in figures[0].get_suptitle()
    assert not any(len(bar) for bar in figures[0].axes[0].collections[0].get_segments())


def test_a_cluster_without_workers_is_said_to_have_none(cli, caplog):
    distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")
    options = {"n_workers": 0, "processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, ThreadPoolExecutor() as thread:
        running = thread.submit(cli, "sweep", "--days", 20, "-o", "a.csv", "--scheduler", cluster.scheduler_address)
        wait_for(lambda: "no workers" in caplog.text, "the warning", seconds=30)
        cluster.scale(1)
        assert running.result().returncode == 0


def test_calibration_keeps_a_lectures_steps_and_says_what_it_cannot(cli, monkeypatch):
    monkeypatch.setattr(calibrate, "_SEEDS", 2)
    shutil.copy(Path(__file__).parents[1] / "released/60a236e/lecture.toml", "talk.toml")
    result = cli("calibrate", "talk.toml", "-o", "new.toml")
    old, new = load_scene("talk.toml"), load_scene("new.toml")
    assert [replace(step, actions=()) for step in new.steps] == [replace(step, actions=()) for step in old.steps]
    assert new.steps[9].actions[0].step == 654 * new.time.steps_per_day != old.steps[9].actions[0].step
    assert "other days" in result.stderr and "Comments" in result.stderr
