"""Write the days after warm-up as CSV: day, index, log_return, belt_speed, slipping."""

import io
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from sbviz import files
from sbviz.cli import options
from sbviz.cli.terminal import progress_bar


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("--days", type=int, default=1000, metavar="N", help="default: 1000")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")


def execute(arguments: Namespace) -> None:
    from sbviz.arrays import Floats
    from sbviz.export.tables import write_run
    from sbviz.scene.daily import check_days, closes_in_batches

    scene, days, path = options.scene_of(arguments), check_days(arguments.days), arguments.output

    def batches() -> Iterator[Floats]:
        with progress_bar("Days", wanted=bool(path) or not sys.stdout.isatty()) as progress:
            done = -1
            for batch in closes_in_batches(scene, days):
                progress(done := done + len(batch), days)
                yield batch

    if path is None or str(path) == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="\n")  # the same bytes on Windows
        write_run(batches(), sys.stdout)
        return
    files.check_output(path)
    with files.replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        write_run(batches(), file)
