"""From a price file to a series, with a word on everything that was assumed or left out."""

import math
import os
import re
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from sbviz import files
from sbviz.arrays import Dates, Floats, Ints
from sbviz.errors import InputError
from sbviz.market.prices import dates, numbers
from sbviz.market.prices.columns import Columns, cell, find_columns
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.table import MAX_MEGABYTES, SAMPLE_ROWS, Table, open_table
from sbviz.market.series import Series

_DIGIT = re.compile(r"\d")
_LEAP = 1.8  # a change by this factor in one row may be a stock split
_STALE_SHARE = 0.2
_LONG_GAP_DAYS = 31


@dataclass
class _Rows:
    """The usable rows, and how many others there were."""

    lines: list[int] = field(default_factory=list)
    prices: list[str] = field(default_factory=list)
    stamps: list[dates.Stamp] = field(default_factory=list)
    skipped: int = 0


def read_prices(path: str | os.PathLike[str], options: PriceFormat | None = None) -> Series:
    """Read a CSV, text or .xlsx file of prices. The series' `notes` say how it was read."""
    path = Path(path)
    data = files.read_bytes(path, "price file", MAX_MEGABYTES)
    try:
        return parse_prices(data, path.name, options or PriceFormat())
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_prices(data: bytes, name: str, options: PriceFormat) -> Series:
    table = open_table(data, options)
    columns = find_columns(list(islice(table.rows(), SAMPLE_ROWS)), options)
    rows = _collect(table, columns, options)
    notes: list[str] = []
    closes, days = _prices(rows, options.decimal or _decimal_mark(table, rows, notes)), None
    lines = np.array(rows.lines)
    if columns.date:
        moments = dates.resolve(rows.stamps, rows.lines, options, notes)
        order = _in_time_order(moments, closes, rows.lines)
        closes, lines, days = closes[order], lines[order], moments[order].astype("datetime64[D]")
        notes += _spacing_warnings(days)
    elif columns.counts_down:
        closes, lines = closes[::-1], lines[::-1]
        notes.append("It has no dates, but its day numbers count down, so the last row was taken as the oldest.")
    else:
        notes.append("It has no dates, so the rows were taken as days, oldest first.")
    notes += _price_warnings(closes, lines)
    skipped = rows.skipped + len(rows.lines) - len(closes)
    summary = f"Used column '{columns.price_name}': {len(closes):,} rows read, {skipped:,} skipped."
    return Series(name, closes, days, (summary, *notes))


def _collect(table: Table, columns: Columns, options: PriceFormat) -> _Rows:
    rows, undated = _Rows(), None
    for line, cells in table.rows():
        if line < columns.first_line:
            continue
        text, when = cell(cells, columns.price), columns.date_text(cells)
        price = numbers.bare(text)
        stamp = dates.parse(when, options, numeric=columns.date_is_named) if when else None
        if columns.date and not stamp:
            # A footer may hold a total. The same among the days, or under a near-date, is a day gone wrong.
            if price is not None:
                undated = undated or _no_date(line, when)
                if len(_DIGIT.findall(when)) > 3 and not re.search(r"[^\W\d]{5}", when):
                    raise undated
            rows.skipped += 1
        elif price is None:
            if _DIGIT.search(text) and (stamp or not re.search(r"[^\W\d]{4}", text)):
                raise InputError(f"line {line} has '{text[:40]}' where a price should be. Correct or remove it.")
            rows.skipped += 1
        elif undated:
            raise undated
        elif len(cells) > columns.width and any(map(numbers.is_number, cells[columns.width :])):
            raise InputError(
                f"line {line} has {len(cells)} cells, but the table has {columns.width} columns. If its "
                "numbers contain the separator, put them in quotes."
            )
        else:
            rows.lines.append(line)
            rows.prices.append(price)
            rows.stamps += [stamp] if stamp else []
    if not rows.lines:
        raise undated or InputError(f"column '{columns.price_name}' holds no prices. Choose another with --column.")
    return rows


