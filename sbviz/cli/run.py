"""Write the days after warm-up as CSV: day, index, log_return, belt_speed, slipping."""

import io
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbviz import outputs
from sbviz.cli import options


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("--days", type=int, default=1000, metavar="N", help="default: 1000")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")


def execute(arguments: Namespace) -> None:
    from sbviz.export.tables import write_run
    from sbviz.scene.daily import check_days, closes_in_batches

    scene, days, path = options.scene_of(arguments), check_days(arguments.days), arguments.output

    if path is None or str(path) == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="\n")  # the same bytes on Windows
        write_run(closes_in_batches(scene, days, quiet=sys.stdout.isatty()), sys.stdout)  # a bar would tear the rows
        return
    outputs.check_output(path)
    with outputs.replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        write_run(closes_in_batches(scene, days), file)
