"""The role of each column: the dates, the times of day, the names of shares and the price."""

import re
from collections import Counter
from dataclasses import dataclass
from statistics import median_low

import numpy as np

from sbviz.errors import InputError
from sbviz.market.prices import dates, words
from sbviz.market.prices.choice import Rank, called, choose_price, could_be_price, rank
from sbviz.market.prices.columns import ENOUGH_ROWS, MOST, NEARLY_ALL, Column, Sample, cell, is_sparse
from sbviz.market.prices.options import PriceFormat


@dataclass(frozen=True)
class Layout:
    price: Column
    date_parts: list[Column]  # none, one, or a year, a month and a day
    counting: dates.Counting | None
    clock: Column | None
    symbol: Column | None  # what may tell the shares of a long table apart
    counts_down: bool  # whether day numbers or times fall, which orders rows without dates

    def date_text(self, cells: list[str]) -> str:
        return "-".join([cell(cells, part.index) for part in self.date_parts])

    def stamp(self, cells: list[str], options: PriceFormat) -> dates.Stamp | None:
        if not self.date_parts:
            return None
        day = self.date_text(cells)
        stamp = dates.parse(day, options, self.counting)
        time = cell(cells, self.clock.index) if self.clock else ""
        if not time:
            return stamp
        if not stamp:
            return dates.parse(f"{day} {time}", options)  # --date-format may describe both
        return stamp._replace(seconds=dates.seconds_of(time) or 0)


def find_layout(sample: Sample, options: PriceFormat, notes: list[str]) -> Layout:
    columns = sample.columns
    date_parts = [] if sample.dated else _year_month_day(columns)
    dated = sample.dated or date_parts or _headed_dates(columns) or _unheaded_dates(columns)
    others = [column for column in columns if column not in dated]
    clocks = [column for column in others if _is_clock(column, others)]
    others = [column for column in others if column not in clocks]
    texts = [column for column in others if not column.is_numeric and column.cells[0]]
    symbol = next(iter([*filter(names_shares, others), *texts]), None)
    candidates = [column for column in others if column.is_numeric and column is not symbol]
    if len(dated) < 2:
        candidates = [column for column in candidates if not _is_note(column, columns)] or candidates
    is_a_heading = any(options.symbol in column.headings for column in candidates)
    if options.symbol and (symbol is None or is_a_heading):  # a column for each share
        symbol = None
        candidates = [column for column in called(options.symbol, columns, "--symbol") if column in candidates]
    price = choose_price(columns, candidates, options.column)

    counting = None
    if dated and not date_parts:
        date = _own_dates(price, dated, columns)
        date_parts = [date]
        clocks = [clock for clock in clocks if _own_dates(clock, dated, columns) is date]
        counting = None if sample.dated else dates.counting_of(date.filled)
        if len(dated) > 1:
            notes.append(f"Several columns hold dates. Those of column {date.index + 1} were used.")
    clock = next(iter(clocks), None)
    if clock and not date_parts and set(clock.filled) == {"00:00:00"}:
        raise InputError("its dates show only as 00:00:00, as a workbook's do before 1900. Write them as 1897-01-31.")
    return Layout(price, date_parts, counting, clock, symbol, _counts_down(columns, price, clock))


def names_shares(column: Column) -> bool:
    """Whether it tells shares apart. Numbers under "Ticker" do, but under "Stock" they are prices."""
    is_named = bool(column.words) and column.words <= words.SYMBOL
    return is_named and (not column.is_numeric or rank(column) == Rank.NO_PRICE)


def _is_note(column: Column, columns: list[Column]) -> bool:
    """Whether it holds numbers beside the table: a mere few, or some without a heading or with labels on the left."""
    left = columns[column.index - 1]
    has_labels = bool(left.filled) and is_sparse(left.cells) and not left.is_numeric
    are_few = len(column.filled) < min(ENOUGH_ROWS, len(column.cells) / 5)
    return are_few or (is_sparse(column.cells) and (has_labels or not column.headings))


