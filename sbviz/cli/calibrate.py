"""Find the steps per day at which the model has a source's volatility, and write that scene."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbviz.cli import options
from sbviz.cli.terminal import say, say_notes
from sbviz.errors import InputError
from sbviz.system import outputs


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("--to", default="djia", metavar="SOURCE", help=f"{options.SOURCE}; default: djia")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: a new calibrated.toml")
    options.add_price_format(parser, until="--until")


def execute(arguments: Namespace) -> None:
    from sbviz.scene.files import means_builtin_scene
    from sbviz.scene.writing import save_scene
    from sbviz.study.calibrate import calibrate, not_carried_over

    scene = options.scene_of(arguments, is_shown=False)
    path = arguments.output or outputs.unused(Path("calibrated.toml"))
    try:
        market = options.sources_of(arguments).summary(arguments.to)
    except InputError as refusal:
        # A remedy may name the flag for the last date, which is another here.
        raise InputError(re.sub(r"(?<= )--to\b", "--until", str(refusal))) from None
    outputs.check_output(path, (".toml",))
    say_notes(market.name, market.notes)
    target = market.facts.volatility
    error = market.facts.errors.get("volatility")
    if target is None or error is None:
        raise InputError(
            f"{market.name} has too few days, or too little change, for a volatility. Give a longer series."
        )
    found = calibrate(scene, target, error)
    print(f"steps_per_day = {found.scene.time.steps_per_day} ± {found.model_error:.1f}")
    print(f"The model's volatility is then {found.volatility:.5f}, and that of {market.name} is {target:.5f}.")
    print(
        f"The source's own uncertainty ({error:.5f}) adds ± {found.market_error:.0f} steps. Both are standard errors."
    )
    save_scene(found.scene, path)
    say(f"Wrote {outputs.with_size(path)}")
    losses = not_carried_over(scene)
    source = Path(arguments.scene)
    is_users_file = not means_builtin_scene(arguments.scene) and source.is_file()
    if is_users_file and b"#" in source.read_bytes():
        losses.append("Comments are not kept.")
    say_notes(path.name, losses)
