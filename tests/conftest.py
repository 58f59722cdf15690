import gc
import os
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from sbviz.cli import main
from sbviz.physics import driver
from tests.stretches import drive_once

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# No test may open a window on the developer's own screen.
for name in ("DISPLAY", "WAYLAND_DISPLAY"):
    os.environ.pop(name, None)
os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"  # or make a noise
os.environ["MPLBACKEND"] = "agg"
os.environ["SBVIZ_STRICT"] = "1"  # the window must not survive a bug here
# Tests start many processes. Each starts sooner with sbviz's bytecode on disk, and without threads for BLAS.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# A background job ignores Ctrl+C, and so would every process that a test sends it to.
signal.signal(signal.SIGINT, signal.default_int_handler)
driver.drive = drive_once
gc.set_threshold(20_000)  # as the program does


def pytest_configure(config):
    config.addinivalue_line("markers", "arithmetic: slow, and alike wherever the kernel gives the same bytes")


@pytest.fixture(autouse=True, scope="session")
def processes_without_scipy(tmp_path_factory):
    """Only the tests need scipy. Users may lack it, and numba starts sooner where it is missing."""
    folder = tmp_path_factory.mktemp("without_scipy")
    (folder / "scipy.py").write_text("raise ImportError")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        yield


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cli(capsys):
    """Run a command line in this process."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return subprocess.CompletedProcess(arguments, code, *capsys.readouterr())

    return run


@pytest.fixture
def spawn():
    """Start a command line in a process of its own."""
    processes = []

    def start(*arguments, env=None, **options):
        command = [sys.executable, "-m", "sbviz", *map(str, arguments)]
        environment = {name: value for name, value in (os.environ | (env or {})).items() if value is not None}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        processes.append(subprocess.Popen(command, env=environment, **pipes, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()
        process.stdout.close()
        process.stderr.close()
