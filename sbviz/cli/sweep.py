"""Run a grid of settings under many seeds, and write a CSV row of stylized facts for each run.

To resume an interrupted sweep, repeat its command.
"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbviz.cli import options
from sbviz.cli.terminal import say
from sbviz.errors import InputError, suggest
from sbviz.system import inputs, outputs
from sbviz.system.progress import task

if TYPE_CHECKING:
    from sbviz.study.sweep import Sweep
    from sbviz.study.sweep_file import SweepFile

_PLOTTED = "volatility,excess_kurtosis,autocorrelation,djia_distance"


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("--vary", action="append", default=[], metavar="KEY=V1,V2", help="repeat it for a grid")
    parser.add_argument("--seeds", type=int, default=8, metavar="N", help="from the scene's seed up; default: 8")
    parser.add_argument("--days", type=int, default=5000, metavar="N", help="default: 5000")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="a .png, .pdf or .svg, for one or two keys")
    parser.add_argument("--facts", default=_PLOTTED, metavar="A,B", help="up to six columns to plot")
    parser.add_argument("--workers", type=options.number_from(1, 1024, int), metavar="N", help="default: all cores")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")


def _grid(assignments: list[str]) -> dict[str, list[Any]]:
    from sbviz.scene.files import parse_value

    grid = {}
    for assignment in assignments:
        key, _, values = (part.strip() for part in assignment.partition("="))
        if not (key and values) or key in grid:
            raise InputError(f"--vary needs KEY=V1,V2 and each key once, as in chain.blocks=10,30, not '{assignment}'.")
        grid[key] = [parse_value(value.strip()) for value in values.split(",")]
    return grid


def execute(arguments: Namespace) -> None:
    from sbviz.study.sweep import MEASURES, Sweep
    from sbviz.study.sweep_file import open_sweep_file

    sweep = Sweep(options.scene_of(arguments, is_shown=False), _grid(arguments.vary), arguments.seeds, arguments.days)
    sweep.check()
    path = arguments.output
    outputs.check_output(path)
    facts = [fact.strip() for fact in arguments.facts.split(",")]
    for fact in facts:
        if fact not in MEASURES:
            raise InputError(f"--facts has no '{fact}'. {suggest(fact, MEASURES)}")
    if arguments.plot:
        _check_plot(arguments.plot, sweep, facts, path)
    if sweep.seeds > 1 and sweep.has_constant_belt:
        say("With a constant belt every seed gives the same run, so those rows have no spread. --seeds 1 is enough.")
    with open_sweep_file(sweep, path) as file:
        lacking = [fact for fact in facts if fact not in file.header]
        if arguments.plot and lacking:
            raise InputError(f"{path} has no column {lacking[0]} to plot. Choose other --facts, or a new file.")
        _run(sweep, file, arguments)
    if arguments.plot:
        from sbviz.export.sweep_plot import plot_sweep

        plot_sweep(sweep, path, facts, arguments.plot)
        say(f"Wrote {outputs.with_size(arguments.plot)}")


def _check_plot(plot: Path, sweep: "Sweep", facts: list[str], rows: Path) -> None:
    inputs.note_input(rows)  # the plot reads them
    outputs.check_output(plot, (".png", ".pdf", ".svg"))
    is_own_file = os.path.realpath(plot) != os.path.realpath(rows)
    if not (len(sweep.vary) in (1, 2) and len(facts) <= 6 and is_own_file):
        raise InputError("--plot needs one or two --vary keys, six --facts at most, and a file of its own.")


def _run(sweep: "Sweep", file: "SweepFile", arguments: Namespace) -> None:
    from sbviz.study.cluster import cluster_workers
    from sbviz.study.ensemble import local_workers
    from sbviz.study.sweep import run_sweep

    path = arguments.output
    before = int(file.done.sum())
    if before:
        say(f"Resuming: {path} has {before:,} of the {sweep.runs:,} runs.")
    workers = cluster_workers(arguments.scheduler) if arguments.scheduler else local_workers(arguments.workers)
    added = 0
    try:
        with workers as pool, task("Runs") as progress:
            for rows in run_sweep(sweep, file.done, *pool):
                file.append(rows)
                added += len(rows)
                progress(added, sweep.runs - before)
    except KeyboardInterrupt:
        say(f"Stopped with {before + added:,} of {sweep.runs:,} runs in {path}. Repeat the command to resume.")
        raise
    say(f"Wrote {sweep.runs:,} runs to {outputs.with_size(path)}")
