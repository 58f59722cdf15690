import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import sbviz


@pytest.fixture
def answer():
    """Runs a cached function whose callee is in another file."""
    Path("callee.py").write_text("from sbviz.numeric.jit import inlined\n@inlined\ndef value(): return 1\n")
    Path("caller.py").write_text(
        "from sbviz.numeric.jit import compiled\nfrom callee import value\n@compiled\ndef get(): return value()\n"
    )
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}

    # Looking for garbage, also at the exit, would take a third of the time.
    program = "import gc; gc.disable()\n{}\nimport caller; print(caller.get()); gc.freeze()"

    def run(prelude="", **extra):
        command = [sys.executable, "-B", "-c", program.format(prelude)]
        return subprocess.check_output(command, env=environment | extra, text=True).strip()

    return run


def test_a_truncated_cache_is_replaced(answer):
    assert answer() == "1"
    for suffix in ("nbc", "nbi"):
        (cached,) = Path("__pycache__").glob(f"*.{suffix}")
        cached.write_bytes(cached.read_bytes()[:40])
        assert answer() == "1"
        assert cached.stat().st_size > 40


def test_no_writable_cache(answer):
    Path("__pycache__").write_text("a file, where the folder would go")
    assert answer(HOME="__pycache__", XDG_CACHE_HOME="__pycache__") == "1"


def test_an_upgrade_on_a_full_disk_never_runs_the_old_code(answer):
    assert answer() == "1"
    Path("caller.py").write_text(Path("caller.py").read_text().replace("return value()", "return value() + 4"))
    # The index is written, and then the disk is full.
    full_disk = "from numba.core import caching; caching.IndexDataCacheFile._save_data = lambda *_: open('.', 'w')"
    assert answer(full_disk) == "5"
    assert answer() == "5"


def test_an_upgrade_that_keeps_the_dates_is_noticed_and_leaves_no_old_files(answer):
    assert answer() == "1"
    dates = Path("callee.py").stat()
    Path("callee.py").write_text(Path("callee.py").read_text().replace("1", "2"))
    os.utime("callee.py", ns=(dates.st_atime_ns, dates.st_mtime_ns))
    assert answer() == "2"
    assert sorted(file.suffix for file in Path("__pycache__").iterdir()) == [".nbc", ".nbi"]


def test_a_file_that_can_be_neither_read_nor_removed(answer):
    assert answer() == "1"
    (index,) = Path("__pycache__").glob("*.nbi")
    index.unlink()
    index.mkdir()
    assert answer() == "1"


CHANGES_TO_NUMBA = {
    "its cache classes are renamed": "from numba.core import caching; del caching.FunctionCache, caching.Cache",
    "its cache cannot be made": "from numba.core import caching; del caching.IndexDataCacheFile",
    "its cache cannot load": "from numba.core import caching; caching.Cache._index_key = lambda self: 0",
    "its cache cannot save": "from numba.core import caching; del caching.IndexDataCacheFile.save",
    "it does not tell its folder": "from numba.core import dispatcher; del dispatcher.Dispatcher.stats",
    "its registry has moved": "import sys; sys.modules['numba.core.registry'] = None",
}


@pytest.mark.parametrize("change", CHANGES_TO_NUMBA)
def test_a_numba_whose_private_parts_have_changed(answer, change):
    # Compiling once has numba import its own parts while they are still there.
    assert answer(f"import numba; numba.njit(lambda: 0)(); {CHANGES_TO_NUMBA[change]}") == "1"


def test_only_the_guarded_module_imports_numbas_private_parts():
    sources = Path(sbviz.__file__).parent.rglob("*.py")
    private = re.compile(r"\bnumba\.(?!extending\b)\w+[\w.]* import|import numba\.")
    assert [file.name for file in sources if private.search(file.read_text("utf-8"))] == ["jit.py"]
