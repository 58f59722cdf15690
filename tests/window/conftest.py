import subprocess
import sys

import pytest

from sbviz.scene.files import find_scene, load_scene
from sbviz.window.displays import has_display
from sbviz.window.screen import Screen
from sbviz.window.session import Launch
from tests.window.driver import Driven


@pytest.fixture
def without_filming(monkeypatch):
    """A recording saves its take, but its second process only waits."""

    def idle_process():
        code = "import sys; sys.stdin.buffer.read()"
        return subprocess.Popen([sys.executable, "-S", "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    monkeypatch.setattr("sbviz.window.recording._start_process", idle_process)


@pytest.fixture
def open_app(monkeypatch):
    monkeypatch.setattr("sbviz.window.recording._NICENESS", 0)  # or the other tests would starve the filming
    assert has_display(accept_dummy=True)
    apps = []
    with Screen((800, 450)) as screen:

        def start(name="paper", presenter=None, **settings):
            apps.append(Driven(screen, Launch(load_scene(name, settings), find_scene(name), settings), presenter))
            apps[-1].settle()
            return apps[-1]

        yield start
        for app in apps:
            app.saver.give_up()
            app.close()
