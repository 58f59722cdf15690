"""The sheet of a workbook that holds the prices, as text."""

import json
import re
import subprocess
import sys
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from sbviz.errors import InputError, reason, suggest
from sbviz.market.prices import numbers, workbook_process
from sbviz.market.prices.options import flag
from sbviz.market.prices.text import split_rows
from sbviz.market.prices.workbook_process import SHEET_SEPARATOR

_BASE_MEMORY = 350 * 10**6
_MEMORY_PER_BYTE = 40  # of the file, so that a workbook that is truly large has room
_LARGEST_STREAMED = 100 * 10**6  # bytes, unpacked. More would take minutes.
# Calamine gives a date before 1900 as a time of day: a cell of midnight, or a time in a row that has no date.
_LOST_DATE = re.compile(rf"(?m)(^|{SHEET_SEPARATOR})00:00:00|^(?!.*\d-\d\d-\d).*\d\d:\d\d:\d\d")


def sheet_text(data: bytes, suffix: str, unpacked_size: int, wanted: str | None) -> str:
    sheets = _read_sheets(data, suffix, unpacked_size, wanted)
    if wanted is not None:
        if wanted not in sheets:
            raise InputError(f"it has no sheet '{wanted}'. {suggest(wanted, sheets)}")
        return sheets[wanted]
    names = [name for name, text in sheets.items() if _holds_numbers(text)]
    if len(names) > 1:
        remedy = flag("sheet", names[0])
        raise InputError(f"several sheets hold numbers: {', '.join(names)}. Choose one, as in {remedy}")
    if names:
        return sheets[names[0]]
    return next(filter(str.strip, sheets.values()), "")


def _holds_numbers(text: str) -> bool:
    top = islice(split_rows(text, SHEET_SEPARATOR), 50)
    return sum(any(map(numbers.is_number, cells)) for _, cells in top) >= 3  # fewer are a title or a note


def _read_sheets(data: bytes, suffix: str, unpacked_size: int, wanted: str | None) -> dict[str, str]:
    memory = _BASE_MEMORY + _MEMORY_PER_BYTE * len(data)
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            # Calamine gives the true cause of a failure only for a file with the right suffix.
            path = Path(folder, f"workbook{suffix}")
            path.write_bytes(data)
            process = _run("calamine", path, wanted, memory)
            sheets: dict[str, str] = {} if process.returncode else json.loads(process.stdout)
            is_incomplete = process.returncode or any(map(_LOST_DATE.search, sheets.values()))
            if is_incomplete and suffix == ".xlsx" and unpacked_size <= _LARGEST_STREAMED:
                second = _run("openpyxl", path, wanted, memory)
                if second.returncode == 0:
                    return dict(json.loads(second.stdout))
    except OSError as error:
        raise InputError(f"this computer could not open a copy of it ({reason(error)}). Save it as CSV.") from None
    if process.returncode == 0:
        return sheets
    complaint = process.stderr.decode(errors="replace").strip()
    last_line = complaint.rpartition("\n")[2]
    # Calamine has limits of its own, and aborts when Windows refuses it the memory.
    is_denied = "memory allocation of" in complaint or re.search("limit|exceed", last_line, re.IGNORECASE)
    if process.returncode == workbook_process.TOO_LARGE or is_denied:
        raise InputError(
            f"its cells would fill more than {memory // 10**6:,} MB of memory, which is the limit. A stray cell "
            "far from the table may be the cause. Copy the dates and the prices to a new workbook."
        )
    if "PasswordError" in last_line:
        raise InputError("it is locked with a password. Save it without one.")
    kind, _, cause = last_line.partition(": ")
    cause = (cause or kind)[:200]
    if kind in ("ImportError", "ModuleNotFoundError") and suffix != ".xlsx":  # an .xlsx has failed in openpyxl too
        raise InputError(f"the library python-calamine did not load ({cause}). Save it as .xlsx or CSV.")
    raise InputError(f"it is not a readable workbook ({cause}). Save it as CSV.")


def _run(library: str, path: Path, sheet: str | None, memory: int) -> subprocess.CompletedProcess[bytes]:
    # -P keeps this folder's numbers.py from hiding Python's own. pythonw has no streams but those that it is given.
    command = [sys.executable, "-P", workbook_process.__file__, json.dumps([library, str(path), sheet, memory])]
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
