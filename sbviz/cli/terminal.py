"""What goes to standard error: notes, and progress when a person is watching."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager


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
