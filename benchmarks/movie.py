"""Rendering beside matplotlib's animation writer, and recording from the window."""

import multiprocessing
import os
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from time import perf_counter, process_time
from unittest.mock import patch

import av
import imageio_ffmpeg
import matplotlib
import numpy as np
from matplotlib.animation import FFMpegWriter

from benchmarks.measure import race, report
from benchmarks.rival import Rival
from benchmarks.window import open_app, press
from sbviz.export.encoder import Encoder
from sbviz.export.film import Film, record
from sbviz.export.formats import h264_options
from sbviz.export.movie import Movie
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene

ROOT = Path(__file__).parent.parent
SECONDS, LONG_SECONDS, LIVE_SECONDS = 2, 15, 20


def theirs():
    matplotlib.rcParams["animation.ffmpeg_path"] = imageio_ffmpeg.get_ffmpeg_exe()
    options = [word for key, value in h264_options(Fraction(60)).items() for word in (f"-{key}", value)]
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
    """The movie's length over the true one, its share of frames with a new picture, the window's rate, and the wait."""
    with open_app() as app, patch.object(app, "advance", wraps=app.advance) as advance:
        press(app, "V")
        recording = app.session.saver.recording
        start = perf_counter()
        app.run(LIVE_SECONDS)
        wait = perf_counter() - start - LIVE_SECONDS
    with av.open(str(recording.path)) as movie:
        pictures = (frame.to_ndarray(width=480, height=270, format="gray").astype(int) for frame in movie.decode())
        are_new = [abs(one - other).mean() > 0.1 for one, other in pairwise(pictures)]
    return len(are_new) / 60 / LIVE_SECONDS, np.mean(are_new), advance.call_count / LIVE_SECONDS, wait


def processor_seconds(job):
    start = process_time()
    job()
    return process_time() - start


def encoders_share():
    """Of a render's processor time: that of converting to video's colours, and that of x264."""

    def render():
        record(load_scene(), Path("ours.mp4"), Film(seconds=5))

    whole = processor_seconds(render)
    with (
        patch.object(Encoder, "write", Encoder._converted),
        patch.object(Movie, "finish", lambda movie, _: movie.abandon()),
    ):
        converting = processor_seconds(render)
        with patch.object(Encoder, "write", lambda *_: None):
            drawing = processor_seconds(render)
    return (converting - drawing) / whole, 1 - converting / whole


def on_one_core(folder):
    os.chdir(folder)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    return live()


def report_live(where, figures):
    length, new, window, wait = figures
    report(f"V for {LIVE_SECONDS} s {where}: its length, over the true one", length, "times", at_least=0.98)
    report("the share of its frames with a new picture", new, at_least=1)
    report("the window meanwhile", window, "frames/s")
    report("the wait for the movie afterwards", wait, "s")


def main():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        ours, rival = race(lambda: record(load_scene(), Path("ours.mp4"), Film(seconds=SECONDS)), theirs, rounds=2)
        (long,) = race(lambda: record(load_scene(), Path("ours.mp4"), Film(seconds=LONG_SECONDS)), rounds=3)
        report("a 1080p60 render", 60 * LONG_SECONDS / long, "frames/s", at_least=60)
        report("matplotlib's writer, over ours", rival / ours, "times", at_least=3)
        converting, encoding = encoders_share()
        report("the share of a render's processor time that is x264's", encoding)
        report("and that of converting its colours", converting)
        report_live("on all cores", live())
        if hasattr(os, "sched_setaffinity"):
            with chdir(ROOT), ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                report_live("on one core", pool.submit(on_one_core, folder).result())
