"""Finding the header, the dates and the closing prices among a table's first rows."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from sbviz.errors import InputError, suggest
from sbviz.market.prices import dates, numbers, words
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.table import Row


@dataclass(frozen=True)
class Columns:
    first_line: int  # of the data
    width: int  # the most cells that a row may have
    date: tuple[int, ...]  # none, one, or a year, a month and a day
    date_is_named: bool
    time: int | None
    price: int
    price_name: str
    counts_down: bool  # there are no dates, but a column of day numbers shows that the newest row is first

    def date_text(self, cells: list[str]) -> str:
        day = "-".join(cell(cells, column) for column in self.date)
        return day if self.time is None else f"{day} {cell(cells, self.time)}".strip()


def cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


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
        raise InputError("it has no column of prices: none is made of numbers.")
    headers = [cells for line, cells in sample if line < first_line and _is_header(cells, numeric, options)][-3:]
    if headers and date_column == 0 and len(headers[-1]) == width - 1 and _is_market_word(headers[-1][0]):
        headers = [["", *headers[-1]]]  # R writes no heading over its row names
    widest = max([*map(len, headers), *map(len, rows)])
    names = [[name for cells in headers if (name := cell(cells, column))] for column in range(widest)]

    def named(vocabulary: frozenset[str]) -> int | None:
        return next((n for n, name in enumerate(names) if name and _words_of(name[-1:]) & vocabulary), None)

    date: tuple[int, ...] = () if date_column is None else (date_column,)
    pieces = tuple(column for part in (words.YEAR, words.MONTH, words.DAY) if (column := named(part)) is not None)
    dated_heading = named(words.DATE)
    if not date and len(pieces) == 3:
        date = pieces
    elif not date and dated_heading is not None and not _is_row_number(rows, dated_heading):
        date = (dated_heading,)
    clocks = (n for n in range(width) if all(dates.seconds_of(cell(cells, n)) is not None for cells in rows))
    price = _find_price([column for column in numeric if column not in date], names, rows, options)
    return Columns(
        first_line=first_line,
        width=max(map(len, headers)) if headers else width,
        date=date,
        date_is_named=date_column is None,
        time=next(clocks, None) if date else None,
        price=price,
        price_name=_label(names, price),
        counts_down=not date and price != numeric[0] and _day_step(rows, numeric[0]) < 0,
    )


def _find_body(sample: list[Row], options: PriceFormat) -> tuple[int | None, list[Row]]:
    """The column of dates, if there is one, and the rows of data."""
    numbered = [(line, cells) for line, cells in sample if any(map(numbers.is_number, cells))]
    if not sample:
        raise InputError("it is empty. Download or save it again.")
    if not numbered:
        raise InputError("it has no rows of numbers. A price file needs a column of prices, best with dates.")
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
        is_heading = _words_of([cell(cells, date_column)]) & words.DATE
        is_holiday = (line, cells) in dated and line == sample[start][0] - 1
        if is_heading or not (is_holiday or (any(pattern(cells)) and pattern(cells) == pattern(first[1]))):
            break
        start -= 1
    return [sample[start], *(row for row in dated if row[0] > sample[start][0])]


def _is_numeric(texts: list[str]) -> bool:
    with_digits = [text for text in texts if any(map(str.isdigit, text))]
    return sum(map(numbers.is_number, with_digits)) > len(with_digits) / 2


def _is_header(cells: list[str], numeric: list[int], options: PriceFormat) -> bool:
    filled = [text for column in numeric if (text := cell(cells, column))]
    if len(cells) == numeric[-1] == 1 and _is_market_word(cells[0]):
        return True
    is_label = [not (numbers.is_number(text) or dates.parse(text, options)) for text in filled]
    return sum(is_label) > len(is_label) / 2 and 2 * len(filled) >= len(numeric)


def _words_of(names: list[str]) -> set[str]:
    return set(words.plain(" ".join(names)).split())


def _is_market_word(name: str) -> bool:
    return bool(_words_of([name]) & (words.CLOSE | {"open"}))


def _label(names: list[list[str]], column: int) -> str:
    known = [name for name in names[column] if _words_of([name]) & (words.CLOSE | words.PRICE)]
    return (known[-1:] or names[column][-1:] or [str(column + 1)])[0]


def _day_step(rows: list[list[str]], column: int) -> int:
    """1 or -1 if a column numbers the days upwards or downwards, with gaps for weekends. Otherwise 0."""
    texts = [cell(cells, column) for cells in rows]
    if not all(text.isascii() and text.isdigit() and len(text) < 7 for text in texts):
        return 0
    steps = [int(after) - int(before) for before, after in pairwise(texts)]
    for way in (1, -1):
        if all(step * way > 0 for step in steps) and steps.count(way) > 0.7 * len(steps):
            return way
    return 0


def _is_row_number(rows: list[list[str]], column: int) -> bool:
    return _day_step(rows, column) != 0 and len(cell(rows[0], column)) < 5


def _find_price(numeric: list[int], names: list[list[str]], rows: list[list[str]], options: PriceFormat) -> int:
    if options.column is not None:
        found = _asked_for(str(options.column), names)
    else:
        found = [column for column in numeric if not _day_step(rows, column)] or numeric
        ranks = {column: _rank(names[column]) for column in found}
        found = [column for column in found if ranks[column] == min(ranks.values())]
        if not any(names[column] for column in found):
            found = _after_open_high_low(found, rows) or found
    if len(found) == 1:
        return found[0]
    if not found:
        raise InputError("it has dates, but no column of prices.")
    choices = ", ".join(f"{n + 1} ({' '.join(names[n])})" if names[n] else str(n + 1) for n in found[:12])
    raise InputError(f"several columns could be the price: {choices}. Choose one with --column NAME or NUMBER.")


_UNKNOWN = 3


def _rank(names: list[str]) -> int:
    """The lower, the surer that a column's headings mean the close."""
    heading = _words_of(names)
    if heading & words.NOT_THE_CLOSE:
        return _UNKNOWN + 1
    if heading & words.ADJUSTED:
        return 2
    if heading & words.CLOSE:
        return 0
    # "Last price" is the price, but "Gold price" is one series among others.
    return 1 if any(set() < _words_of([name]) <= words.PRICE | words.UNITS for name in names) else _UNKNOWN


def _asked_for(wanted: str, names: list[list[str]]) -> list[int]:
    for spell in (str.strip, words.plain):
        spellings = [{spell(text) for text in [*name, " ".join(name)]} - {""} for name in names]
        if found := [column for column, known in enumerate(spellings) if spell(wanted) in known]:
            return found
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return [int(wanted) - 1]
    choices = [_label(names, column) for column in range(len(names))]
    raise InputError(f"it has no column '{wanted}' for --column. {suggest(wanted, choices)}")


def _after_open_high_low(columns: list[int], rows: list[list[str]]) -> list[int]:
    """The fourth column, if four without headings have the usual shape: open, high, low and close."""
    table = [[numbers.bare(cell(cells, column)) or "" for column in columns[:4]] for cells in rows]
    mark = numbers.possible_marks(number for row in table for number in row)[0]
    values = [[numbers.value(n, mark) for n in row] for row in table if all(n and numbers.fits(n, mark) for n in row)]
    if len(columns) < 4 or len(values) < 5 or any(row[1] < max(row) or row[2] > min(row) for row in values):
        return []
    return [columns[3]]
