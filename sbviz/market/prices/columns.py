"""A table's first rows as columns: where the titles end, which rows are headings, and where the data start."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from sbviz.errors import InputError
from sbviz.market.prices import dates, numbers, words
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.text import Row
from sbviz.market.prices.words import words_of
from sbviz.numeric.arrays import Floats

NEARLY_ALL = 0.9
ENOUGH_ROWS = 5  # fewer can take any shape by chance
MOST = 0.7  # such as the share of a day counter's steps that span no weekend or holiday


def cell(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def is_sparse(cells: list[str]) -> bool:
    return cells.count("") >= len(cells) / 2


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    headings: list[str]  # from the top down
    cells: list[str]  # of the first rows of data
    decimal: str  # the likeliest mark in those rows

    def __str__(self) -> str:
        return f"{self.index + 1} ({' '.join(self.headings)})" if self.headings else str(self.index + 1)

    @cached_property
    def words(self) -> frozenset[str]:
        return words_of(" ".join(self.headings))

    @cached_property
    def filled(self) -> list[str]:
        return [text for text in self.cells if text]

    @cached_property
    def is_numeric(self) -> bool:
        return _are_numbers(self.cells)

    @cached_property
    def values(self) -> Floats:
        return np.array([numbers.value(numbers.bare(text) or "", self.decimal) for text in self.cells])

    @cached_property
    def logarithms(self) -> Floats:
        return np.log(self.values[(self.values > 0) & np.isfinite(self.values)])

    @cached_property
    def is_steady_count(self) -> bool:
        """Whether it holds whole numbers that always rise or always fall."""
        are_whole = all(re.fullmatch("[0-9]{1,6}", text) for text in self.filled)
        never_repeat = len(set(self.filled)) == len(self.filled)
        return are_whole and never_repeat and not is_sparse(self.cells) and abs(self.trend) == 1

    @cached_property
    def count_direction(self) -> int:
        """1 or -1 if it numbers the days upwards or downwards, mostly one at a time. Otherwise 0."""
        is_counter = self.is_steady_count and np.mean(abs(np.diff(list(map(int, self.filled)))) == 1) > MOST
        return int(self.trend) if is_counter else 0

    @property
    def trend(self) -> float:
        """1 if the numbers within its cells rise whenever they change, and -1 if they always fall."""
        keys = [[int(digits) for digits in re.findall("[0-9]{1,18}", text)] for text in self.filled]
        signs = [1 if after > before else -1 for before, after in pairwise(keys) if after != before]
        return sum(signs) / max(len(signs), 1)

    @property
    def name(self) -> str:
        """The heading that calls it a price, or else its lowest heading, or else its number."""
        telling = [heading for heading in self.headings if words_of(heading) & (words.CLOSE | words.PRICE)]
        return (telling or self.headings or [str(self.index + 1)])[-1]

    def is_headed(self, vocabulary: frozenset[str]) -> bool:
        """Whether its lowest heading has one of these words."""
        return bool(self.headings and words_of(self.headings[-1]) & vocabulary)


@dataclass(frozen=True)
class Sample:
    first_line: int  # of the data
    width: int  # the most cells that a row may have
    columns: list[Column]
    dated: list[Column]  # those that plainly hold dates: the main table's, then those of any tables beside it


def take_sample(rows: list[Row], options: PriceFormat) -> Sample:
    if not rows:
        raise InputError("it is empty. Download or save it again.")
    numbered = [(line, cells) for line, cells in rows if any(map(numbers.is_number, cells))]
    if not numbered:
        raise _no_numbers([cells for _, cells in rows])
    dated = _dated_rows(rows, len(numbered), options)
    body = _dated_body(rows, dated) if dated else _undated_body(numbered, options)
    first_line = body[0][0]
    data = [cells for _, cells in body]
    texts = [[cell(cells, index) for cells in data] for index in range(max(map(len, data)))]
    numeric = [index for index, column in enumerate(texts) if index not in dated and _are_numbers(column)]
    if not numeric:
        raise _no_numbers(data)

    width = Counter(map(len, data)).most_common(1)[0][0]
    full = [index for index in numeric if not is_sparse(texts[index])]  # as opposed to notes beside the table
    headers = _headers([cells for line, cells in rows if line < first_line], full or numeric, options)
    if 0 in dated and headers and len(headers[-1]) == width - 1 and _is_market_word(headers[-1][0]):
        headers = [["", *headers[-1]]]  # R writes no heading over its row names
    width = max(map(len, headers), default=width)
    decimal = options.decimal or numbers.likeliest_marks(text for index in numeric for text in texts[index])[0]
    columns = []
    for index in range(max(width, len(texts))):
        headings = [cells[index] for cells in headers if cell(cells, index)]
        columns.append(Column(index, headings, [cell(cells, index) for cells in data], decimal))
    return Sample(first_line, width, columns, [columns[index] for index in dated])


def _no_numbers(rows: list[list[str]]) -> InputError:
    if any(text.endswith("%") and numbers.has_digit(text) for cells in rows for text in cells):
        return InputError("its numbers are percentages, which look like returns, not prices. Give the prices.")
    return InputError("none of its columns is made of numbers. Give prices, separated by commas, semicolons or tabs.")


def _are_numbers(texts: list[str]) -> bool:
    with_digits = [text for text in texts if numbers.has_digit(text) and not numbers.is_error(text)]
    return sum(map(numbers.is_number, with_digits)) > len(with_digits) / 2


def _dated_rows(rows: list[Row], numbered: int, options: PriceFormat) -> dict[int, list[int]]:
    """For each column of dates, the main one first, the places of the rows that have a date in it."""
    places: dict[int, list[int]] = {}
    for place, (_, cells) in enumerate(rows):
        for index, text in enumerate(cells):
            if dates.parse(text, options):
                places.setdefault(index, []).append(place)
    # A column that repeats one date, such as that of the download, does not tell the days.
    distinct = {index: len({rows[place][1][index] for place in places[index]}) for index in sorted(places)}
    main = max(distinct, key=distinct.__getitem__, default=None)
    if main is None or len(places[main]) <= numbered / 2:
        return {}
    dated = {main: places[main]}
    for index, count in distinct.items():
        span = places[index][-1] - places[index][0] + 1
        filled = sum(numbers.has_digit(cell(cells, index)) for _, cells in rows)
        if count >= 3 and count > NEARLY_ALL * span and count > filled / 2:
            dated[index] = places[index]
    return dated


def _dated_body(rows: list[Row], dated: dict[int, list[int]]) -> list[Row]:
    main = next(iter(dated))
    places = sorted(set().union(*dated.values()))

    def prices(place: int) -> dict[int, str]:
        cells = rows[place][1]
        return {index: text for index, text in enumerate(cells) if index not in dated and numbers.is_number(text)}

    def is_day(place: int) -> bool:
        """Whether a row above the first price is a holiday, or a day whose date has gone wrong."""
        line, cells = rows[place]
        if place in places:
            return rows[place + 1][0] == line + 1 or len(cells) == len(rows[first][1])
        when = cell(cells, main)
        if words_of(when) & words.DATE or prices(place).keys() != prices(first).keys():
            return False
        has_decimals = any(map(numbers.has_mark, prices(place).values()))  # which a heading such as 7203 lacks
        return bool(prices(place)) and (has_decimals or numbers.has_digit(when) or numbers.is_error(when))

    first = next(filter(prices, places), places[0])  # a title can hold a date too, but no price beside it
    start = first
    while start > 0 and is_day(start - 1):
        start -= 1
    return [rows[start], *(rows[place] for place in places if place > start)]


def _undated_body(numbered: list[Row], options: PriceFormat) -> list[Row]:
    """The rows that have a number or a date where most rows have their first."""
    places = [
        [index for index, text in enumerate(cells) if numbers.is_number(text) or dates.parse(text, options)]
        for _, cells in numbered
    ]
    usual = Counter(filled[0] for filled in places).most_common(1)[0][0]
    return [row for row, filled in zip(numbered, places, strict=True) if usual in filled]


def _headers(above: list[list[str]], numeric: list[int], options: PriceFormat) -> list[list[str]]:
    headers = [cells for cells in above if _is_header(cells, numeric, options)]
    if not headers:
        # Headings may be numbers, as Tokyo's shares are.
        return [cells for cells in above[-1:] if words_of(cells[0]) & words.DATE and len(cells) > numeric[-1]]
    top, *lower = headers
    if lower and len(top) > max(map(len, lower)):
        # A wide top row is a title over the real header, or else the header over rows that give a unit and a source.
        is_title = any(words_of(cells[0]) & words.DATE or any(map(_is_market_word, cells[1:])) for cells in lower)
        headers = lower if is_title else [top]
    return headers[-3:]


def _is_header(cells: list[str], numeric: list[int], options: PriceFormat) -> bool:
    """Whether the row has labels over the columns of numbers."""
    if len(cells) == 1 and numeric[-1] == 1 and _is_market_word(cells[0]):
        return True  # R's, over row names and one column
    filled = [cells[index] for index in numeric if cell(cells, index)]
    labels = [text for text in filled if not numbers.is_number(text) and not dates.parse(text, options)]
    return len(labels) > len(filled) / 2 and len(filled) >= len(numeric) / 2


def _is_market_word(heading: str) -> bool:
    return bool(words_of(heading) & (words.CLOSE | {"open"}))
