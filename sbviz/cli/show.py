"""Watch blocks on a conveyor belt behave like a stock index. In the window, H lists the keys."""

import signal
from argparse import ArgumentParser, Namespace
from itertools import pairwise
from typing import TYPE_CHECKING

from sbviz.cli import options
from sbviz.cli.terminal import say
from sbviz.system import outputs
from sbviz.system.libraries import python_command
from sbviz.system.progress import task

if TYPE_CHECKING:
    from sbviz.window.app import App
    from sbviz.window.session import Launch

_LAPTOP, _PROJECTOR = 0, 1  # displays


def configure(parser: ArgumentParser) -> None:
    options.add_scene(parser)
    options.add_look(parser)
    parser.add_argument("--fullscreen", action="store_true")
    parser.add_argument(
        "--display", type=int, metavar="N", help="the picture's screen, from 0; 'sbviz doctor' lists them"
    )
    parser.add_argument("--presenter", action="store_true", help="open a second window, with notes and a clock")
    parser.add_argument("--sound", action="store_true", help="let blocks click and avalanches rumble, as K does")
    parser.add_argument("--step", type=int, metavar="N", help="open a lecture at this step")
    parser.add_argument("--seconds", type=options.number_from(0), metavar="S", help="close by itself after this long")
    options.add_market(parser)


def execute(arguments: Namespace) -> None:
    from sbviz.paint.canvas import check_size
    from sbviz.playback.lecture import check_step
    from sbviz.scene.files import find_scene
    from sbviz.scene.game import check_market
    from sbviz.window.app import App
    from sbviz.window.displays import displays, has_display
    from sbviz.window.screen import Screen
    from sbviz.window.session import Launch

    scene = options.scene_of(arguments)
    market = options.market_of(arguments)
    check_market(scene, market)
    if arguments.size:
        check_size(arguments.size)
    launch = Launch(
        scene=scene,
        path=find_scene(arguments.scene),
        settings=options.settings_of(arguments),
        look={key: value for key in ("theme", "text_size") if (value := getattr(arguments, key))},
        market=market,
        step=1 if arguments.step is None else check_step(scene, arguments.step),
        sound=arguments.sound,
    )
    if not has_display(accept_dummy=arguments.seconds is not None):
        _record_instead(arguments, launch)
        return
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # a closed terminal is no reason to stop
    # With a presenter and a projector, the picture fills the projector and the notes stay on the laptop.
    has_projector = arguments.presenter and len(displays()) > 1
    display = arguments.display
    if display is None:
        display = _PROJECTOR if has_projector else _LAPTOP
    notes_display = _PROJECTOR if has_projector and display == _LAPTOP else _LAPTOP
    with Screen(arguments.size, display, fullscreen=arguments.fullscreen or has_projector) as screen:
        app = App(screen, launch, presenter_display=notes_display if arguments.presenter else None)
        try:
            app.run(arguments.seconds)
        finally:
            _say_how_to_go_on(app, launch, arguments.typed, display)


def _say_how_to_go_on(app: "App", launch: "Launch", typed: list[str], display: int) -> None:
    slide = app.session.player.slide
    if slide:
        if app.session.scene_path != launch.path:  # another file was dropped on the window
            typed = [str(app.session.scene_path)]
        say(f"To go on from step {slide.number + 1}:\n{_resuming_command(typed, slide.number + 1)}")
    elif app.rescued:
        say(f"To go on:\n{python_command('-m', 'sbviz', str(app.rescued), '--display', str(display))}")


def _resuming_command(typed: list[str], lecture_step: int) -> str:
    """The command line that was typed, with another --step."""
    kept = []
    for before, word in pairwise(["", *typed]):
        names_a_step = "--step" in (before, word) or word.startswith("--step=")
        if not names_a_step:
            kept.append(word)
    return python_command("-m", "sbviz", *kept, "--step", str(lecture_step))


def _record_instead(arguments: Namespace, launch: "Launch") -> None:
    from sbviz.export.film import record
    from sbviz.export.request import MAX_SECONDS, USUAL_SECONDS, Film

    path = outputs.dated_name(outputs.keeping_folder(), ".mp4")
    seconds = min(arguments.seconds or USUAL_SECONDS, MAX_SECONDS)
    say(f"There is no display to open a window on, so {seconds:g} s are being recorded instead.")
    film = Film(
        seconds=seconds,
        size=arguments.size,
        theme=arguments.theme,
        text_size=arguments.text_size,
        step=arguments.step,
        market=launch.market,
        sound=launch.sound,
    )
    with task("Frames") as progress:
        record(launch.scene, path, film, progress)
    say(f"Wrote {outputs.with_size(path.absolute())}")
