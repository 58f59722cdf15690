"""Compiled code on disk, where it can be stale, broken or unwritable without harm.

It is numba's own cache, and none of numba's classes is named here. numba watches only the date of a function's own
file, but it names the cache's files after the function. So the name is made to hold all that the code depends on.
"""

import hashlib
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite.binding import get_host_cpu_name

from sbviz.numeric import processor


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:10]


@cache
def _source_digest(package: Path) -> str:
    """A digest of the package and of this one, since a function's callees can be in either."""
    modules = [*sorted(package.glob("*.py")), *sorted(Path(__file__).parent.glob("*.py"))]
    return _digest(b"".join(module.read_bytes() for module in modules))


@cache
def _target_digest() -> str:
    """A digest of numba and the processor, since computers of several kinds may share one folder."""
    target = numba.__version__, get_host_cpu_name(), os.environ.get("NUMBA_CPU_NAME"), processor.features()
    return _digest(repr(target).encode())


class Cache:
    """The files of one function. Make it before numba sees the function, whose name it changes."""

    def __init__(self, function: Callable[..., Any]) -> None:
        source = Path(function.__code__.co_filename)
        self._any_version = f"{source.stem}.{function.__name__}."
        self._this_version = _source_digest(source.parent)
        function.__qualname__ = f"{function.__name__}.{self._this_version}.{_target_digest()}"
        self._name = f"{source.stem}.{function.__qualname__}"
        self._folder: Path | None = None

    def attach(self, dispatcher: Any) -> None:
        """Turn the cache on, and see that its failures cost only time."""
        with suppress(Exception):  # no folder is writable, or numba has changed: go on with as much as was done
            dispatcher.enable_caching()
            self._folder = Path(dispatcher.stats.cache_path)
            load_or_compile = dispatcher.compile
            dispatcher.compile = lambda signature: self._compile_despite_failures(
                load_or_compile, signature, dispatcher
            )

    def _compile_despite_failures(self, load_or_compile: Callable[[Any], Any], signature: Any, dispatcher: Any) -> Any:
        if not self.is_filled:
            self._discard(file for file in self._files(self._any_version) if self._this_version not in file.name)
        with suppress(Exception):  # a truncated file can raise anything
            return load_or_compile(signature)
        self._discard(self._files(self._name))
        with suppress(Exception):
            return load_or_compile(signature)  # after a failure to save, this finds the code in memory
        with suppress(AttributeError):
            dispatcher._cache.disable()  # numba has no public way
        return load_or_compile(signature)

    def _files(self, prefix: str) -> list[Path]:
        with suppress(OSError):
            if self._folder:
                return list(self._folder.glob(f"{prefix}*"))
        return []

    @staticmethod
    def _discard(files: Iterable[Path]) -> None:
        for file in files:
            with suppress(OSError):
                file.unlink()

    @property
    def is_writable(self) -> bool:
        return self._folder is not None

    @property
    def is_filled(self) -> bool:
        return any(file.suffix == ".nbc" for file in self._files(self._name))
