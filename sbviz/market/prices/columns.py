"""Finding the header, the dates and the other columns among a table's first rows."""

import re
import string
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from sbviz.errors import InputError
from sbviz.market.prices import dates, numbers, words
from sbviz.market.prices.headings import (
    NEVER,
    TELLING_ROWS,
    UNKNOWN,
    asked_for,
    cell,
    day_step,
    find_price,
    label,
    rank,
    words_of,
)
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.table import Row


@dataclass(frozen=True)
class Columns:
    first_line: int  # of the data
    width: int  # the most cells that a row may have
    date: tuple[int, ...]  # none, one, or a year, a month and a day
    counting: dates.Counting | None
    time: int | None
    time_digits: int  # of a time without colons
    symbol: int | None  # what may tell the shares of a long table apart
    is_symbol_named: bool  # by its heading; otherwise it is just a column of text, such as weekdays
    price: int
    price_name: str
    counts_down: bool  # there are no dates, but a column of day numbers shows that the newest row is first

    def date_text(self, cells: list[str]) -> str:
        return "-".join([cell(cells, column) for column in self.date])

    def stamp(self, cells: list[str], options: PriceFormat) -> dates.Stamp | None:
        day, time = self.date_text(cells), "" if self.time is None else cell(cells, self.time)
        if not (stamp := dates.parse(day, options, self.counting) if day else None):
            return dates.parse(f"{day} {time}", options) if time else None  # --date-format may describe both
        return stamp._replace(seconds=_clock_seconds(time, self.time_digits) or 0) if time else stamp


def _clock_seconds(time: str, digits: int) -> int | None:
    """With `digits`, it may lack its colons and leading zeros, as in 93000."""
    if digits and time.isascii() and time.isdigit():
        time = ":".join(re.findall("..", time.zfill(digits)))
    return dates.seconds_of(time)


def find_columns(sample: list[Row], options: PriceFormat) -> Columns:
    sample = [(line, cells[:200]) for line, cells in sample]
    date_column, body = _find_body(sample, options)
    first_line, rows = body[0][0], [cells for _, cells in body]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    numeric = [
        column
        for column in range(max(map(len, rows)))
        if column != date_column and _is_numeric([cell(cells, column) for cells in rows])
    ]
    if not numeric:
        raise _no_numbers(rows)
    above = [cells for line, cells in sample if line < first_line and _is_header(cells, numeric, options)]
    headers = _without_descriptions(above)[-3:]
    if headers and date_column == 0 and len(headers[-1]) == width - 1 and _is_market_word(headers[-1][0]):
        headers = [["", *headers[-1]]]  # R writes no heading over its row names
    widest = max([*map(len, headers), *map(len, rows)])
    names = [[name for cells in headers if (name := cell(cells, column))] for column in range(widest)]

    def named(vocabulary: frozenset[str]) -> int | None:
        return next((n for n, name in enumerate(names) if name and words_of(name[-1:]) & vocabulary), None)

    date: tuple[int, ...] = () if date_column is None else (date_column,)
    pieces = tuple(column for part in (words.YEAR, words.MONTH, words.DAY) if (column := named(part)) is not None)
    dated_heading = named(words.DATE)
    if not date and len(pieces) == 3:
        date = pieces
    elif not date and dated_heading is not None and not _is_row_number(rows, dated_heading):
        date = (dated_heading,)
    elif not date:
        date = _unnamed_dates(rows, numeric, names)
    is_count = date_column is None and len(date) == 1
    time, time_digits = _find_time(rows, names, date) if date else (None, 0)
    texts = (n for n in range(width) if n not in (*numeric, *date, time) and cell(rows[0], n))
    named_symbols = (n for n in range(width) if n not in date and set() < words_of(names[n]) <= words.SYMBOL)
    named_symbol = next((n for n in named_symbols if n not in numeric or rank(names[n]) == NEVER), None)
    symbol = next(texts, None) if named_symbol is None else named_symbol
    candidates = [column for column in numeric if column not in (*date, time, symbol)]
    if options.symbol and symbol is None:  # a column for each share
        candidates = [column for column in asked_for(options.symbol, names, "--symbol") if column in candidates]
    price = find_price(candidates, names, rows, options)
    return Columns(
        first_line=first_line,
        width=max(map(len, headers)) if headers else width,
        date=date,
        counting=dates.counting_of([cell(cells, date[0]) for cells in rows]) if is_count else None,
        time=time,
        time_digits=time_digits,
        symbol=symbol,
        is_symbol_named=named_symbol is not None,
        price=price,
        price_name=label(names, price),
        counts_down=not date and price != numeric[0] and day_step(rows, numeric[0]) < 0,
    )


def _without_descriptions(headers: list[list[str]]) -> list[list[str]]:
    """A wide first row is a title over the real header, or else the header over rows that give a unit and a source."""
    if len(headers) < 2 or len(headers[0]) <= max(map(len, headers[1:])):
        return headers
    is_title = any(words_of(cells[:1]) & words.DATE or any(map(_is_market_word, cells[1:])) for cells in headers[1:])
    return headers[1:] if is_title else headers[:1]


