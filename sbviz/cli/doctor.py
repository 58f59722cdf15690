"""Check this computer, the evening before a lecture. Paste what it prints into any bug report."""

import os
import platform
import shutil
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module, metadata
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from sbviz import __version__
from sbviz.errors import InputError, RunError, reason
from sbviz.system import libraries, outputs

if TYPE_CHECKING:
    from sbviz.paint.canvas import Canvas

_LIBRARIES = (
    "numpy", "numba", "pygame", "av", "matplotlib", "PIL", "fontTools", "msgspec", "rich", "tomli_w",
    "python_calamine", "openpyxl", "charset_normalizer", "psutil", "fontpkg_fira_sans",
)  # fmt: skip
_REFERENCE_CLOSE = 4191.84318766303  # the paper's scene on day 1, after 150,000 chaotic steps
_SMOOTH_RATE = 30  # frames a second
_TIMED_DAYS = 2000
_REPORT = "Please report this, with all of this output."


class Finding(NamedTuple):
    fact: str
    remedy: str = ""  # if something is amiss


Findings = Iterator[Finding]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--display", type=int, default=0, metavar="N", help="the screen to time a frame for, from 0")


def execute(arguments: Namespace) -> None:
    remedies = []
    for topic, finding in _findings(arguments.display):
        mark = "!!" if finding.remedy else "ok"
        print(f"{mark}  {topic:<10}{finding.fact}", flush=True)
        if finding.remedy and finding.remedy not in remedies:
            remedies.append(finding.remedy)
    if not remedies:
        print("\nReady for the lecture.")
        return
    print("\nWhat to do:", *(f"- {remedy}" for remedy in remedies), sep="\n", flush=True)
    things_need = "things need" if len(remedies) > 1 else "thing needs"
    raise RunError(f"{len(remedies)} {things_need} your attention.")


def _system() -> Findings:
    yield Finding(f"sbviz {__version__} in {Path(__file__).parent.parent}")
    yield Finding(f"Python {platform.python_version()}, {sys.executable}")
    yield Finding(f"{platform.platform()}, {platform.machine()}, {os.cpu_count()} cores")
    settings = [f"{name}={value}" for name, value in os.environ.items() if name.startswith(("SDL_", "NUMBA_"))]
    if settings:
        yield Finding(" ".join(settings))


def _libraries() -> Findings:
    import sbviz.paint  # noqa: F401  (it silences pygame's greeting)

    packages = metadata.packages_distributions()
    loaded = []
    for name in _LIBRARIES:
        try:
            with libraries.explained():
                import_module(name)
        except RunError as error:
            yield Finding(f"{name} does not load", str(error))
        else:
            loaded += [f"{package} {metadata.version(package)}" for package in dict.fromkeys(packages.get(name, []))]
    yield Finding(", ".join(loaded))


def _compiling() -> Findings:
    start = perf_counter()
    from sbviz.numeric import jit
    from sbviz.window.startup import touch_compiled_code

    touch_compiled_code()
    fact = f"everything is compiled ({perf_counter() - start:.1f} s)"
    if all(cache.is_filled for cache in jit.caches("sbviz")):
        yield Finding(fact)
    else:
        remedy = "Set the variable NUMBA_CACHE_DIR to a folder that you can write to, and that has room."
        yield Finding(f"{fact}, but could not be saved, so every start will take as long", remedy)


def _physics() -> Findings:
    from llvmlite.binding import get_host_cpu_name

    from sbviz.api import simulate
    from sbviz.numeric.processor import has_fused_multiply_add
    from sbviz.physics.mechanics import SECONDS
    from sbviz.physics.parameters import Time

    close = simulate(days=1).index[0]
    start = perf_counter()
    simulate(days=_TIMED_DAYS, settings={"time.warmup_days": 0})
    taken = perf_counter() - start
    real_time = _TIMED_DAYS * Time().steps_per_day * Time().dt * SECONDS
    fact = f"it runs at up to {real_time / taken:,.0f} times real time on {get_host_cpu_name()}"
    if not has_fused_multiply_add():
        fact += "; it has no fused multiply-add, so long runs are slow"
    yield Finding(fact)
    if close == _REFERENCE_CLOSE:
        yield Finding("the reference run is the same to the last bit, so takes from other computers replay")
    else:
        yield Finding(f"the reference run gives {close}, not {_REFERENCE_CLOSE}, so takes will differ", _REPORT)


