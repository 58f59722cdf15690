"""Write one .html file in which a scene's chain runs live, for students' phones. Give them a link to it."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbviz.cli import options
from sbviz.cli.terminal import say, say_notes
from sbviz.system import outputs


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")


def execute(arguments: Namespace) -> None:
    from sbviz.page.limits import departures
    from sbviz.page.writing import write_page

    scene = options.scene_of(arguments)
    write_page(scene, arguments.output)
    say_notes(str(arguments.output), departures(scene))
    say(f"Wrote {outputs.with_size(arguments.output)}")
    say(
        "Students need a link to it, since an iPhone will not run a mailed or saved copy. "
        "To get one, upload it to a web site, such as your own or GitHub Pages."
    )
