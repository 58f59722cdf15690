"""A sweep's CSV file, which grows by a row for each run and keeps the columns that it has."""

import csv
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np

from sbviz.errors import InputError, RunError, reason
from sbviz.scene.format import PHYSICS_TABLES
from sbviz.study.sweep import MEASURES, Row, Sweep
from sbviz.system import outputs

# Users' programs may count on these places, so any further fact goes after them.
_RELEASED_COLUMNS = (
    "seed", "days", "volatility", "skewness", "excess_kurtosis", "autocorrelation", "absolute_autocorrelation",
    "gain_exponent", "loss_exponent", "avalanches", "deepest", "days_per_crash", "gain_peak", "loss_peak",
    "gain_within_10", "loss_within_10", "djia_distance", "variance_ratio", "leverage", "monthly_kurtosis",
    "error", "settings",
)  # fmt: skip
_KEY_BEGINNINGS = tuple(f"{table}." for table in PHYSICS_TABLES)
_LONGEST_LINE = 100_000  # bytes


class SweepFile:
    """An open sweep file. It uses only the handle that holds the lock, which on an SMB share bars any other."""

    def __init__(self, sweep: Sweep, path: Path, file: BinaryIO) -> None:
        self._sweep = sweep
        self._path = path
        self._file = file
        later_columns = [key for key in MEASURES if key not in _RELEASED_COLUMNS]
        self.header = [*sweep.vary, *_RELEASED_COLUMNS, *later_columns]
        self.done = np.zeros((*sweep.shape, sweep.seeds), bool)  # by cell and seed
        if not (file.readable() and self._resume()):
            self._write([self.header])

    def append(self, rows: Iterable[Row]) -> None:
        """Add rows in the file's own columns. A fact without a column is left out, and other columns stay empty."""
        signed = (row | {"settings": self._sweep.fingerprint} for row in rows)
        self._write([row.get(column, "") for column in self.header] for row in signed)

    def _resume(self) -> bool:
        """Take the file's header, note its runs, and remove a last line that was cut short. False if it is empty."""
        self._file.seek(0)
        whole_bytes = 0
        for number, line in enumerate(iter(lambda: self._file.readline(_LONGEST_LINE), b""), 1):
            is_whole = line.endswith(b"\n")
            if number > 1 and not is_whole and not self._file.read(1):
                self._file.truncate(whole_bytes)
                break
            take = self._take_header if number == 1 else self._take_row
            try:
                fits = is_whole and take(next(csv.reader([line.decode("utf-8-sig")])))
            except (ValueError, LookupError, csv.Error):
                fits = False
            if not fits:
                raise InputError(
                    f"{self._path} has rows from different settings (line {number}), and they must not be mixed. "
                    "Repeat the earlier command to resume it, or choose another file with -o."
                )
            whole_bytes += len(line)
        return whole_bytes > 0

    def _take_header(self, cells: list[str]) -> bool:
        self.header = cells
        needed = {*self._sweep.vary, "seed", "settings"}
        scene_keys = {cell for cell in cells if cell.startswith(_KEY_BEGINNINGS)}
        return needed <= set(cells) and scene_keys <= needed

    def _take_row(self, cells: list[str]) -> bool:
        if cells == self.header:  # the first release had no lock, so two sweeps could each write it
            return True
        row = dict(zip(self.header, cells, strict=True))
        offset = int(row["seed"]) - self._sweep.scene.seed
        if row["settings"] != self._sweep.fingerprint or offset < 0:
            return False
        self.done[(*self._sweep.cell_of(row), offset)] = True
        return True

    def _write(self, lines: Iterable[list[str]]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(lines)
        with _explaining_failures(self._path):
            self._file.write(text.getvalue().encode())
            self._file.flush()


@contextmanager
def open_sweep_file(sweep: Sweep, path: Path) -> Iterator[SweepFile]:
    """A new file, or an earlier one of the same sweep to go on with."""
    # Closing fails again after a failed write, so it needs the same explanation.
    with _explaining_failures(path), outputs.growing(path) as file:
        yield SweepFile(sweep, path, file)


@contextmanager
def _explaining_failures(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = f"{outputs.write_remedy(error, path)} Its rows are safe; run again to resume."
        raise RunError(f"Could not write {path}: {reason(error)}. {remedy}") from None
