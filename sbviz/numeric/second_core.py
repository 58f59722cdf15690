"""Filling the cache from a second process, since numba compiles only one function at a time in each.

This file is also that process's program. It prints the share that it has done, and ends when nobody listens.
"""

import gc
import os
import subprocess
import sys
import time
from contextlib import suppress
from importlib import import_module
from threading import Thread

from sbviz.numeric import jit
from sbviz.system.machine import cores

_PATIENCE = 60.0  # seconds; a process that takes longer than the caller's own work by so much has hung
_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # on Windows


def _package_of(module: str) -> str:
    return module.rpartition(".")[0]


class SecondCore:
    """Runs each imported module's `touch_compiled_code`, if that saves time. A failure just leaves it undone."""

    def __init__(self, *modules: str) -> None:
        self.share_done = 0.0  # of the first one's package
        self._process: subprocess.Popen[bytes] | None = None
        self._listener = Thread(target=self._listen, daemon=True)
        caches = [cache for module in modules for cache in jit.caches(_package_of(module))]
        has_work = any(cache.is_writable and not cache.is_filled for cache in caches)
        if has_work and cores() > 1 and sys.executable:
            with suppress(OSError):
                self._start(modules)

    def _start(self, modules: tuple[str, ...]) -> None:
        # It must import the very files that this process did, and none from the current folder unless this one does.
        same_imports = os.pathsep.join(os.path.abspath(folder) for folder in sys.path)  # noqa: PTH100
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, *modules],
            env=os.environ | {"PYTHONPATH": same_imports},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=_NO_CONSOLE,
        )
        self._listener.start()

    def _listen(self) -> None:
        assert self._process and self._process.stdout
        with self._process.stdout as reports:
            for line in reports:
                with suppress(ValueError):  # a library may print too
                    self.share_done = float(line)

    def wait(self) -> None:
        if self._process:
            self._listener.join(_PATIENCE)

    def stop(self) -> None:
        """Kill the process. The cache's files are replaced whole, so this spoils none."""
        if self._process:
            self._process.kill()
            self._process.wait()


def _report(package: str) -> None:
    with suppress(OSError):
        while True:
            print(jit.share_done(package), flush=True)
            time.sleep(0.1)
    os._exit(1)


def _serve(modules: list[str]) -> None:
    gc.disable()  # it would only slow so short a life
    touches = [import_module(module).touch_compiled_code for module in modules]
    Thread(target=_report, args=[_package_of(modules[0])], daemon=True).start()
    for touch in touches:
        touch()
    os._exit(0)  # Python would take a while to tidy up after the compiler


if __name__ == "__main__":
    _serve(sys.argv[1:])
