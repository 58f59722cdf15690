"""The terminal: text that any encoding can hold, and notes."""

import codecs
import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress

_PLAIN = {"−": "-", "σ": "sigma", "±": "+/-", "…": "...", "×": "x", "≈": "~", "á": "a", "é": "e"}


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(mark) or ascii(mark)[1:-1] for mark in lacking), error.end


codecs.register_error("plainly", _spell_plainly)


def prepare_streams() -> None:
    """Make any text printable: Windows redirects into a code page without a minus sign, and pythonw has no streams."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainly")


def as_printed(text: str) -> str:
    """The text as standard output will encode it, which can change its width."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "plainly").decode(encoding)


def say(message: str) -> None:
    with suppress(OSError, ValueError):  # nobody is listening any more
        print(message, file=sys.stderr)


def say_notes(name: str, notes: Iterable[str]) -> None:
    for note in notes:
        say(f"{name}: {note}")


def drop_unwritable() -> None:
    """Discard output that a closed terminal or pipe refuses, or Python would try again at exit and complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
