"""The two ways to compile a function with numba, and how far the compiling has got.

Every first start waits for the compiler. It is slow on array expressions and slice assignments, and quick on loops.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload

from sbviz.numeric.cache import Cache

Function = TypeVar("Function", bound=Callable[..., Any])


def _if_known(**options: bool) -> dict[str, bool]:
    """Those of the options that this numba has. They save time, but are no part of its public API."""
    try:
        from numba.core.registry import cpu_target

        return {name: value for name, value in options.items() if hasattr(cpu_target.options, name)}
    except Exception:
        return {}


# fastmath stays off: it would let results differ between processors.
_OPTIONS = {"error_model": "numpy", **_if_known(no_cfunc_wrapper=True)}


@dataclass
class _Job:
    """A function that numba has to compile."""

    function: Callable[..., Any]
    dispatcher: Any = None  # with the cache, if Python can call the function
    cache: Cache | None = None
    is_called: bool = False  # by a function that is being compiled

    @property
    def size(self) -> int:
        return len(self.function.__code__.co_code)

    @property
    def is_done(self) -> bool:
        return bool(self.dispatcher.signatures) if self.dispatcher else self.is_called


_jobs: list[_Job] = []


def compiled(function: Function) -> Function:
    """Mark a function that Python calls. It is compiled at its first call, and kept on disk."""
    cache = Cache(function)
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    cache.attach(dispatcher)
    _jobs.append(_Job(function, dispatcher, cache))
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Mark a function that compiled code calls. It is compiled into each caller."""
    job = _Job(function)
    _jobs.append(job)

    def implementation(*_: Any, **__: Any) -> Function:
        job.is_called = True
        return function

    overload(function, strict=False, jit_options={"forceinline": True, **_OPTIONS})(implementation)
    return function


def _jobs_in(package: str) -> list[_Job]:
    return [job for job in _jobs if job.function.__module__.startswith(package)]


def caches(package: str) -> list[Cache]:
    return [job.cache for job in _jobs_in(package) if job.cache]


def share_done(package: str) -> float:
    """How much of the code in the package's imported modules has been compiled, from 0 to 1."""
    jobs = _jobs_in(package)
    whole = sum(job.size for job in jobs)
    return sum(job.size for job in jobs if job.is_done) / max(whole, 1)
