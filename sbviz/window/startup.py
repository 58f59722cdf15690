"""Getting the compiled code ready, behind a screen that needs none of it.

It is all loaded here, so that nothing stalls the window later. Where it has to be compiled first,
this process takes most of the drawing, and a second one the physics and the rest.
"""

import gc
from contextlib import suppress
from threading import Thread
from time import perf_counter

import pygame

from sbviz import paint
from sbviz.numeric import jit
from sbviz.numeric.second_core import SecondCore
from sbviz.paint import rasters, text
from sbviz.paint.theme import Theme, channels
from sbviz.paint.warmup import compile_painters
from sbviz.physics import simulation
from sbviz.window.screen import Screen

_LONGEST_LOAD = 5.0  # seconds; any longer, and numba has refused the files on disk


def touch_compiled_code() -> None:
    compile_painters()
    rasters.touch_compiled_code()
    simulation.touch_compiled_code()


def wait_for_compiled_code(screen: Screen, theme: Theme) -> None:
    """Show progress until all compiled code is loaded. Keys wait in the queue, but closing the window acts at once."""
    lacks_code = not all(cache.is_filled for cache in jit.caches("sbviz"))
    physics = SecondCore(simulation.__name__, rasters.__name__)
    loader = Thread(target=_load, args=[physics], daemon=True)
    start = perf_counter()
    gc.disable()  # the compiler makes so many objects that collecting them would take a tenth of the wait
    try:
        loader.start()
        while loader.is_alive():
            waited = perf_counter() - start
            is_compiling = lacks_code or waited > _LONGEST_LOAD
            if _is_asked_to_close() and is_compiling:
                raise SystemExit(0)
            if is_compiling:
                show_progress(screen, theme, _compiling_words(waited), _share_done(physics))
            else:
                show_progress(screen, theme, "Starting…")
            loader.join(timeout=0.2)
    finally:
        gc.enable()
        physics.stop()


def _is_asked_to_close() -> bool:
    """Peek for a request to quit. That also tells the system that the window is alive."""
    with suppress(pygame.error):
        return bool(pygame.event.peek(pygame.QUIT))
    return False


def _load(physics: SecondCore) -> None:
    with suppress(Exception):  # whatever fails here fails again in the window, which tells of it
        compile_painters()
    physics.wait()
    with suppress(Exception):
        touch_compiled_code()


def _share_done(physics: SecondCore) -> float:
    of_drawing = jit.share_done(paint.__name__)
    of_physics = max(physics.share_done, jit.share_done("sbviz.physics"))
    return (of_drawing + of_physics) / 2  # the two take about as long


def _compiling_words(seconds: float) -> str:
    if all(cache.is_writable for cache in jit.caches("sbviz")):
        return f"Compiling for this computer, just this once… {seconds:.0f} s"
    return f"Compiling… {seconds:.0f} s. It cannot be saved: 'sbviz doctor' says what to do."


def show_progress(screen: Screen, theme: Theme, words: str, share_done: float | None = None) -> None:
    surface = pygame.Surface(screen.size)
    _draw(surface, theme, words, share_done)
    screen.show_surface(surface)


def _draw(surface: pygame.Surface, theme: Theme, words: str, share_done: float | None) -> None:
    width = surface.get_width()
    surface.fill(_rgb(theme.background))
    font = text.font(max(8, round(width / 45)), False)
    line = font.render(words, True, _rgb(theme.text))
    place = line.get_rect(center=surface.get_rect().center)
    surface.blit(line, place)
    if share_done is None:
        return
    bar = pygame.Rect(0, 0, round(0.4 * width), max(2, round(0.006 * width)))
    bar.midtop = place.centerx, place.bottom + place.height
    surface.fill(_rgb(theme.belt), bar)
    bar.width = round(share_done * bar.width)
    surface.fill(_rgb(theme.accent), bar)


def _rgb(colour: int) -> list[int]:
    return [int(channel) for channel in channels(colour)]
