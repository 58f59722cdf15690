"""Cutting text into rows and cells, and finding what separates the cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from sbviz.errors import InputError
from sbviz.market.prices import dates, numbers
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.words import form
from sbviz.market.prices.workbook_process import SHEET_SEPARATOR

Row = tuple[int, list[str]]  # a line's number, and its cells

SAMPLE_ROWS = 400  # how many rows are used to find the layout

_SEPARATORS = ("\t", ";", "|", ",", " ", ":")
_WHOLE_LINE = "\0"  # a separator that no text file contains
_LEADING_INTEGER = re.compile(r"(-?[0-9]+)[, ]")
_TWO_HEADINGS = re.compile(r'"*(?:[^\W\d][^,]*)?,[^, ][^,]*')


def split_rows(text: str, separator: str) -> Iterator[Row]:
    """The rows that are not empty, each with the number of its first line."""
    end = 0
    for number, match in enumerate(re.finditer(r".*\n?", text), 1):
        line = match[0]
        if line == "\n" or match.start() < end:
            continue
        if line.count('"') % 2 and separator != SHEET_SEPARATOR:
            line = _continued_row(text, match.start(), separator) or line
            end = match.start() + len(line)
        try:
            cells = [cell.strip() for cell in _split_line(line.rstrip(f"{separator}\n"), separator)]
        except csv.Error as error:
            raise InputError(f"line {number} is not a row of a table: {error}.") from None
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _continued_row(text: str, start: int, separator: str) -> str | None:
    """The row that starts here, with spaces for the line breaks in its quotes. None if a stray quote joins days."""
    cell = rf'(?: *"(?:[^"]|"")*+" *(?![^{separator}\n])|[^{separator}\n]*)'
    row = re.compile(rf"{cell}(?:[{separator}]{cell})*").match(text, start)
    first, *others = row[0].split("\n") if row else [""]
    opening = form(first.partition(separator)[0])
    alike = [line for line in others if line.count(separator) == first.count(separator)]
    joins_days = "0" in opening and any(form(line).startswith(opening + separator) for line in alike)
    return None if joins_days else " ".join([first, *others])


def _split_line(line: str, separator: str) -> list[str]:
    if separator == SHEET_SEPARATOR:
        return line.split(separator)
    if '"' in line or separator == " ":
        cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True), [])
        return [cell.removeprefix('="').removesuffix('"') for cell in cells]  # Excel's way to keep text
    if line.startswith("'"):
        line = line.replace("'", "")
    return line.split(separator)


def find_separator(text: str, options: PriceFormat) -> str:
    """The separator that splits a date from a number in the most rows. Without dates, the first that splits any."""
    head = text[:200_000]
    lines = [cells[0] for cells in _sample(head, _WHOLE_LINE)]
    samples = {separator: _sample(head, separator) for separator in _SEPARATORS if separator in head}
    dated = {separator: sum(_is_dated(cells, options) for cells in rows) for separator, rows in samples.items()}
    enough = len(lines) / 5

    # A space also stands within dates and numbers, so it separates only where nothing else does.
    dated_by_space = dated.pop(" ", 0)
    if max(dated.values(), default=0) > max(enough, dated_by_space / 2):
        return max(dated, key=dated.__getitem__)
    if dated_by_space > enough:
        return " "
    if _is_bare_column(lines):
        return _WHOLE_LINE
    for separator, rows in samples.items():
        if sum(any(map(numbers.is_number, cells)) for cells in rows) >= len(rows) / 2:
            return separator
    return _WHOLE_LINE


def _sample(text: str, separator: str) -> list[list[str]]:
    return [cells[:50] for _, cells in islice(split_rows(text, separator), SAMPLE_ROWS)]


def _is_dated(cells: list[str], options: PriceFormat) -> bool:
    has_price = len(cells) > 1 and any(map(numbers.is_number, cells))
    return has_price and any(dates.parse(cell, options) for cell in cells)


def _is_bare_column(lines: list[str]) -> bool:
    """Whether each line is one number. "1,100.5" is not, if a heading or a count shows it to be a day and a price."""
    values = [line for line in lines if numbers.is_number(line)]
    if len(values) <= len(lines) / 2:
        return False
    starts = [int(match[1]) for match in map(_LEADING_INTEGER.match, values) if match]
    if len(starts) < len(values):
        return True
    counts_up = len(starts) > 2 and all(after == before + 1 for before, after in pairwise(starts))
    titles = [line for line in lines[: lines.index(values[0])] if not line[0].isdigit()]
    has_two_headings = bool(titles and _TWO_HEADINGS.fullmatch(titles[-1]))
    return not (counts_up or has_two_headings)
