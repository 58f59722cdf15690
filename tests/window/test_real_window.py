"""The whole program in a real X window, driven by xdotool. Takes and pictures tell what happened."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageGrab

from sbviz.paint.theme import THEMES, channels
from sbviz.scene.actions import outcome
from sbviz.scene.files import load_scene
from tests.helpers import decoded, wait_for

MISSING = [tool for tool in ("Xvfb", "xdotool", "openbox", "setxkbmap") if not shutil.which(tool)]
pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"a real window needs {', '.join(MISSING)}")


@pytest.fixture(scope="module")
def display():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        name = ":" + server.stdout.readline().strip()
        manager = subprocess.Popen(["openbox"], env=os.environ | {"DISPLAY": name}, stderr=subprocess.DEVNULL)
        wait_for(lambda: not x11(name, "xdotool", "get_num_desktops").returncode, "the window manager")
        yield name
        manager.terminate()
        manager.wait()
        server.terminate()


def x11(display, *command):
    return subprocess.run(
        list(map(str, command)), env=os.environ | {"DISPLAY": display}, capture_output=True, text=True
    )


class Window:
    def __init__(self, display, process):
        self.display, self.process = display, process
        wait_for(lambda: self.share_of(THEMES["dark"].stuck) > 0 or process.poll() is not None, "the first frame")
        assert process.poll() is None, process.communicate()[1]

    def do(self, *words):
        return x11(self.display, "xdotool", *words).stdout.strip()

    def screen(self):
        return np.array(ImageGrab.grab(xdisplay=self.display))

    def share_of(self, colour):
        return (self.screen() == channels(colour)).all(axis=2).mean()

    def saved(self, key, suffix):
        self.do("key", key)
        path = wait_for(lambda: next(Path().glob(f"sbviz-*{suffix}"), None), f"a {suffix} file")
        return path.replace(f"kept{suffix}")

    def take(self):
        return load_scene(self.saved("ctrl+s", ".toml"))

    def quit(self):
        self.do("key", "q")
        errors = self.process.communicate(timeout=120)[1]
        assert (self.process.returncode, "Traceback" in errors) == (0, False)


@pytest.fixture
def open_window(display, spawn):
    def start(*arguments, layout="us"):
        assert not x11(display, "setxkbmap", layout).returncode
        wait_for(lambda: not np.array(ImageGrab.grab(xdisplay=display)).any(), "the last window to go")
        return Window(
            display, spawn(*arguments, "--size", "1024x600", env={"DISPLAY": display, "SDL_VIDEODRIVER": None})
        )

    return start


# X key codes, which are places on the keyboard: faster twice, slower, help, blank, and from rest.
LAYOUTS = {
    "us": ("50+21", "20", "50+61", "60", "19"),
    "fr": ("50+21", "15", "50+58", "50+59", "19"),
    "de": ("35", "61", "50+20", "60", "19"),
    "ru": ("50+21", "20", "50+16", "60", "19"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_keys_on_each_layout(open_window, layout):
    window, (plus, minus, question, period, zero) = open_window(layout=layout), LAYOUTS[layout]
    window.do("key", question)
    wait_for(lambda: window.share_of(THEMES["dark"].raised) > 0.25, "help")
    window.do("key", "Escape", period)
    wait_for(lambda: window.share_of(THEMES["dark"].page) == 0, "a blank screen")
    window.do("key", period, zero, plus, plus, minus, "27")  # the place of R
    take = load_scene(window.saved("37+39", ".toml"))  # Ctrl and the place of S
    run, changes = outcome(take)
    assert [action.view["speed"] for action in take.actions if action.view][-1] == 2
    assert (run.time.warmup_days, changes[0].belt) == (0, {"random": False})


def test_theme_resize_full_screen_and_rewind(open_window):
    window = open_window()
    window.do("key", "t")
    wait_for(lambda: window.share_of(THEMES["light"].page) > 0.15, "the light theme")
    window.do("getactivewindow", "windowsize", 700, 500)
    wait_for(lambda: Image.open(window.saved("s", ".png")).size == (700, 500), "the new size")
    window.do("key", "F11")
    wait_for(lambda: Image.open(window.saved("s", ".png")).size == (1280, 800), "full screen")
    window.do("key", "space")
    window.do("keydown", "Left", "sleep", 0.5, "keyup", "Left")
    paused_at = window.take().actions[-1].step
    window.do("key", "Left")
    wait_for(lambda: window.take().actions[-1].step < paused_at, "the rewind")
    window.quit()


def test_dragging_a_block(open_window):
    Path("still.toml").write_text(
        "time.warmup_days = 0\nchain.blocks = 1\nactions = [{pause = true}]\nview.panels = ['chain']"
    )
    window = open_window("still.toml")
    rows, columns = np.nonzero((window.screen() == channels(THEMES["dark"].stuck)).all(axis=2))
    x, y = int(np.median(columns)), int(np.median(rows))
    window.do("mousemove", x, y, "mousedown", 1, "mousemove", x + 100, y, "mousemove", x + 300, y, "mouseup", 1)
    *_, last_hold, release = outcome(window.take())[1]
    assert last_hold.hold[0] == 1 and last_hold.hold[1] > 80 and release.release
    window.quit()


@pytest.mark.parametrize("ending", ["q", signal.SIGINT, signal.SIGTERM])
def test_quitting_finishes_a_recording(open_window, ending):
    window = open_window("lecture")
    window.do("key", "v", "Next")
    wait_for(lambda: any(path.stat().st_size > 5000 for path in Path().glob("*.partial.mp4")), "the recording")
    if ending == "q":
        window.quit()
    else:
        window.process.send_signal(ending)
        assert "Traceback" not in window.process.communicate(timeout=120)[1]
    (movie,) = Path().glob("*.mp4")
    assert "partial" not in movie.name
    assert len(decoded(movie)) > 20
    assert outcome(load_scene(movie.with_suffix(".toml")))[0].chain.blocks == 3
