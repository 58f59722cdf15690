"""Render a scene, a take or a lecture as .mp4, .webm or .gif, or as a .png still. It needs no display.

A name such as frames/%04d.png gives numbered stills.
A lecture can also be an .html page, with a folder of movies beside it, for a computer that has nothing installed.
"""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import Path

from sbviz.cli import options
from sbviz.cli.terminal import say
from sbviz.system import outputs
from sbviz.system.progress import task


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    parser.add_argument(
        "--seconds", type=float, metavar="S", help="default: 10, or the take's or lecture's length; a still's moment"
    )
    parser.add_argument("--fps", type=float, metavar="F", help="default: 60, or 25 for a GIF")
    parser.add_argument("--start", type=float, metavar="DAY", help="the first day to film, or a still's moment")
    parser.add_argument("--end", type=float, metavar="DAY", help="the last day to film")
    parser.add_argument("--crash", action="store_true", help="film the deepest crash of those days, or of 20,000")
    parser.add_argument("--bare", action="store_true", help="leave out the title, the key, the caption and the day")
    parser.add_argument("--step", type=int, metavar="N", help="film only this step of a lecture")
    parser.add_argument("--sound", action="store_true", help="let blocks click and avalanches rumble")
    options.add_look(parser)
    options.add_market(parser)


def execute(arguments: Namespace) -> None:
    from sbviz.export.film import record
    from sbviz.export.request import Film
    from sbviz.playback.clips import with_fixed_panels

    scene = options.scene_of(arguments)
    if arguments.panels is not None:
        scene = with_fixed_panels(scene)
    path = arguments.output
    arguments.market = options.market_of(arguments)
    film = Film(**{field.name: getattr(arguments, field.name) for field in fields(Film)})
    with task("Frames") as progress:
        if path.suffix.lower() == ".html":
            from sbviz.export.deck import record_deck

            record_deck(scene, path, film, progress)
            size = outputs.size_of(path, path.with_suffix(""))
            outcome = f"Wrote {path} ({size}). Keep the folder {path.stem} beside it."
        else:
            outcome = f"Wrote {_listed(record(scene, path, film, progress))}"
    say(outcome)


def _listed(paths: list[Path]) -> str:
    if len(paths) > 2:
        return f"{len(paths):,} stills, {paths[0]} to {paths[-1].name} ({outputs.size_of(*paths)})"
    return " and ".join(map(outputs.with_size, paths))
