"""Redraw the paper's nine figures as PNG and PDF, and write index.html with the numbers and the verdicts."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbviz.cli import options
from sbviz.cli.terminal import say, say_notes
from sbviz.errors import InputError, reason
from sbviz.system import outputs


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR")
    parser.add_argument("--prices", default="djia", metavar="SOURCE", help=f"{options.SOURCE}; default: djia")
    parser.add_argument("--days", type=int, metavar="N", help="of the model; default: 20677")
    options.add_price_format(parser)


def execute(arguments: Namespace) -> None:
    from sbviz.export.figures import FIGURES, Comparison
    from sbviz.export.report import write_report
    from sbviz.market import djia
    from sbviz.market.baselines import BASELINES
    from sbviz.market.series import Series
    from sbviz.market.summary import Summary
    from sbviz.scene.daily import check_days, run_days

    scene = options.scene_of(arguments, is_shown=False)
    folder = arguments.output
    days = check_days(djia.PAPER_DAYS if arguments.days is None else arguments.days)
    sources = options.sources_of(arguments, days=days)
    has_only_statistics = sources.is_shipped(arguments.prices) and not djia.is_installed()
    series = None if has_only_statistics else sources.series(arguments.prices)
    if series:
        say_notes(series.name, series.notes)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {reason(error)}. Choose another with -o.") from None
    outputs.check_output(folder / "index.html")
    market = Summary.of(series) if series else djia.summary()
    model = Summary.of(Series("model", run_days(scene, days).index))
    baselines = tuple(Summary.of(sources.baseline(name, market.facts.volatility)) for name in BASELINES)
    write_report(Comparison(scene.chain, model, market, baselines), scene.title, folder)
    say(f"Wrote {folder / 'index.html'} and {len(FIGURES)} figures as PNG, PDF and CSV ({outputs.size_of(folder)})")
    if not series:
        say(f"Figures 2, 4 and 5 need the DJIA's own daily series to be whole. {djia.HOW_TO_GET}")
