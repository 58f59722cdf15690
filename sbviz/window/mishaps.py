"""Catching failures and bugs, so that they cost a message and not the lecture."""

import os
import platform
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sbviz import __version__
from sbviz.errors import InputError, RunError, reason
from sbviz.system import libraries, outputs

STRICT = "SBVIZ_STRICT"  # with this variable set, as in the tests, a bug is raised instead


class Mishaps:
    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._known: set[tuple[type, str, int | None]] = set()
        self._file: Path | None = None

    @contextmanager
    def survived(self, what: str) -> Iterator[None]:
        """Report any failure in the block, on any thread. `what` completes "Something went wrong in"."""
        try:
            with libraries.explained():
                yield
        except (InputError, RunError, OSError) as error:
            self._report(reason(error))
        except Exception as error:
            if os.environ.get(STRICT):
                raise
            self.note(what, error)

    def note(self, what: str, error: Exception) -> None:
        """Log a bug and tell of it, but only once: a panel may meet it in every frame."""
        place = traceback.extract_tb(error.__traceback__)[-1]
        bug = type(error), place.filename, place.lineno
        if bug in self._known:
            return
        self._known.add(bug)
        versions = f"sbviz {__version__} and Python {platform.python_version()} on {platform.platform()}"
        details = f"In {what}, with {versions}:\n"
        details += "".join(traceback.format_exception(error))
        try:
            self._file = self._file or outputs.dated_name(outputs.keeping_folder(), ".log")
            with self._file.open("a", encoding="utf-8", errors="replace") as file:
                print(details, file=file)
            where = f"Please report it with {self._file}"
        except OSError:
            where = f"It was {error!r}, at line {place.lineno} of {Path(place.filename).name}."
        self._report(f"Something went wrong in {what}. {where}")
