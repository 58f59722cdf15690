"""The last release, unpacked from git, to race against. This file is also the program of that release's process."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

COMMIT = "f44e305"
CHECKOUT = Path(__file__).parent.parent
NO_SLOWER = 1.05  # two runs of the same code differ by about so much


@contextmanager
def unpacked():
    """A folder with that release and its own benchmarks."""
    archive = subprocess.check_output(["git", "archive", COMMIT, "sbviz", "scenes", "benchmarks"], cwd=CHECKOUT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            tar.extractall(folder, filter="data")
        yield folder


@contextmanager
def released(benchmark):
    """Gives `contestant(source)`. The source makes a function from the names in that release's benchmark."""
    with unpacked() as folder:
        command = [sys.executable, "-P", __file__, benchmark]
        environment = os.environ | {"PYTHONPATH": folder}
        with subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as old:

            def contestant(source):
                def run():
                    print(source, file=old.stdin, flush=True)
                    assert old.stdout.readline() == "done\n"

                return run

            yield contestant


def serve(benchmark):
    names = vars(import_module(f"benchmarks.{benchmark}"))
    functions = {}
    for source in sys.stdin:
        if source not in functions:
            functions[source] = eval(source, names)
        functions[source]()
        print("done", flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
