"""Find the steps per day at which the model has a source's volatility, and write that scene."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbviz import files
from sbviz.cli import options
from sbviz.cli.terminal import progress_bar, say, say_notes
from sbviz.errors import InputError


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("--to", default="djia", metavar="SOURCE", help=f"{options.SOURCE}; default: djia")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: a new calibrated.toml")
    options.add_price_format(parser, until="--until")


def execute(arguments: Namespace) -> None:
    from sbviz.scene.files import save_scene
    from sbviz.study.calibrate import calibrate

    scene, path = options.scene_of(arguments), arguments.output or files.unused(Path("calibrated.toml"))
    files.check_output(path, (".toml",))
    market, notes = options.sources_of(arguments).summary(arguments.to)
    say_notes(market.name, notes)
    target, error = market.facts.volatility, market.facts.errors.get("volatility")
    if target is None or error is None:
        raise InputError(
            f"{market.name} has too few days, or too little change, for a volatility. Give a longer series."
        )
    with progress_bar("Calibrating"):
        found = calibrate(scene, target, error)
    print(f"steps_per_day = {found.scene.time.steps_per_day} ± {found.model_error:.1f}")
    print(f"The model's volatility is then {found.volatility:.5f}, and that of {market.name} is {target:.5f}.")
    print(
        f"The source's own uncertainty ({error:.5f}) adds ± {found.market_error:.0f} steps. Both are standard errors."
    )
    save_scene(found.scene, path)
    say(f"Wrote {path}")
