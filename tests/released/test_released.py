"""What users made with a release keeps working.

Each folder is named after a release's commit. `program.py` and `prices.csv` are a user's own, and that release wrote
the other files. Never renew them: a failure here is a broken promise. A new release gets a new folder.
"""

import csv
import json
import pickle
import runpy
import shutil
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import sbviz
from sbviz.playback.lecture import slides_of
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene
from sbviz.study.sweep import Sweep
from tests.released.playing import course, lecture_course

FOLDERS = {path.parent.name: path.parent for path in Path(__file__).parent.glob("*/results.json")}


def copied_results(name):
    """Put a release's files in the current folder."""
    shutil.copytree(FOLDERS[name], Path(), dirs_exist_ok=True)
    return json.loads(Path("results.json").read_text())


@pytest.fixture(params=sorted(FOLDERS))
def results(request, in_scratch_folder):
    return copied_results(request.param)


def rows_of(name):
    with Path(name).open(newline="") as file:
        return list(csv.DictReader(file))


def assert_same_run(old, new):
    """The first release used the computer's own logarithm, which can differ in the last bit."""
    np.testing.assert_array_max_ulp(old["log_return"], new["log_return"], 1)
    for column in ("day", "index", "belt_speed", "slipping"):
        np.testing.assert_array_equal(old[column], new[column])


def test_a_program_prints_what_it_did(results, capsys):
    runpy.run_path("program.py")
    assert capsys.readouterr().out == Path("printed.txt").read_text()


def test_a_take_keeps_its_physics_and_timing(results):
    assert course(Player(load_scene("take.toml")), seconds=3.5, ticks=14) == results["take"]
    assert sbviz.simulate("take.toml", 215).index[-1] == results["take_index"]


@pytest.mark.parametrize("release", ["60a236e", "f44e305"])
def test_a_copy_of_the_lecture_keeps_its_physics_and_timing(release):
    expected = copied_results(release)["lecture"]
    lecture = load_scene("lecture.toml")
    assert lecture_course(Player(lecture), slides_of(lecture)) == expected


def test_a_runs_file_is_written_alike_and_reads_back(results, cli):
    cli("run", "slow-belt", "--days", 12, "--seed", 3, "-o", "new.csv")
    old, new = (np.genfromtxt(name, delimiter=",", names=True) for name in ("run.csv", "new.csv"))
    assert_same_run({column: old[column] for column in old.dtype.names}, new)
    assert sbviz.read_prices("run.csv").closes.tolist() == [float(row["index"]) for row in rows_of("run.csv")]


def test_pickles_load_and_work(results):
    run, facts, prices, layout, bad_input, failure = pickle.loads(Path("objects.pickle").read_bytes())
    assert isinstance(run, sbviz.Run)
    assert_same_run(asdict(run), asdict(sbviz.simulate(days=12)))

    fresh = sbviz.stylized_facts(sbviz.simulate(days=1200).index)
    assert asdict(facts).keys() == asdict(fresh).keys()
    assert facts.volatility == pytest.approx(fresh.volatility)
    assert facts.horizons.losses_come_sooner is fresh.horizons.losses_come_sooner is not None

    again = sbviz.read_prices("prices.csv", layout)
    np.testing.assert_equal((prices.closes, prices.dates), (again.closes, again.dates))
    assert sbviz.stylized_facts(prices) == sbviz.stylized_facts(again)
    assert (type(bad_input), type(failure)) == (sbviz.InputError, sbviz.RunError)


def test_a_sweep_resumes_with_its_own_columns(results, cli):
    sweep = "sweep", "--vary", "chain.blocks=20,30", "--days", 1200, "--seeds", 2
    before = Path("sweep.csv").read_bytes()
    assert "has 2 of the 4" in cli(*sweep, "-o", "sweep.csv").stderr
    assert Path("sweep.csv").read_bytes().startswith(before)

    cli(*sweep, "-o", "new.csv")
    fresh = {(row["chain.blocks"], row["seed"]): row for row in rows_of("new.csv")}
    resumed = rows_of("sweep.csv")
    assert len(resumed) == 4
    for row in resumed:
        assert row.items() <= fresh[row["chain.blocks"], row["seed"]].items()


def test_a_new_sweep_has_the_last_releases_columns_in_their_places(cli):
    cli("sweep", "--vary", "chain.blocks=20", "--days", 5, "--seeds", 1, "-o", "new.csv")
    released = (FOLDERS["f44e305"] / "sweep.csv").read_text().splitlines()[0]
    assert Path("new.csv").read_text().startswith(released)


def test_sweeps_of_each_scene_keep_their_fingerprint(results):
    """It depends on which keys a scene file spells out, so this also guards the built-in files."""
    found = {name: Sweep(load_scene(name), {}, seeds=1, days=5).fingerprint for name in results["fingerprints"]}
    assert found == results["fingerprints"]
