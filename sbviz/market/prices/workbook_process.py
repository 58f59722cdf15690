"""A program that prints the text of each sheet of a workbook as JSON.

Calamine is quick, but lays a sheet out as a full grid: one far cell can ask for gigabytes, and nothing can interrupt
it. In a process of its own it can be stopped, and openpyxl can then stream the rows. This file imports nothing of
sbviz, so that it starts quickly.
"""

import json
import os
import re
import sys
import time
from collections.abc import Iterator, Sequence
from threading import Thread

import psutil

TOO_LARGE = 70  # an exit code
SHEET_SEPARATOR = "\x1f"  # between the cells of a row, where quotes mean nothing

Sheet = Iterator[Sequence[object]]  # it is read only when its rows are asked for


def _watch_memory(limit: int) -> None:
    """The process watches itself, since on Windows its parent may see only a virtual environment's launcher."""
    process = psutil.Process()
    while process.memory_info().rss < limit:
        time.sleep(0.005)
    os._exit(TOO_LARGE)


def _calamine_sheets(path: str) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    def rows(name: str) -> Sheet:
        sheet = book.get_sheet_by_name(name)
        if sheet.start is not None:
            margin = [""] * sheet.start[1]  # the empty columns on the left count for --column
            yield from ([*margin, *row] for row in sheet.iter_rows())

    book = CalamineWorkbook.from_path(path)
    return {sheet.name: rows(sheet.name) for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet}


def _openpyxl_sheets(path: str) -> dict[str, Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    if not book.worksheets:  # as in Strict Open XML
        sys.exit("no sheets")
    return {sheet.title: sheet.iter_rows(values_only=True, max_row=2**20, max_col=200) for sheet in book.worksheets}


def _cell_text(value: object) -> str:
    if not isinstance(value, float):
        return " ".join(str(value).split())
    text = repr(value).removesuffix(".0")
    if re.fullmatch(r"-?[0-9]+\.[0-9]{3}", text):
        return text + "0"  # a fourth decimal, so that it cannot pass for thousands
    return text


def _row_text(row: Sequence[object]) -> str:
    if row[0] in ("", None) and row.count(row[0]) == len(row):  # quickly, since a far cell brings a million of these
        return ""
    cells = ["" if value is None or value == "" else _cell_text(value) for value in row]
    return SHEET_SEPARATOR.join(cells).rstrip(SHEET_SEPARATOR)


def _main(library: str, path: str, wanted: str | None, memory: int) -> None:
    Thread(target=_watch_memory, args=[memory], daemon=True).start()
    sheets = _calamine_sheets(path) if library == "calamine" else _openpyxl_sheets(path)
    texts = {name: "\n".join(map(_row_text, rows)) if wanted in (None, name) else "" for name, rows in sheets.items()}
    json.dump(texts, sys.stdout)


if __name__ == "__main__":
    _main(*json.loads(sys.argv[1]))
