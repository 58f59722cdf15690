import os
import time
from importlib import import_module
from pathlib import Path

import av
import numpy as np
import pygame
import pytest
from msgspec.structs import replace

from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.physics.simulation import Simulation
from sbviz.playback.player import Player
from sbviz.playback.speed import Speed
from sbviz.scene.files import load_scene, parse_scene
from sbviz.scene.writing import save_scene
from sbviz.view.frame import draw_frame
from sbviz.view.panels.diagram import slip_levels

needs_signals = pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one process alone")


def scene(name="paper", **settings):
    """`chain__blocks=3` sets chain.blocks."""
    return load_scene(name, {key.replace("__", "."): value for key, value in settings.items()})


def reopened(scene):
    path = Path("reopened.toml")
    save_scene(scene, path)
    return parse_scene(path.read_text("utf-8"))


def from_rest(**settings):
    return Simulation(scene(time__warmup_days=0, **settings))


def ready_player(name="paper", **settings):
    player = Player(scene(name, **settings))
    player.tick(0)
    return player


def state_of(player):
    """The bytes of all that a frame shows of the physics, when it is paused at normal speed and so nothing blurs."""
    paused = Speed(0, replace(player.view, speed=1.0, hurry=1.0), player.setup.time, is_paused=True)
    moment = player.head.viewer.look(player.position, paused, player.head.chains.twin)
    chain = moment.chain.simulation
    arrays = chain.positions, chain.velocities, moment.chain.closes, slip_levels(moment)
    arrays += (moment.sheet.index, moment.sheet.tail) if moment.sheet else ()
    return (
        chain.step,
        chain.belt_travel,
        chain.slip_patches,
        moment.events.marked,
        [array.tobytes() for array in arrays],
    )


def drawn(player, size=(960, 540), theme="dark", text_size=1.0):
    return draw_frame(Canvas(size, THEMES[theme], text_size), player)


needs_pygame_ce = pytest.mark.skipif(
    not hasattr(pygame, "Window"), reason="classic pygame has one window, no HiDPI, and cannot place it on Wayland"
)


def _calamine_loads():
    try:
        import_module("python_calamine")
    except ImportError:
        return False
    return True


needs_calamine = pytest.mark.skipif(not _calamine_loads(), reason="calamine needs a Windows library that Wine 8 lacks")


def decoded(path):
    with av.open(str(path.absolute())) as container:
        return [_rgb(frame) for frame in container.decode(video=0)]


def _rgb(frame):
    # Before version 17, PyAV converts as BT.601 unless it is given two colour spaces that differ.
    tagged = {"src_colorspace": "ITU709", "dst_colorspace": "ITU601"} if frame.colorspace == 1 else {}
    return frame.to_ndarray(format="rgb24", **tagged).astype(int)


def save_roughly(figure, path):
    """Draw all of a figure once, small and without a layout. test_figures.py has the real files."""
    if path.suffix != ".pdf":
        figure.set_layout_engine("none")
        figure.savefig(path, dpi=20)


def difference(one, other):
    return np.abs(np.asarray(one, int) - other).mean()


def wait_for(condition, what, seconds=120):
    """The limit only keeps a broken test from hanging."""
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result
