"""From starting Python to the first frame of the settled chain."""

import os
import subprocess
import sys
import tempfile
from statistics import median
from time import perf_counter

from benchmarks.measure import report

PROGRAM = "from benchmarks.window import open_app\nwith open_app(): print(flush=True)"


def seconds_to_first_frame(cache):
    start, environment = perf_counter(), os.environ | {"NUMBA_CACHE_DIR": cache}
    with subprocess.Popen([sys.executable, "-c", PROGRAM], stdout=subprocess.PIPE, env=environment) as process:
        assert process.stdout.readline()
        return perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as cache:
        report("the first start, compiling", seconds_to_first_frame(cache), "s")
        report("later starts", median(seconds_to_first_frame(cache) for _ in range(5)), "s", at_most=1.5)
