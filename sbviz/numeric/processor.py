"""The processor that numba compiles for: this one, unless numba's documented variables name another."""

import os
from functools import cache

from llvmlite.binding import get_host_cpu_features, get_process_triple


@cache
def features() -> str:
    """The instruction sets, as LLVM writes them: "+avx2,+fma,-sse4a"."""
    if "NUMBA_CPU_FEATURES" in os.environ:
        return os.environ["NUMBA_CPU_FEATURES"]
    if os.environ.get("NUMBA_CPU_NAME", "").lower() == "generic":
        return ""
    try:
        return str(get_host_cpu_features().flatten())
    except RuntimeError:  # LLVM cannot tell on every system
        return ""


def has_fused_multiply_add() -> bool:
    """Only x86 processors are made without it."""
    return not get_process_triple().startswith("x86") or "+fma" in features().split(",")