def _displays() -> Findings:
    from sbviz.window import displays

    if not displays.has_display():
        yield Finding("there is none", "Start it from the desktop, not a remote shell. 'sbviz record' needs none.")
        return
    import pygame

    sdl = ".".join(map(str, pygame.get_sdl_version()))
    # SDL does not tell whether the driver grants it. The frame rate, which is timed next, does.
    vsync = "vsync is asked for" if displays.offers_vsync() else "vsync is not asked for"
    yield Finding(f"SDL {sdl}, driver {pygame.display.get_driver()}; {vsync}")
    for number, display in enumerate(displays.displays()):
        yield Finding(f"--display {number} is {display.size[0]}x{display.size[1]} at {display.refresh_rate} Hz")


def _frame(display: int) -> Findings:
    """Time frames in a real full screen if there is one: only that tells how many pixels a HiDPI screen has."""
    from sbviz.window.displays import has_display
    from sbviz.window.screen import Screen

    if not has_display():
        yield _time_frames(lambda: (1920, 1080))
        return
    import pygame

    with Screen(None, display, fullscreen=True) as screen:

        def size_now() -> tuple[int, int]:
            pygame.event.pump()
            return screen.surface.get_size()

        yield _time_frames(size_now, screen.show)


def _time_frames(size_now: Callable[[], tuple[int, int]], show: "Callable[[Canvas], None] | None" = None) -> Finding:
    from sbviz.paint.canvas import Canvas
    from sbviz.paint.theme import THEMES
    from sbviz.playback.player import Player
    from sbviz.scene.format import Scene
    from sbviz.view.frame import draw_frame

    player = Player(Scene())
    canvas = Canvas(size_now(), THEMES["dark"])
    drawing = []
    whole = []
    for _ in range(40):
        size = size_now()
        if size != canvas.size:
            canvas = Canvas(size, canvas.theme)
        start = perf_counter()
        player.tick(1 / 60)
        draw_frame(canvas, player)
        drawing.append(perf_counter() - start)
        if show:
            show(canvas)
        whole.append(perf_counter() - start)
    rate = 1 / median(whole)
    width, height = canvas.size
    fact = f"{width}x{height} takes {1000 * median(drawing):.1f} ms to draw"
    if show:
        fact += f", and shows at up to {rate:.0f} a second"
    remedy = "Motion will be jerky. Plug the laptop in, lower the screen's resolution, or use --size 1280x720."
    return Finding(fact, remedy if rate < _SMOOTH_RATE else "")


def _movie() -> Findings:
    from sbviz.export.film import record
    from sbviz.export.request import Film
    from sbviz.scene.format import Scene

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "check.mp4"
        start = perf_counter()
        record(Scene(), path, Film(seconds=1, fps=60))
        seconds = perf_counter() - start
        from sbviz.export.formats import frames_of

        count = sum(1 for _ in frames_of(path))
    fact = f"a second of 1920x1080 took {seconds:.1f} s to record, and {count} of its 60 frames decode"
    yield Finding(fact, "" if count == 60 else _REPORT)


def _folder() -> Findings:
    folder = outputs.keeping_folder()
    gigabytes = shutil.disk_usage(folder).free / 1e9
    remedy = "Free some space: a minute's movie can take 200 MB while it is finished." if gigabytes < 1 else ""
    yield Finding(f"screenshots and movies go to {folder}, with {gigabytes:,.1f} GB free", remedy)


def _findings(display: int) -> Iterator[tuple[str, Finding]]:
    """Every finding, with its topic. Each check imports what it needs, so that one broken library hides no other."""
    checks: dict[str, Callable[[], Findings]] = {
        "System": _system,
        "Libraries": _libraries,
        "Compiling": _compiling,
        "Physics": _physics,
        "Displays": _displays,
        "Frame": partial(_frame, display),
        "Movie": _movie,
        "Folder": _folder,
    }
    for topic, check in checks.items():
        try:
            with libraries.explained():
                yield from ((topic, finding) for finding in check())
        except (InputError, RunError) as error:
            yield topic, Finding("could not be checked", str(error))
        except Exception as error:  # the other checks are still worth having
            yield topic, Finding(f"{type(error).__name__}: {reason(error)}", _REPORT)
