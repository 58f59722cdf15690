"""The whole program on a Wayland compositor with two outputs, of which the second is HiDPI."""

import io
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from sbviz.paint.theme import THEMES, channels
from tests.helpers import needs_pygame_ce, wait_for

pytestmark = pytest.mark.skipif(not (shutil.which("sway") and shutil.which("grim")), reason="it needs sway and grim")
CONFIG = """
xwayland disable
output HEADLESS-1 resolution 1024x768 position 0 0
output HEADLESS-2 resolution 1600x900 position 1024 0 scale 2
for_window [title=".*"] floating enable
"""


@pytest.fixture(scope="module")
def desktop():
    with tempfile.TemporaryDirectory() as name:
        folder, user = Path(name), None if os.getuid() else "nobody"  # sway refuses to run as root
        (folder / "config").write_text(CONFIG)
        if user:
            shutil.chown(folder, user)
        headless = {"WLR_BACKENDS": "headless", "WLR_HEADLESS_OUTPUTS": "2", "WLR_RENDERER": "pixman"}
        environment = os.environ | headless | {"XDG_RUNTIME_DIR": name}
        command = ["sway", "-c", folder / "config"]
        with subprocess.Popen(command, env=environment, user=user, group=user and "nogroup") as sway:
            socket = wait_for(lambda: next(folder.glob("sway-ipc*"), None), "sway")
            yield {"XDG_RUNTIME_DIR": name, "WAYLAND_DISPLAY": "wayland-1", "SWAYSOCK": str(socket)}
            sway.terminate()


def ask(desktop, *command):
    return subprocess.check_output(command, env=os.environ | desktop)


def windows(node, output=None):
    output = node["name"] if node["type"] == "output" else output
    if node.get("pid"):
        yield output, bool(node["fullscreen_mode"])
    for child in node["nodes"] + node["floating_nodes"]:
        yield from windows(child, output)


@pytest.mark.parametrize(
    ("display", "fullscreen"), [(0, True), (1, True), pytest.param(1, False, marks=needs_pygame_ce)]
)
def test_the_window_opens_where_it_was_asked_to(desktop, spawn, display, fullscreen):
    def shows_blocks():
        picture = np.array(Image.open(io.BytesIO(ask(desktop, "grim", "-o", output, "-"))).convert("RGB"))
        return (picture == channels(THEMES["dark"].stuck)).all(axis=2).any()

    def placed():
        return list(windows(json.loads(ask(desktop, "swaymsg", "-t", "get_tree"))))

    output = f"HEADLESS-{display + 1}"
    wait_for(lambda: not placed(), "the last window to go")
    ask(desktop, "swaymsg", "focus", "output", "HEADLESS-1")
    spawn("--display", display, *["--fullscreen"] * fullscreen, env=desktop | {"SDL_VIDEODRIVER": None})
    wait_for(shows_blocks, "the chain", seconds=60)
    assert placed() == [(output, fullscreen)]


@needs_pygame_ce
def test_the_doctor_times_all_of_a_hidpi_screens_pixels(desktop, spawn):
    report = spawn("doctor", "--display", 1, env=desktop | {"SDL_VIDEODRIVER": None}).communicate()[0]
    assert "driver wayland, with vsync" in report and "1600x900 takes" in report
