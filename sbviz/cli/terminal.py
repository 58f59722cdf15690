"""The terminal: text that any encoding can hold, notes, and progress when a person is watching."""

import codecs
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

_PLAIN = {"−": "-", "σ": "sigma", "±": "+/-", "…": "...", "×": "x", "≈": "~", "á": "a", "é": "e"}


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(mark) or ascii(mark)[1:-1] for mark in lacking), error.end


codecs.register_error("plainly", _spell_plainly)


def prepare_streams() -> None:
    """Windows redirects into a code page that has no minus sign, and pythonw has no streams at all."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="plainly")


def as_printed(text: str) -> str:
    """What standard output will make of a text, for whoever has to know its width."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "plainly").decode(encoding)


def say(message: str) -> None:
    print(message, file=sys.stderr)


def say_notes(name: str, notes: Iterable[str]) -> None:
    for note in notes:
        say(f"{name}: {note}")


@contextmanager
def progress_bar(label: str, *, wanted: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with how much is done, of how much."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
