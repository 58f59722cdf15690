"""The whole program in a real X window, driven by xdotool. Takes and pictures tell what happened."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import av
import numpy as np
import pytest
from PIL import Image, ImageGrab

from sbviz.paint.theme import THEMES, channels
from sbviz.scene.actions import outcome
from sbviz.scene.files import load_scene
from tests.helpers import needs_pygame_ce, wait_for

MISSING = [tool for tool in ("Xvfb", "xdotool", "openbox", "setxkbmap") if not shutil.which(tool)]
pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"a real window needs {', '.join(MISSING)}")


TWO_MONITORS = """
Section "Device"
    Identifier "card"
    Driver "dummy"
    VideoRam 32768
EndSection
Section "Screen"
    Identifier "screen"
    Device "card"
    SubSection "Display"
        Virtual 2304 800
    EndSubSection
EndSection
"""


@pytest.fixture(scope="module")
def display():
    yield from serve("Xvfb", "-screen", "0", "1280x800x24")


@pytest.fixture
def two_monitors(tmp_path):
    if not (shutil.which("xrandr") and Path("/usr/lib/xorg/modules/drivers/dummy_drv.so").exists() and not os.getuid()):
        pytest.skip("two monitors need Xorg's dummy driver, xrandr and root")
    (tmp_path / "xorg.conf").write_text(TWO_MONITORS)
    yield from serve("Xorg", "-config", tmp_path / "xorg.conf", "-logfile", tmp_path / "xorg.log")


def serve(*command):
    with subprocess.Popen(
        [*command, "-displayfd", "1", "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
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
        wait_for(lambda: self.active_window() or process.poll() is not None, "the window")
        wait_for(lambda: self.share_of(THEMES["dark"].stuck) > 0 or process.poll() is not None, "the first frame")
        assert process.poll() is None, process.communicate()[1]

    def do(self, *words):
        return x11(self.display, "xdotool", *words).stdout.strip()

    def active_window(self):
        return self.do("getactivewindow")

    def active_presenter(self):
        """Told from the picture by its size."""
        active = self.active_window()
        return active and "1024x600" not in self.do("getwindowgeometry", active) and active

    def screen(self):
        return np.array(ImageGrab.grab(xdisplay=self.display))

    def share_of(self, colour):
        """Of every third row and column, since each wait asks many times."""
        return (self.screen()[::3, ::3] == channels(colour)).all(axis=2).mean()

    def saved(self, key, suffix):
        self.do("key", key)
        path = wait_for(lambda: next(Path().glob(f"sbviz-*{suffix}"), None), f"a {suffix} file")
        return path.replace(f"kept{suffix}")

    def take(self):
        return load_scene(self.saved("ctrl+s", ".toml"))

    def quit(self, key="q"):
        self.do("key", key, "Return")  # a lecture asks first
        errors = self.process.communicate(timeout=120)[1]
        assert (self.process.returncode, "Traceback" in errors) == (0, False)
        return errors


@pytest.fixture
def open_window(display, spawn):
    def start(*arguments, layout="us"):
        assert not x11(display, "setxkbmap", layout).returncode
        wait_for(lambda: not np.array(ImageGrab.grab(xdisplay=display)).any(), "the last window to go")
        return Window(
            display, spawn(*arguments, "--size", "1024x600", env={"DISPLAY": display, "SDL_VIDEODRIVER": None})
        )

    return start


# X key codes, which are places on the keyboard, for 7 + = − ? . and 0. Code 50 is Shift.
LAYOUTS = {
    "us": "16 50+21 21 20 50+61 60 19",
    "fr": "50+16 50+21 21 15 50+58 50+59 50+19",
    "de": "16 35 50+19 61 50+20 60 19",
    "hu": "16 50+12 50+16 61 50+59 60 49",
    "ru": "16 50+21 21 20 50+16 61 19",
    "ch": "16 50+10 50+19 61 50+20 60 19",
    "tr": "16 50+13 50+19 21 50+20 61 19",
    "jp": "16 50+47 50+20 20 50+61 60 19",
}


def try_the_keys(window, layout):
    seven, plus, equals, minus, question, period, zero = LAYOUTS[layout].split()
    assert not x11(window.display, "setxkbmap", layout).returncode
    window.do("key", seven, "Return", question)
    wait_for(lambda: window.share_of(THEMES["dark"].raised) > 0.25, f"help on {layout}")
    window.do("key", "Escape", period)
    wait_for(lambda: not window.screen()[300:500, 300:900].any(), "a blank screen")
    window.do("key", period, zero, plus, plus, equals, equals, minus, "27")  # the place of R
    take = load_scene(window.saved("37+39", ".toml"))  # Ctrl and the place of S
    run, changes = outcome(take)
    assert [action.view["speed"] for action in take.actions if "speed" in action.view][-1] == 8, layout
    assert (run.time.warmup_days, changes[0].belt) == (0, {"random": False}), layout
    assert run.seed == 7, layout


@pytest.mark.parametrize(("layouts", "place_of_q"), [("de hu ch us", "24"), ("tr jp ru", "24"), ("fr", "38")])
def test_keys_on_each_layout(open_window, layouts, place_of_q):
    """The window opens on the first layout, and the others are switched to while it runs."""
    steps = [f"[[steps]]\nactions = [{{restart = true, seed = {number}}}]\n" for number in range(1, 9)]
    Path("talk.toml").write_text("".join(steps))
    window = open_window("talk.toml", layout=layouts.split()[0])
    for layout in layouts.split():
        window.do("key", "Prior")  # away from step 7
        try_the_keys(window, layout)
    assert window.quit(place_of_q).endswith("talk.toml --size 1024x600 --step 7\n")


def test_theme_resize_full_screen_and_rewind(open_window):
    window = open_window()
    window.do("key", "t")
    wait_for(lambda: window.share_of(THEMES["light"].background) > 0.15, "the light theme")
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
    window = open_window("lecture", "--step", 2)
    window.do("key", "v", "3", "Return")

    def has_recorded_three_blocks():
        takes = [load_scene(path) for path in Path().glob("sbviz-*.toml") if "partial" not in path.name]
        return any(outcome(take)[0].chain.blocks == 3 for take in takes)

    wait_for(has_recorded_three_blocks, "the recording")
    window.do("sleep", 0.4)
    if ending == "q":
        window.quit()
    else:
        window.process.send_signal(ending)
        assert "Traceback" not in window.process.communicate(timeout=120)[1]
    (movie,) = Path().glob("*.mp4")
    assert "partial" not in movie.name
    with av.open(str(movie)) as container:
        assert sum(1 for _ in container.decode(video=0)) > 20
    assert outcome(load_scene(movie.with_suffix(".toml")))[0].chain.blocks == 3


@needs_pygame_ce
def test_a_presenter_on_two_monitors(two_monitors, spawn):
    for output, (width, height) in {"DUMMY0": (1280, 800), "DUMMY1": (1024, 768)}.items():
        timings = [side + blanking for side in (width, height) for blanking in (0, 8, 16, 24)]
        x11(two_monitors, "xrandr", "--newmode", f"wide{width}", 60, *timings)
        x11(two_monitors, "xrandr", "--addmode", output, f"wide{width}")
    outputs = "--output DUMMY0 --mode wide1280 --primary --output DUMMY1 --mode wide1024 --right-of DUMMY0"
    assert not x11(two_monitors, "xrandr", *outputs.split()).returncode
    x11(two_monitors, "xrandr")  # the driver calls an output connected only once it is asked
    environment = {"DISPLAY": two_monitors, "SDL_VIDEODRIVER": None}
    window = Window(two_monitors, spawn("lecture", "--presenter", "--step", 2, env=environment))

    def shares(colour):
        found = (window.screen() == channels(colour)).all(axis=2)
        return found[:, :1280].mean(), found[:768, 1280:].mean()

    wait_for(
        lambda: shares(THEMES["dark"].inset)[0] > 0.3 and shares(THEMES["dark"].background)[1] > 0.8, "both windows"
    )
    for name in ("^sbviz presenter$", "^sbviz$"):
        window.do("search", "--name", name, "windowactivate", "--sync")
        window.do("key", "Next")
    window.do("key", "h")
    wait_for(lambda: shares(THEMES["dark"].raised)[0] > 0.25, "help on the laptop")
    assert shares(THEMES["dark"].raised)[1] < 0.05
    assert window.quit().endswith("--presenter --step 3\n")


@needs_pygame_ce
def test_the_picture_goes_on_when_the_presenters_window_is_closed(open_window):
    window = open_window("paper", "--presenter")
    presenter = wait_for(lambda: window.active_presenter(), "the presenter to have the keyboard")
    window.do("key", "alt+F4")
    wait_for(lambda: not window.do("getwindowgeometry", presenter), "the presenter to close")
    for _ in range(5):
        before = window.screen()
        wait_for(lambda: (window.screen() != before).any(), "motion", seconds=30)  # noqa: B023
    window.quit()


def test_a_closed_terminal_does_not_stop_it_and_a_kill_leaves_movie_and_take(open_window):
    window = open_window()
    window.process.stderr.close()
    window.process.send_signal(signal.SIGHUP)
    assert window.take()  # which it tries to tell the terminal of
    window.do("key", "v", "r")
    wait_for(lambda: any("random = false" in path.read_text() for path in Path().glob("sbviz-*.toml")), "the take")
    wait_for(lambda: any(path.stat().st_size > 50_000 for path in Path().glob("*.partial.mp4")), "the movie")
    assert window.process.poll() is None
    window.process.kill()
    window.process.wait()
    assert outcome(load_scene(next(Path().glob("sbviz-*.toml"))))[1][0].belt == {"random": False}