def _own_dates(column: Column, dated: list[Column], columns: list[Column]) -> Column:
    """The dates of the column's own table, which ends at an empty column or where the next table's dates begin."""
    expected = words.DATE | words.DAY | dated[0].words | column.words
    numeric = [other.index for other in columns if other.is_numeric and other not in dated]
    inner = columns[numeric[0] : numeric[-1]] if numeric else []
    gaps = [other.index for other in inner if not other.filled and not other.headings]

    def remoteness(date: Column) -> tuple[bool, bool, bool, int]:
        left, right = sorted([date.index, column.index])
        is_across_a_gap = any(left < index < right for index in gaps)
        is_on_the_right = date.index > column.index
        is_another_kind = any(map(str.isalpha, date.words - expected))  # such as a settlement date
        return is_across_a_gap, is_on_the_right, is_another_kind, sum(left < index < right for index in numeric)

    return min(dated, key=remoteness)


def _year_month_day(columns: list[Column]) -> list[Column]:
    parts = [[column for column in columns if column.is_headed(part)] for part in (words.YEAR, words.MONTH, words.DAY)]
    return [headed[0] for headed in parts] if all(parts) else []


def _headed_dates(columns: list[Column]) -> list[Column]:
    """The columns that are called dates, unless their cells are plainly something else."""
    headed = [column for column in columns if column.is_headed(words.DATE) and not _is_named_series(column)]
    first = next((column for column in headed if not is_sparse(column.cells)), None)
    if first is None or (not first.is_numeric and _is_clock(first, columns)):
        return []
    if first.count_direction and len(first.cells[0]) < 5:  # a spreadsheet's day number has five digits
        return []
    return [column for column in headed if column.headings[-1] == first.headings[-1]]


def _unheaded_dates(columns: list[Column]) -> list[Column]:
    """The first column that looks like dates, if any. To ignore it could run the rows backwards in time."""
    numeric = [column for column in columns if column.is_numeric]
    for column in columns:
        if column.is_numeric:
            is_spare = any(could_be_price(other) for other in numeric if other is not column)
            counts_time = _steps_by_days(column) or (column is numeric[0] and _always_falls(column))
            is_dates = is_spare and counts_time and rank(column) == Rank.UNKNOWN and not column.words & words.RETURNS
        else:
            is_dates = _is_date_like_text(column) and not _is_clock(column, columns)
        if is_dates:
            return [column]
    return []


def _is_date_like_text(column: Column) -> bool:
    """Whether its cells look like dates and are out of order. Rising labels leave the rows in the right order."""
    texts = column.cells
    date_like = [
        text for text in texts if re.search(r"\d{4}|\d\D+\d", text) and not text.endswith(("%", "K", "M", "B"))
    ]
    is_varied = len(set(texts)) > max(1, len(texts) / 50)  # many shares may have the same date
    most_alike = max(Counter(map(words.form, date_like)).values(), default=0)
    return most_alike > NEARLY_ALL * len(texts) and is_varied and column.trend < MOST


def _steps_by_days(column: Column) -> bool:
    """Whether its numbers are Unix times a day apart, or a spreadsheet's numbers of trading days."""
    counting = dates.counting_of(column.filled)
    counts = np.sort(column.values[np.isfinite(column.values)])
    if counting not in dates.UNITS_A_DAY or len(counts) < 3:
        return False
    if counting == "days" and 1 in counts % 7:  # a Sunday
        return False
    steps = np.diff(counts)
    return bool(steps.all() and median_low(steps) == dates.UNITS_A_DAY[counting])


def _always_falls(column: Column) -> bool:
    is_large = len(column.cells) >= ENOUGH_ROWS and (column.values >= 1000).all()  # as years are
    return bool(is_large and (np.diff(column.values) < 0).all() and not column.count_direction)


def _is_named_series(column: Column) -> bool:
    """Whether its heading is a name such as Time Warner, and its numbers do not run as time does."""
    runs_forwards = column.trend > MOST and dates.counting_of(column.filled) is not None
    is_name = words.plain(column.name).startswith("time ")
    return column.is_numeric and is_name and not runs_forwards and column.trend > -MOST


def _is_clock(column: Column, columns: list[Column]) -> bool:
    is_spare = any(other.is_numeric for other in columns if other is not column)
    if column.is_numeric and not (column.words & words.CLOCK and is_spare):
        return False
    return bool(column.filled) and all(dates.seconds_of(text) is not None for text in column.filled)


def _counts_down(columns: list[Column], price: Column, clock: Column | None) -> bool:
    numeric = [column for column in columns if column.is_numeric]
    for column in numeric:
        if column is not price and column.count_direction and (column is numeric[0] or column.words == {"day"}):
            return column.count_direction < 0
    return clock is not None and len(set(clock.filled)) >= ENOUGH_ROWS and clock.trend < -MOST
