import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def answer():
    """Runs a cached function whose callee is in another file."""
    Path("callee.py").write_text("from sbviz.jit import inlined\n@inlined\ndef value(): return 1\n")
    Path("caller.py").write_text(
        "from sbviz.jit import compiled\nfrom callee import value\n@compiled\ndef get(): return value()\n"
    )
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}

    def run(**extra):
        command = [sys.executable, "-B", "-c", "import caller; print(caller.get())"]
        return subprocess.check_output(command, env=environment | extra, text=True).strip()

    return run


def test_truncated_and_stale_caches_are_replaced(answer):
    assert answer() == "1"
    for suffix in ("nbc", "nbi"):
        (cached,) = Path("__pycache__").glob(f"*.{suffix}")
        cached.write_bytes(cached.read_bytes()[:40])
        assert answer() == "1"
        assert cached.stat().st_size > 40
    Path("callee.py").write_text(Path("callee.py").read_text().replace("1", "22"))
    assert answer() == "22"


def test_no_writable_cache(answer):
    Path("__pycache__").write_text("a file, where the folder would go")
    assert answer(HOME="__pycache__", XDG_CACHE_HOME="__pycache__") == "1"
