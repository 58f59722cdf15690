"""A 1080p window for benchmarks: a real one if there is a display, and otherwise SDL's dummy."""

import os
from contextlib import contextmanager

from sbviz.playback.scenefile import find_scene, load_scene
from sbviz.window.app import App, Launch
from sbviz.window.displays import has_display
from sbviz.window.keys import HANDLERS
from sbviz.window.screen import Screen

if "DISPLAY" not in os.environ:
    os.environ.setdefault("SDL_VIDEODRIVER", "dummy")


@contextmanager
def open_app(scene="paper", size=(1920, 1080)):
    assert has_display(accept_dummy=True)
    with Screen(size) as screen:
        app = App(screen, Launch(load_scene(scene), find_scene(scene)))
        while app.frame is None:
            app.advance(0, [])
        yield app


def press(app, *keys):
    for key in keys:
        HANDLERS[key](app)
