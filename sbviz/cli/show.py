"""Watch blocks on a conveyor belt behave like a stock index. In the window, H lists the keys."""

from argparse import ArgumentParser, Namespace

from sbviz import files
from sbviz.cli import options
from sbviz.cli.terminal import progress_bar, say, say_notes


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    options.add_look(parser)
    parser.add_argument("--fullscreen", action="store_true")
    parser.add_argument("--display", type=int, default=0, metavar="N", help="which screen, from 0")
    parser.add_argument("--seconds", type=options.number_from(0), metavar="S", help="close by itself after this long")
    parser.add_argument("--prices", metavar="SOURCE", help="a market to compare with, in place of the DJIA")
    options.add_price_format(parser)


def execute(arguments: Namespace) -> None:
    from sbviz.paint.canvas import check_size
    from sbviz.scene.files import find_scene
    from sbviz.window.app import App
    from sbviz.window.displays import has_display
    from sbviz.window.screen import Screen
    from sbviz.window.session import Launch

    scene, market = options.scene_of(arguments), None
    if arguments.size:
        check_size(arguments.size)
    if arguments.prices:
        market, notes = options.sources_of(arguments).summary(arguments.prices)
        say_notes(market.name, notes)
    if not has_display(accept_dummy=arguments.seconds is not None):
        _record_instead(arguments)
        return
    launch = Launch(
        scene=scene,
        path=find_scene(arguments.scene),
        settings=options.settings_of(arguments),
        theme=arguments.theme,
        text_size=arguments.text_size,
        market=market,
    )
    with Screen(arguments.size, arguments.display, fullscreen=arguments.fullscreen) as screen:
        App(screen, launch).run(arguments.seconds)


def _record_instead(arguments: Namespace) -> None:
    from sbviz.export.film import MAX_SECONDS, USUAL_SECONDS, Film, record

    path = files.dated_name(files.keeping_folder(), ".mp4")
    seconds = min(arguments.seconds or USUAL_SECONDS, MAX_SECONDS)
    say(f"There is no display to open a window on, so {seconds:g} s are being recorded instead.")
    film = Film(seconds=seconds, size=arguments.size, theme=arguments.theme, text_size=arguments.text_size)
    with progress_bar("Frames") as progress:
        record(options.scene_of(arguments), path, film, progress)
    say(f"Wrote {path.absolute()}")
