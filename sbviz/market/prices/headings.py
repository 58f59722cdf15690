"""Telling from headings and numbers which column is the price. In doubt, the user is asked."""

import re
from itertools import pairwise

from sbviz.errors import InputError, suggest
from sbviz.market.prices import numbers, words
from sbviz.market.prices.options import PriceFormat

UNKNOWN, _OTHER_PRICE, NEVER = 3, 4, 5  # ranks of a heading
TELLING_ROWS = 5  # fewer can count up or down by chance


def cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def words_of(names: list[str]) -> set[str]:
    return set(words.plain(" ".join(names)).split())


def label(names: list[list[str]], column: int) -> str:
    known = [name for name in names[column] if words_of([name]) & (words.CLOSE | words.PRICE)]
    return (known[-1:] or names[column][-1:] or [str(column + 1)])[0]


def day_step(rows: list[list[str]], column: int) -> int:
    """1 or -1 if a column numbers the days upwards or downwards, with gaps for weekends. Otherwise 0."""
    texts = [cell(cells, column) for cells in rows]
    if not all(text.isascii() and text.isdigit() and len(text) < 7 for text in texts):
        return 0
    steps = [int(after) - int(before) for before, after in pairwise(texts)]
    for way in (1, -1):
        if all(step * way > 0 for step in steps) and steps.count(way) > 0.7 * len(steps):
            return way
    return 0


def find_price(numeric: list[int], names: list[list[str]], rows: list[list[str]], options: PriceFormat) -> int:
    if options.column is not None:
        found = asked_for(str(options.column), names, "--column")
        found = [column for column in found if column in numeric] or found if len(found) > 1 else found
    elif (["index"], ["log_return"]) in pairwise(names):
        found = [names.index(["index"])]  # as `sbviz run` writes it
    else:
        found = _likeliest_prices(numeric, names, rows)
    if len(found) == 1:
        return found[0]
    listed = found or numeric
    choices = ", ".join(f"{n + 1} ({' '.join(names[n])})" if names[n] else str(n + 1) for n in listed[:12])
    if found:
        shares = ", or --symbol" * all(len(names[column]) > 1 for column in found)
        raise InputError(
            f"several columns could be the price: {choices}. Choose one with --column NAME or NUMBER{shares}."
        )
    if any(words_of(names[column]) & {"return", "returns", "change"} for column in listed):
        raise InputError(
            f"its columns look like returns, not prices: {choices}. If one is a price, name it with --column."
        )
    raise InputError(
        "it has no column of prices"
        + f", only {choices}. If one is a price, name it with --column" * bool(listed)
        + "."
    )


def _likeliest_prices(numeric: list[int], names: list[list[str]], rows: list[list[str]]) -> list[int]:
    ranks = {column: rank(names[column]) for column in numeric}
    counters = [
        n
        for n in numeric
        if ranks[n] >= UNKNOWN
        and len(rows) > 1
        and day_step(rows, n)
        and (len(rows) >= TELLING_ROWS or len(numeric) > 1)
    ]
    ranks = {column: each for column, each in ranks.items() if each < NEVER and column not in counters}
    found = [column for column, each in ranks.items() if each == min(ranks.values())]
    if found and not any(names[column] for column in found):
        return _after_open_high_low(found, rows) or found
    # A heading that says nothing beats an open or a bid only if its numbers are of their size.
    others = [column for column, each in ranks.items() if each == _OTHER_PRICE]
    if len(found) == 1 and ranks[found[0]] == UNKNOWN and others:
        sizes = [
            len(re.split("[.,]", numbers.bare(cell(rows[0], column)) or "")[0]) for column in (found[0], others[0])
        ]
        return found if sizes[0] == sizes[1] and len(others) > 2 else sorted(found + others)
    return found


def rank(names: list[str]) -> int:
    """The lower, the surer that a column's headings mean the close."""
    heading = words_of(names)
    if heading & words.NO_PRICE:
        last_word = words.plain(" ".join(names)).split()[-1]  # a "Total return index" is no return
        return UNKNOWN if last_word in ("index", "price") else NEVER
    if heading & words.OTHER_PRICE:
        return _OTHER_PRICE
    if heading & words.ADJUSTED:
        return 2
    if heading & words.CLOSE:
        return 0
    # "Last price" is the price, but "Gold price" is one series among others.
    return 1 if heading & words.PRICE and heading <= words.PRICE | words.UNITS else UNKNOWN


def asked_for(wanted: str, names: list[list[str]], flag: str) -> list[int]:
    for spell in (str.strip, words.plain):
        spellings = [{spell(text) for text in [*name, " ".join(name)]} - {""} for name in names]
        if found := [column for column, known in enumerate(spellings) if spell(wanted) in known]:
            return found
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return [int(wanted) - 1]
    choices = [label(names, column) for column in range(len(names))]
    raise InputError(f"it has no column '{wanted}' for {flag}. {suggest(wanted, choices)}")


def _after_open_high_low(columns: list[int], rows: list[list[str]]) -> list[int]:
    """The fourth column, if four without headings have the usual shape: open, high, low and close."""
    table = [[numbers.bare(cell(cells, column)) or "" for column in columns[:4]] for cells in rows]
    mark = numbers.likeliest_marks(number for row in table for number in row)[0]
    values = [[numbers.value(n, mark) for n in row] for row in table if all(n and numbers.fits(n, mark) for n in row)]
    if len(columns) < 4 or len(values) < 5 or any(row[1] < max(row) or row[2] > min(row) for row in values):
        return []
    return [columns[3]]
