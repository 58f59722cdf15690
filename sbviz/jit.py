"""numba compilation, with a disk cache that can be stale, broken or unwritable without harm."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

unsaved: set[str] = set()  # the functions that will be compiled again at the next start


@cache
def _last_edit(folder: Path) -> int:
    return max(module.stat().st_mtime_ns for module in folder.glob("*.py"))


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    def _index_key(self, signature: Any, codegen: Any) -> Any:
        # numba watches only the function's own file, but its callees live in the files beside it.
        folder = Path(self._py_func.__code__.co_filename).parent
        return super()._index_key(signature, codegen), _last_edit(folder)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a truncated pickle can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception:
            unsaved.add(self._py_func.__name__)


def compiled(function: Function) -> Function:
    """Compile on first call. fastmath stays off: it would let results differ between processors."""
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    try:
        dispatcher._cache = _ForgivingCache(function)
    except (RuntimeError, OSError):  # no folder is writable
        unsaved.add(function.__name__)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compile a helper into each of its compiled callers."""
    return cast(Function, numba.njit(forceinline=True, error_model="numpy")(function))