def _no_numbers(rows: list[list[str]]) -> InputError:
    if any(text.endswith("%") for cells in rows for text in cells):
        return InputError(
            "its numbers are percentages, which look like returns, not prices. Give the prices themselves."
        )
    return InputError("it has no column of prices: none is made of numbers. A price file needs one, best with dates.")


def _unnamed_dates(rows: list[list[str]], numeric: list[int], names: list[list[str]]) -> tuple[int, ...]:
    """A column that looks like dates has to be read as such, or the rows might be run backwards in time."""
    for column in range(min(8, max(map(len, rows)))):
        texts = [cell(cells, column) for cells in rows]
        if column not in numeric:
            has_numbers = sum(
                bool(re.search(r"\d{4}|\d\D+\d", text)) and not text.endswith(("%", "K", "M", "B")) for text in texts
            )
            is_varied = len(set(texts)) > max(1, len(texts) / 50)
            if has_numbers > 0.9 * len(texts) and is_varied and not _are_numbered_labels(texts):
                return (column,)
        elif column == numeric[0] != numeric[-1] and len(rows) >= TELLING_ROWS and rank(names[column]) == UNKNOWN:
            counts = [numbers.value(text, ".") if re.fullmatch(r"-?\d{4,}(\.\d+)?", text) else 0 for text in texts]
            if not day_step(rows, column) and all(before > after for before, after in pairwise(counts)):
                return (column,)
    return ()


def _are_numbered_labels(texts: list[str]) -> bool:
    """As in obs1000, obs1001 and so on."""
    stem = texts[0].rstrip(string.digits)
    return not re.search(r"\d", stem) and day_step([[text.removeprefix(stem)] for text in texts], 0) > 0


def _find_time(rows: list[list[str]], names: list[list[str]], date: tuple[int, ...]) -> tuple[int | None, int]:
    for column in (column for column in range(len(names)) if column not in date):
        texts = [cell(cells, column) for cells in rows]
        digits = (6 if max(map(len, texts)) > 4 else 4) if words_of(names[column]) & words.CLOCK else 0
        if all(_clock_seconds(text, digits) is not None for text in texts):
            return column, digits
    return None, 0


def _find_body(sample: list[Row], options: PriceFormat) -> tuple[int | None, list[Row]]:
    """The column of dates, if there is one, and the rows of data."""
    numbered = [(line, cells) for line, cells in sample if any(map(numbers.is_number, cells))]
    if not sample:
        raise InputError("it is empty. Download or save it again.")
    if not numbered:
        raise _no_numbers([cells for _, cells in sample])
    dated: dict[int, list[Row]] = {}
    for line, cells in sample:
        for column, text in enumerate(cells[:8]):
            if dates.parse(text, options):
                dated.setdefault(column, []).append((line, cells))
    # A column that repeats one date, such as that of the download, is not the one.
    best = max(dated, key=lambda n: (len({cells[n] for _, cells in dated[n]}), -n), default=None)
    if best is not None and len(dated[best]) > len(numbered) / 2:
        return best, _dated_body(sample, dated[best], best)
    shapes = [(row, [numbers.is_number(text) for text in row[1]].index(True)) for row in numbered]
    usual = Counter(shape for _, shape in shapes).most_common(1)[0][0]
    return None, [row for row, shape in shapes if shape == usual]


def _dated_body(sample: list[Row], dated: list[Row], date_column: int) -> list[Row]:
    def pattern(cells: list[str]) -> list[bool]:
        return [numbers.is_number(text) for column, text in enumerate(cells) if column != date_column]

    # Title rows can hold a date too, but no price beside it.
    first = next((row for row in dated if any(pattern(row[1]))), dated[0])
    start = sample.index(first)
    # The rows just above belong to the data if they are holidays, or days whose date has gone wrong.
    for line, cells in reversed(sample[:start]):
        is_heading = words_of([cell(cells, date_column)]) & words.DATE
        is_holiday = (line, cells) in dated and line == sample[start][0] - 1
        if is_heading or not (is_holiday or (any(pattern(cells)) and pattern(cells) == pattern(first[1]))):
            break
        start -= 1
    return [sample[start], *(row for row in dated if row[0] > sample[start][0])]


def _is_numeric(texts: list[str]) -> bool:
    with_digits = [text for text in texts if any(map(str.isdigit, text)) and not numbers.is_error(text)]
    return sum(map(numbers.is_number, with_digits)) > len(with_digits) / 2


def _is_header(cells: list[str], numeric: list[int], options: PriceFormat) -> bool:
    filled = [text for column in numeric if (text := cell(cells, column))]
    if len(cells) == numeric[-1] == 1 and _is_market_word(cells[0]):
        return True
    is_label = [not (numbers.is_number(text) or dates.parse(text, options)) for text in filled]
    return sum(is_label) > len(is_label) / 2 and 2 * len(filled) >= len(numeric)


def _is_market_word(name: str) -> bool:
    return bool(words_of([name]) & (words.CLOSE | {"open"}))


def _is_row_number(rows: list[list[str]], column: int) -> bool:
    return day_step(rows, column) != 0 and len(cell(rows[0], column)) < 5
