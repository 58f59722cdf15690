"""From starting Python to the window's first frame, beside the last release."""

import os
import subprocess
import sys
import tempfile
from time import perf_counter

from benchmarks.measure import race, report
from benchmarks.released import CHECKOUT, COMMIT, unpacked

PROGRAM = "import os\nfrom benchmarks.window import open_app\nwith open_app(): print(flush=True); os._exit(0)"
ON_ONE_CORE = "import os\nos.sched_setaffinity(0, [min(os.sched_getaffinity(0))])\n"


def start(folder, cache, prelude=""):
    environment = os.environ | {"NUMBA_CACHE_DIR": cache, "PYTHONPATH": str(folder)}
    command = [sys.executable, "-c", prelude + PROGRAM]
    assert subprocess.check_output(command, cwd=folder, env=environment)


def first_start(folder, prelude=""):
    with tempfile.TemporaryDirectory() as empty_cache:
        began = perf_counter()
        start(folder, empty_cache, prelude)
        return perf_counter() - began


def main():
    with unpacked() as release, tempfile.TemporaryDirectory() as cache:
        # This also leaves both with Python's own bytecode, as pip does.
        later, old_later = race(lambda: start(CHECKOUT, cache), lambda: start(release, cache), rounds=5)
        report("later starts", later, "s", at_most=1.5)
        report(f"over those of {COMMIT}", later / old_later, "times")

        first, old_first = race(lambda: first_start(CHECKOUT), lambda: first_start(release), rounds=3, warm=False)
        report("the first start, compiling", first, "s")
        report(f"over that of {COMMIT}", first / old_first, "times", at_most=1)
        if hasattr(os, "sched_setaffinity"):
            ratio = first_start(CHECKOUT, ON_ONE_CORE) / first_start(release, ON_ONE_CORE)
            report("the same on one core", ratio, "times")
