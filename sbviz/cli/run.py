"""Write the days after warm-up as CSV: day, index, log_return, belt_speed, slipping."""

import io
import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from sbviz.cli import options
from sbviz.cli.terminal import say
from sbviz.system import outputs


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("--days", type=int, default=1000, metavar="N", help="default: 1000")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")
    more = parser.add_mutually_exclusive_group()
    more.add_argument("--blocks", action="store_true", help="add each share's price, as block_1 and so on")
    more.add_argument("--avalanches", action="store_true", help="write a row for each slip avalanche instead")


def execute(arguments: Namespace) -> None:
    from sbviz.export.tables import write_avalanches, write_run
    from sbviz.scene.daily import check_days

    scene = options.scene_of(arguments, is_shown=False)
    days = check_days(arguments.days)
    path = arguments.output
    write = write_avalanches if arguments.avalanches else partial(write_run, blocks=arguments.blocks)
    if path is None or str(path) == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="\n")  # the same bytes on Windows
        write(scene, days, sys.stdout, quiet=sys.stdout.isatty())  # a bar would tear the rows
        return
    outputs.check_output(path)
    with outputs.replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        write(scene, days, file)
    if path.is_file():
        say(f"Wrote {outputs.with_size(path)}")
