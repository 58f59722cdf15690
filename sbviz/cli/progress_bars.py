"""Progress in the terminal: bars for a person, and an occasional line for a log."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock
from time import monotonic
from typing import TYPE_CHECKING

from sbviz.cli.terminal import say
from sbviz.system import progress
from sbviz.system.progress import Task

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_WORTH_SHOWING = 1.0  # seconds since it began
_WORTH_A_LINE = 20.0  # seconds that are left
_BETWEEN_LINES = 60.0  # seconds


class _Display:
    def __init__(self) -> None:
        self._lock = Lock()
        self._bars: Progress | None = None
        self._shown: dict[Task, TaskID] = {}
        self._last_lines: dict[str, float] = {}

    def __call__(self, task: Task) -> None:
        if monotonic() - task.began <= _WORTH_SHOWING:
            return
        with self._lock:
            if sys.stderr.isatty():
                self._draw(task)
            else:
                self._write(task)

    def _write(self, task: Task) -> None:
        is_due = monotonic() - self._last_lines.get(task.label, -_BETWEEN_LINES) >= _BETWEEN_LINES
        if is_due and not task.is_over and (task.seconds_left or 0) > _WORTH_A_LINE:
            self._last_lines[task.label] = monotonic()
            say(str(task))

    def _draw(self, task: Task) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress

        if task.is_over:
            if self._bars and task in self._shown:
                self._bars.remove_task(self._shown.pop(task))
            if not self._shown:
                self.close()
            return
        if not self._bars:
            self._bars = Progress(
                BarColumn(),
                "{task.description}",
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._bars.start()
        if task not in self._shown:
            self._shown[task] = self._bars.add_task("", total=1)
        self._bars.update(self._shown[task], completed=task.share, description=str(task))

    def close(self) -> None:
        if self._bars:
            self._bars.stop()
        self._bars = None
        self._shown = {}


@contextmanager
def showing_progress() -> Iterator[None]:
    display = _Display()
    progress.listeners.append(display)
    try:
        yield
    finally:
        progress.listeners.remove(display)
        display.close()
