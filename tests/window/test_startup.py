import os
import subprocess
import sys
from pathlib import Path
from threading import Event

import pygame
import pytest

import sbviz
from sbviz.numeric import cache, second_core
from sbviz.paint.theme import THEMES
from sbviz.window import startup
from sbviz.window.displays import has_display
from sbviz.window.screen import Screen
from tests.helpers import wait_for

# In a process of its own, since other tests have called the compiled code in this one.
EVERY_PICTURE = """
import sys
from typing import get_args

import numpy as np

import sbviz
from sbviz.numeric import jit
from sbviz.physics.parameters import Chain, Setup
from sbviz.physics.simulation import Simulation
from sbviz.scene import format
from sbviz.window.startup import touch_compiled_code


def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("sbviz.")]
    functions = [value for module in modules for value in vars(module).values() if hasattr(value, "py_func")]
    return {(function.__name__, signature) for function in functions for signature in function.signatures}


touch_compiled_code()
ready = signatures()
assert len(ready) == len(jit.caches("sbviz")) > 5  # each function, once
small = {"size": (480, 270)}
for name in sbviz.scenes():
    sbviz.still(name, **small)
for panel in get_args(format.Panel):
    sbviz.still(settings={"view.panels": [panel], "actions": [{"goto": 200_000}]}, **small)
sbviz.still(settings={"view.overlays": list(get_args(format.Overlay)), "actions": [{"hold": [3, 500]}]}, **small)
Simulation(Setup(chain=Chain(static_friction=70, kinetic_ratio=1))).advance(np.int32(5), watch=1, trace=True)
assert signatures() == ready, signatures() - ready
"""


def test_nothing_is_left_to_compile_after_the_start():
    result = subprocess.run([sys.executable, "-c", EVERY_PICTURE], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.fixture
def tiny_package(monkeypatch):
    """Makes a package with one compiled function, in which a second process first runs `prelude`."""
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setattr(second_core, "cores", lambda: 2)
    package = f"tiny_{Path.cwd().name}"

    def make(prelude="pass"):
        Path(package).mkdir()
        Path(package, "code.py").write_text(
            "import time\nfrom sbviz.numeric.jit import compiled\n@compiled\ndef one(): return 1\n"
            f"def touch_compiled_code():\n    {prelude}\n    one()\n    time.sleep(0.3)\n"
        )
        return __import__(f"{package}.code", fromlist=["one"])

    return make


def test_a_second_process_fills_the_cache_and_only_once(tiny_package):
    module = tiny_package()
    other = second_core.SecondCore(module.__name__)
    other.wait()
    other.stop()
    assert other.share_done == 1
    assert module.one() == 1
    assert module.one.stats.cache_hits and not module.one.stats.cache_misses
    assert second_core.SecondCore(module.__name__)._process is None


def test_a_second_process_is_ended_with_the_first(tiny_package):
    other = second_core.SecondCore(tiny_package("time.sleep(600)").__name__)
    other.stop()
    wait_for(lambda: not other._listener.is_alive(), "its pipe to close", 10)
    assert other._process.returncode


@pytest.mark.parametrize("obstacle", ["one core", "no writable folder", "no Python"])
def test_without_a_second_process_the_first_compiles(tiny_package, monkeypatch, obstacle):
    module = tiny_package()
    if obstacle == "one core":
        monkeypatch.setattr(second_core, "cores", lambda: 1)
    elif obstacle == "no writable folder":
        monkeypatch.setattr(cache.Cache, "is_writable", False)
    else:
        monkeypatch.setattr(sys, "executable", os.path.abspath("gone"))  # noqa: PTH100
    other = second_core.SecondCore(module.__name__)
    other.wait()
    other.stop()
    assert other._process is None
    assert module.one() == 1


def test_a_first_start_shows_its_progress_survives_a_lost_display_and_can_be_closed(monkeypatch):
    finished = Event()
    bars = []

    def flip(screen):
        accent = pygame.mask.from_threshold(screen.surface, startup._rgb(THEMES["dark"].accent), (1, 1, 1))
        bars.append(accent.count())
        if len(bars) == 3:
            pygame.event.post(pygame.event.Event(pygame.QUIT))
        raise pygame.error("The device was lost")

    monkeypatch.setattr(cache.Cache, "is_filled", False)
    monkeypatch.setattr(second_core, "cores", lambda: 1)
    monkeypatch.setattr(startup, "compile_painters", finished.wait)
    monkeypatch.setattr(startup.jit, "share_done", lambda package: len(bars) / 4)
    monkeypatch.setattr(Screen, "flip", flip)
    assert has_display(accept_dummy=True)
    with Screen((640, 360)) as screen, pytest.raises(SystemExit):
        startup.wait_for_compiled_code(screen, THEMES["dark"])
    finished.set()
    assert bars[0] == 0
    assert bars[2] == 2 * bars[1] > 0


def test_a_file_named_like_a_later_command_opens_as_a_scene(cli):
    Path("doctor").write_text("[chain]\nblocks = 0\n")
    refusal = cli("doctor", "--seconds", 0.1)
    assert refusal.returncode == 2
    assert "blocks" in refusal.stderr


def test_the_version_is_told(spawn):
    assert spawn("--version").communicate()[0] == f"sbviz {sbviz.__version__}\n"


INTERRUPTED_IMPORT = """
import runpy, signal, sys

def interrupt(event, arguments):
    if event == "import" and arguments[0] == "argparse":
        signal.raise_signal(signal.SIGINT)

sys.addaudithook(interrupt)
runpy.run_module("sbviz", run_name="__main__")
"""


def test_ctrl_c_while_the_program_loads_prints_nothing():
    result = subprocess.run([sys.executable, "-c", INTERRUPTED_IMPORT, "--version"], capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (130, "", "")
