"""Frames drawn by the first release, in a process of its own. This file is also that process's program."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from pathlib import Path

COMMIT = "a8c16b6"


@contextmanager
def released_player():
    """Gives a function that plays so many frames at a size, and returns when they are drawn."""
    archive = subprocess.check_output(["git", "archive", COMMIT, "sbviz", "scenes"], cwd=Path(__file__).parent.parent)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            tar.extractall(folder, filter="data")
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(
            [sys.executable, "-P", __file__], env=os.environ | {"PYTHONPATH": folder}, **pipes
        ) as old:

            def play(size, frames):
                print(*size, frames, file=old.stdin, flush=True)
                assert old.stdout.readline()

            yield play


def serve():
    """The modules are named as they were in that release."""
    from sbviz.playback.scenefile import load_scene
    from sbviz.view.canvas import Canvas
    from sbviz.view.theme import THEMES

    from sbviz.playback.player import Player
    from sbviz.view.frame import draw_frame

    windows = {}
    for line in sys.stdin:
        width, height, frames = map(int, line.split())
        if width not in windows:
            windows[width] = Player(load_scene()), Canvas((width, height), THEMES["dark"])
        player, canvas = windows[width]
        for _ in range(frames):
            player.tick(1 / 60)
            draw_frame(canvas, player)
        print(flush=True)


if __name__ == "__main__":
    serve()
