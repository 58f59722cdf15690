"""A 1080p window for benchmarks: a real one if there is a display, and otherwise SDL's dummy."""

import os
from contextlib import contextmanager

from sbviz.scene.files import find_scene, load_scene
from sbviz.window.app import App
from sbviz.window.commands import HANDLERS
from sbviz.window.displays import has_display
from sbviz.window.screen import Screen
from sbviz.window.session import Launch

if "DISPLAY" not in os.environ:
    os.environ.setdefault("SDL_VIDEODRIVER", "dummy")


@contextmanager
def open_app(scene="paper", size=(1920, 1080)):
    assert has_display(accept_dummy=True)
    with Screen(size) as screen:
        app = App(screen, Launch(load_scene(scene), find_scene(scene)))
        while app.session.frame is None:
            app.advance(0, [])
        yield app


def press(app, *keys):
    for key in keys:
        HANDLERS[key](app.session)
