"""Libraries that will not load: naming the one at fault, and the remedy."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_tb

from sbviz.errors import RunError

_PACKAGES = {  # what to ask pip for
    "pygame": "pygame-ce",
    "PIL": "pillow",
    "llvmlite": "numba",
    "python_calamine": "python-calamine",
    "fontTools": "fonttools",
}
_PLAIN_WORD = re.compile(r"[\w.:/\\=~+-]+")  # neither Windows shell makes anything of it


def python_command(*words: str) -> str:
    """A line to paste. It names this very Python, since no environment need be active."""
    command = [sys.executable, *words]
    return windows_line(command) if os.name == "nt" else shlex.join(command)


def windows_line(command: list[str]) -> str:
    """One line for both cmd and PowerShell, since there is no telling which it will be pasted into."""
    line = " ".join(map(_windows_word, command))
    # PowerShell takes a line that begins with a quote for a string, and cmd rejects its remedy, a leading &.
    # Without `call`, `cmd /c` would drop the line's first and last quotes.
    return f"cmd /c call {line}" if line.startswith('"') else line


def _windows_word(word: str) -> str:
    if _PLAIN_WORD.fullmatch(word):
        return word
    escaped = subprocess.list2cmdline([word])  # it quotes only for spaces, but each shell has more special marks
    if escaped.startswith('"'):
        return escaped
    return '"' + re.sub(r"(\\+)$", r"\1\1", escaped) + '"'  # a last backslash would escape the quote


def pip_command(arguments: str) -> str:
    return python_command("-m", "pip", *arguments.split())


def _library_at_fault(error: Exception) -> str | None:
    """The library that was being imported when the error came, if any. A broken one can raise anything."""
    importing = [
        frame.f_globals.get("__name__", "")
        for frame, _ in walk_tb(error.__traceback__)
        if frame.f_code.co_name == "<module>"
    ]
    missing = [error.name] if isinstance(error, ImportError) and error.name else []
    packages = (name.partition(".")[0] for name in importing + missing)
    return next((package for package in packages if package not in ("sbviz", "__main__")), None)


def _remedy(library: str, cause: str) -> str:
    reinstall = pip_command(f"install --force-reinstall --only-binary :all: {_PACKAGES.get(library, library)}")
    if sys.platform == "win32" and "dll" in cause.lower():
        processor = "arm64" if "ARM64" in sys.version else "x64"
        runtime = f"https://aka.ms/vs/17/release/vc_redist.{processor}.exe"
        return f"Install Microsoft's C++ runtime from {runtime}, or else run: {reinstall}"
    return f"To mend it, run: {reinstall}"


@contextmanager
def explained() -> Iterator[None]:
    """Turn a library's failure to load into a RunError that has the remedy."""
    try:
        yield
    except Exception as error:
        library = _library_at_fault(error)
        if library is None:
            raise
        cause = " ".join(str(error).split())[:200].rstrip(".")
        needers = "Only movies need it. " if library == "av" else ""
        raise RunError(f"The library {library} did not load ({cause}). {needers}{_remedy(library, cause)}") from None
