"""Rendering beside matplotlib's animation writer, and recording live."""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from fractions import Fraction
from pathlib import Path
from unittest.mock import patch

import av
import imageio_ffmpeg
import matplotlib
import numpy as np
from matplotlib.animation import FFMpegWriter

from benchmarks.measure import race, report
from benchmarks.rival import Rival
from benchmarks.window import open_app, press
from sbviz.export.film import Film, record
from sbviz.export.formats import h264_options
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene

ROOT = Path(__file__).parent.parent
SECONDS, LONG_SECONDS, LIVE_SECONDS = 2, 15, 20


def theirs():
    matplotlib.rcParams["animation.ffmpeg_path"] = imageio_ffmpeg.get_ffmpeg_exe()
    options = [word for key, value in h264_options(Fraction(60), False).items() for word in (f"-{key}", value)]
    rival, writer = (
        Rival(Player(load_scene())),
        FFMpegWriter(60, "libx264", extra_args=[*options, "-pix_fmt", "yuv420p"]),
    )
    with writer.saving(rival.figure, "theirs.mp4", dpi=100):
        for _ in range(60 * SECONDS):
            rival.player.tick(1 / 60)
            rival.update()
            writer.grab_frame()


def live():
    """Frames skipped, the share of its true length, pictures a second, the longest of them, and the window's rate."""
    with open_app() as app, patch.object(app, "advance", wraps=app.advance) as advance:
        press(app, "V")
        recording = app.session.saver.recording
        app.run(LIVE_SECONDS)
    with av.open(str(recording.movie.path)) as movie:
        times = np.array([float(packet.pts * packet.time_base) for packet in movie.demux() if packet.size])
    rates = len(times) / LIVE_SECONDS, np.diff(times).max(), advance.call_count / LIVE_SECONDS
    return recording.skipped, times[-1] / LIVE_SECONDS, *rates


def on_half_a_core(folder):
    os.chdir(folder)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as busy_loop:
        try:
            return live()
        finally:
            busy_loop.kill()


def main():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        ours, rival = race(lambda: record(load_scene(), Path("ours.mp4"), Film(seconds=SECONDS)), theirs, rounds=2)
        (long,) = race(lambda: record(load_scene(), Path("ours.mp4"), Film(seconds=LONG_SECONDS)), rounds=3)
        report("a 1080p60 render", 60 * LONG_SECONDS / long, "frames/s", at_least=60)
        report("matplotlib's writer, over ours", rival / ours, "times", at_least=3)
        report(f"frames skipped in {LIVE_SECONDS} s of live 1080p60", live()[0], at_most=0)
        if hasattr(os, "sched_setaffinity"):
            with chdir(ROOT), ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                _, length, rate, longest, window = pool.submit(on_half_a_core, folder).result()
            report("on half a core: its length, over the true one", length, "times", at_least=0.99)
            report("new pictures in it", rate, "a second", at_least=12)
            report("its longest freeze", longest, "s")
            report("the window meanwhile", window, "frames/s")