def _no_date(line: int, text: str) -> InputError:
    return InputError(
        f"line {line} has a price, but '{text[:40]}' is not a date. Correct it, or describe the dates "
        "with --date-format, as in --date-format %d.%m.%Y."
    )


def _decimal_mark(table: Table, rows: _Rows, notes: list[str]) -> str:
    marks = numbers.possible_marks(rows.prices)
    doubtful = next((row for row, price in enumerate(rows.prices) if "." in price or "," in price), None)
    if len(marks) == 1 or doubtful is None:
        return marks[0]
    others = (number for _, cells in table.rows() for text in cells if (number := numbers.bare(text)))
    if len(marks := numbers.possible_marks(others)) == 1:
        return marks[0]
    example = rows.prices[doubtful]
    if table.separator != ";" and all("." in price for price in rows.prices):
        notes.append(f"The point in {example} was read as a decimal point; --decimal , changes that.")
        return "."
    raise InputError(
        f"the numbers are ambiguous: '{example}' on line {rows.lines[doubtful]} could have decimals or "
        "thousands. Give --decimal . or --decimal ,"
    )


def _prices(rows: _Rows, decimal: str) -> Floats:
    closes = np.empty(len(rows.lines))
    for row, (line, price) in enumerate(zip(rows.lines, rows.prices, strict=True)):
        if not numbers.fits(price, decimal):
            raise InputError(
                f"'{price}' on line {line} does not fit the decimal mark '{decimal}'. Correct it, or give --decimal."
            )
        closes[row] = value = numbers.value(price, decimal)
        if not 0 < value < math.inf:
            raise InputError(
                f"line {line} has the price {price}, but log-returns need prices above zero. Remove that "
                "line, or choose another column with --column."
            )
    return closes


def _in_time_order(moments: Dates, closes: Floats, lines: list[int]) -> list[int]:
    """The rows from oldest to newest, without exact repeats."""
    order = np.argsort(moments, kind="stable")
    repeats = np.diff(moments[order]).astype(int) == 0
    if len(conflicts := np.flatnonzero(repeats & (np.diff(closes[order]) != 0))):
        one, other = order[conflicts[0]], order[conflicts[0] + 1]
        raise InputError(
            f"line {lines[other]} repeats the date {moments[one].astype('datetime64[D]')} of line {lines[one]} "
            f"with another price ({closes[other]:g}, not {closes[one]:g}). Remove one of them."
        )
    kept: list[int] = order[np.concatenate([[True], ~repeats])].tolist()
    return kept


def _price_warnings(closes: Floats, lines: Ints) -> list[str]:
    returns, warnings = np.diff(np.log(closes)), []
    if len(leaps := np.flatnonzero(abs(returns) > math.log(_LEAP))):
        warnings.append(
            f"Warning: the price leaps from {closes[leaps[0]]:g} to {closes[leaps[0] + 1]:g} at line "
            f"{lines[leaps[0] + 1]}. If that is a split, choose an adjusted close with --column."
        )
    if len(returns) > 20 and (stale := np.mean(returns == 0)) > _STALE_SHARE:
        warnings.append(f"Warning: {stale:.0%} of the rows repeat the price before. Are weekends filled in?")
    return warnings


def _spacing_warnings(days: Dates) -> list[str]:
    gaps = np.diff(days).astype(int)
    if not len(gaps):
        return []
    if days[0] > np.datetime64("today"):
        return [f"Warning: all its dates lie in the future, from {days[0]}. Is it in another calendar?"]
    if (gaps == 0).any():
        return ["Warning: the rows are not daily, since some days have several. Each row counts as a day."]
    if np.median(gaps) > (1.5 if len(gaps) > 4 else 4):  # a few daily rows may span a weekend
        return [f"Warning: the rows are not daily, but about {np.median(gaps):.0f} days apart. Each counts as a day."]
    if gaps.max() > _LONG_GAP_DAYS:
        return [f"Warning: there is a gap of {gaps.max():,} days after {days[gaps.argmax()]}."]
    return []
