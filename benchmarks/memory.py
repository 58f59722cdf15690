"""Memory over a simulated two-hour lecture, and over a short and a long movie. Each has a fresh process."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from itertools import cycle
from pathlib import Path

import psutil

from benchmarks.measure import report

# One line of keys for each minute. The spell at top speed fills the history to its limit.
MINUTES = [
    "R",
    "R",
    "C",
    "Tab",
    "+ " * 12,
    "− " * 12,
    "Tab",
    "A L G O",
    "A L G O",
    "Z",
    "Z T",
    "E",
    "Shift+E",
    "Shift+C",
]


def megabytes():
    return psutil.Process().memory_info().rss / 1e6


def lecture():
    """Two hours of the player's time, drawn at two frames a second."""
    from benchmarks.window import open_app, press

    sizes = []
    with tempfile.TemporaryDirectory() as folder, chdir(folder), open_app() as app:
        for _, keys in zip(range(120), cycle(MINUTES)):
            press(app, *keys.split())
            for _ in range(120):
                app.advance(0.5, [])
                if app.session.player.fault:
                    press(app, "Space")
            sizes.append(megabytes())
        press(app, "V")
        for _ in range(600):
            app.advance(1 / 60, [])
        time.sleep(10)
        recording = sum(each.memory_info().rss for each in psutil.Process().children()) / 1e6
        app.session.saver.give_up()
        app.session.close()
    return max(sizes[:60]), max(sizes), recording


def movie(seconds):
    from sbviz.export.film import Film, record
    from sbviz.scene.files import load_scene

    sizes = []
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        record(load_scene(), Path("movie.mp4"), Film(seconds=seconds), lambda *_: sizes.append(megabytes()))
    return max(sizes)


def apart(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main():
    first_hour, both, recording = apart(lecture)
    report("the most in a two-hour lecture", both, "MB", at_most=400)
    report("over the most in its first hour", both / first_hour, "times", at_most=1.05)
    report("the second process, while V records", recording, "MB")
    short, long = apart(movie, 5), apart(movie, 40)
    report("rendering 40 s of 1080p60", long, "MB")
    report("over rendering 5 s", long / short, "times", at_most=1.1)
