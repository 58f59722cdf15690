"""From a price file to a series, with a word on everything that was assumed or left out."""

import math
import os
from dataclasses import replace
from datetime import date
from itertools import islice
from pathlib import Path

import numpy as np

from sbviz.errors import InputError
from sbviz.market.prices.closes import read_closes
from sbviz.market.prices.columns import take_sample
from sbviz.market.prices.days import unswap
from sbviz.market.prices.layout import Layout, find_layout, names_shares
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.rows import Rows, collect
from sbviz.market.prices.table import MAX_MEGABYTES, Table, open_table
from sbviz.market.prices.text import SAMPLE_ROWS
from sbviz.market.prices.words import form
from sbviz.market.series import Series
from sbviz.numeric.arrays import Dates, Floats, Ints
from sbviz.system import inputs

_SPLIT = 1.8  # a change by this factor in one row may be a stock split

Period = tuple[date | None, date | None]


def read_prices(
    path: str | os.PathLike[str], options: PriceFormat | None = None, *, period: Period = (None, None)
) -> Series:
    """Read a text file, workbook or zip of prices, or a period of it. The series' `notes` say how it was read."""
    path = Path(path)
    data = inputs.read_bytes(path, "price file", MAX_MEGABYTES)
    try:
        return parse_prices(data, path.name, options or PriceFormat(), period)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_prices(data: bytes, name: str, options: PriceFormat, period: Period = (None, None)) -> Series:
    notes: list[str] = []
    table = open_table(data, options)
    sample = take_sample(list(islice(table.rows(), SAMPLE_ROWS)), options)
    layout = find_layout(sample, options, notes)
    rows, skipped = collect(table, sample, layout, options, notes)

    if options.symbol and layout.symbol:
        rows = rows.of_symbol(options.symbol)
        name = f"{options.symbol} in {name}"
    rows = replace(rows, moments=unswap(rows.moments, notes))
    if any(period):
        if not layout.date_parts:
            raise InputError("it has no dates, so --from and --to cannot apply. Leave them out.")
        rows = rows.between(*period)
    seen = len(rows) + skipped
    used = f"from lines {rows.lines[0]:,} to {rows.lines[-1]:,}"

    rows = read_closes(table, rows, layout.price.name, options.decimal, notes)
    if not layout.date_parts:
        rows = _without_title_and_total(rows, table, notes)
    rows = _oldest_first(rows, layout, notes)
    days = rows.days if layout.date_parts else None
    if days is not None:
        notes += _spacing_warnings(days)
    notes += _price_warnings(rows.closes, rows.lines)
    summary = f"Used column '{layout.price.name}': {len(rows):,} rows read {used}, {seen - len(rows):,} skipped."
    return Series(name, rows.closes, days, (summary, *notes))


def _without_title_and_total(rows: Rows, table: Table, notes: list[str]) -> Rows:
    """The rows, less a first or last one that is unlike its neighbour both in its number and in its form."""
    for _ in ("top", "bottom"):
        if len(rows) >= 3 and (rows.faults[:3] == "").all():
            first_move, next_move = abs(np.diff(np.log(rows.closes[:3])))
            is_outlier = first_move > max(math.log(_SPLIT), 10 * next_move)
            if is_outlier and form(table.line(rows.lines[0])) != form(table.line(rows.lines[1])):
                notes.append(f"Warning: {rows.prices[0]} on line {rows.lines[0]:,} was taken for a title or a total.")
                rows = rows[1:]
        rows = rows[::-1]
    return rows


def _oldest_first(rows: Rows, layout: Layout, notes: list[str]) -> Rows:
    """The rows in the order of time. A bad row, or several shares without dates, is an error."""
    if layout.symbol and names_shares(layout.symbol) and len(rows.shares) > 1:
        if not layout.date_parts:
            raise InputError(rows.choice_of_shares())
        notes.append(f"Warning: {rows.choice_of_shares()}")  # with no date twice, it may be one share renamed
    if layout.date_parts:
        ordered = rows.in_time_order()
    elif layout.counts_down:
        ordered = rows[::-1]
        notes.append("It has no dates, but its day numbers or times count down, so the last row is the oldest.")
    else:
        ordered = rows
        notes.append("It has no dates, so the rows were taken as days, oldest first.")
    rows.refuse_faults()
    return ordered


def _price_warnings(closes: Floats, lines: Ints) -> list[str]:
    warnings = []
    returns = np.diff(np.log(closes))
    leaps = np.flatnonzero(abs(returns) > math.log(_SPLIT))
    if len(leaps):
        row = leaps[0] + 1
        warnings.append(
            f"Warning: the price leaps from {closes[row - 1]:g} to {closes[row]:g} at line {lines[row]}. "
            "If that is a split, choose an adjusted close with --column."
        )
    if len(returns) > 20 and (stale := np.mean(returns == 0)) > 0.2:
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
    usual_gap = np.median(gaps)
    is_under_a_week = len(gaps) < 5  # so few rows may span a weekend and little else
    if usual_gap > (4 if is_under_a_week else 1.5):
        return [f"Warning: the rows are not daily, but about {usual_gap:.0f} days apart. Each counts as a day."]
    if gaps.max() > 31:
        return [f"Warning: there is a gap of {gaps.max():,} days after {days[gaps.argmax()]}."]
    return []
