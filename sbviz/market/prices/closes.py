"""A column of prices as numbers. The decimal mark is decided from the whole file."""

import math
from dataclasses import replace

import numpy as np

from sbviz.errors import InputError
from sbviz.market.prices import numbers
from sbviz.market.prices.options import flag
from sbviz.market.prices.rows import Rows
from sbviz.market.prices.table import Table
from sbviz.numeric.arrays import Floats


def read_closes(table: Table, rows: Rows, column: str, decimal: str | None, notes: list[str]) -> Rows:
    """The rows with their closes, less those at zero. A row without a usable price gets a fault."""
    prices = rows.prices.tolist()
    marks = [decimal] if decimal else numbers.likeliest_marks(prices)
    readings = {mark: np.array([numbers.value(price, mark) for price in prices]) for mark in marks}
    decimal = decimal or _decimal_mark(readings, table, rows, notes)
    closes = readings[decimal]
    below_zero = np.mean(closes < 0)
    if np.count_nonzero(closes < 0) > 2 and min(below_zero, np.mean(closes > 0)) > 0.2:
        raise InputError(
            f"column '{column}' looks like returns, not prices: {below_zero:.0%} of it is below zero. "
            "Choose a column of prices with --column, or turn the returns into an index first."
        )
    is_usable = np.isfinite(closes) & (closes >= 0)
    for row in np.flatnonzero(~is_usable & (rows.faults == "")):
        if math.isnan(closes[row]):
            rows.faults[row] = f"has '{prices[row]}', which does not fit the decimal mark '{decimal}'. Correct it."
        else:
            rows.faults[row] = f"has the price {prices[row]}, which has no logarithm. Correct or remove it."
    is_zero = (closes == 0) & (rows.faults == "")
    zeros = rows.lines[is_zero]
    if is_zero.all():
        raise InputError(f"column '{column}' holds only zeros from line {zeros[0]} on. Choose another with --column.")
    if len(zeros):
        notes.append(f"Warning: a price of 0 was taken for no trade, on {len(zeros):,} lines from line {zeros[0]:,}.")
    return replace(rows, closes=closes)[~is_zero]


def _decimal_mark(readings: dict[str, Floats], table: Table, rows: Rows, notes: list[str]) -> str:
    prices = rows.prices.tolist()
    marked = next((row for row, price in enumerate(prices) if numbers.has_mark(price)), None)
    if marked is None:
        return next(iter(readings))
    leaps = {mark: _thousandfold_leaps(closes, prices, mark) for mark, closes in readings.items()}
    marks = [mark for mark in readings if not leaps[mark]]
    if not marks:
        mark = next(iter(readings))
        row = leaps[mark][0]
        raise InputError(
            f"the price leaps a thousandfold, from {prices[row]} on line {rows.lines[row]} to {prices[row + 1]}. If "
            f"'{mark}' marks thousands, a spreadsheet has cut their last zeros: use the file as it was downloaded. "
            f"If the leap is real, give {flag('decimal', mark)}"
        )
    if len(marks) > 1:
        marks = numbers.likeliest_marks(text for _, cells in table.rows() for text in cells)
    if len(marks) == 1:
        return marks[0]
    if table.separator != ";" and all("." in price for price in prices if price):
        notes.append(f"The point in {prices[marked]} was read as a decimal point; {flag('decimal', ',')} changes that.")
        return "."
    raise InputError(
        f"the numbers are ambiguous: '{prices[marked]}' on line {rows.lines[marked]} could have decimals or "
        f"thousands. Give {flag('decimal', '.')} or {flag('decimal', ',')}"
    )


def _thousandfold_leaps(closes: Floats, prices: list[str], decimal: str) -> list[int]:
    """The rows after which this reading makes the price leap, just where the mark comes or goes."""
    if (closes < 0).any():  # returns leap in any reading
        return []
    with np.errstate(all="ignore"):
        factors = np.exp(abs(np.diff(np.log(closes))))
    leaps = np.flatnonzero((factors > 300) & (factors < 3300)).tolist()
    return [row for row in leaps if (decimal in prices[row]) != (decimal in prices[row + 1])]
