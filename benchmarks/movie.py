"""Rendering beside matplotlib's animation writer, and recording live."""

import tempfile
from contextlib import chdir
from fractions import Fraction
from pathlib import Path

import imageio_ffmpeg
import matplotlib
from matplotlib.animation import FFMpegWriter

from benchmarks.measure import race, report
from benchmarks.rival import Rival
from benchmarks.window import open_app, press
from sbviz.export.film import Film, record
from sbviz.export.formats import h264_options
from sbviz.playback.player import Player
from sbviz.scene.files import load_scene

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


def main():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        ours, rival = race(lambda: record(load_scene(), Path("ours.mp4"), Film(seconds=SECONDS)), theirs, rounds=2)
        (long,) = race(lambda: record(load_scene(), Path("ours.mp4"), Film(seconds=LONG_SECONDS)), rounds=3)
        report("a 1080p60 render", 60 * LONG_SECONDS / long, "frames/s", at_least=60)
        report("matplotlib's writer, over ours", rival / ours, "times", at_least=3)
        with open_app() as app:
            press(app, "V")
            app.run(LIVE_SECONDS)
        report(f"frames dropped in {LIVE_SECONDS} s of live 1080p60", app.session.saver.repeats, at_most=0)
