"""Which column is the price. If headings and numbers leave more than one, the user is asked."""

import re
from enum import IntEnum

import numpy as np

from sbviz.errors import InputError, suggest
from sbviz.market.prices import words
from sbviz.market.prices.columns import ENOUGH_ROWS, MOST, Column
from sbviz.market.prices.options import flag

_LARGEST_USUAL_MOVE = 0.1  # of a price's logarithm, from row to row. A volume's is larger.
_PLAIN_WORDS = words.CLOSE | words.PRICE | words.ADJUSTED | words.LEVEL | words.FILLERS
_RUN_COLUMNS = re.compile(r"log_return|belt_speed|slipping|block_\d+")  # what `sbviz run` writes beside the index


class Rank(IntEnum):
    """What a column's headings say. The lowest rank is the likeliest price."""

    CLOSE = 0
    PRICE = 1
    ADJUSTED = 2
    LEVEL = 3  # such as a value, which may also be a turnover or a holding
    UNKNOWN = 4
    QUOTE = 5  # such as an open or a bid
    NO_PRICE = 6  # such as a volume


def rank(column: Column) -> Rank:
    if column.words & words.NO_PRICE:
        # "Time Warner", "S&P 500 Total Return" and "Low vol index" are names.
        is_name = column.words & (words.RETURNS | {"time", "index", "price"})
        return Rank.UNKNOWN if is_name else Rank.NO_PRICE
    if column.words & words.QUOTE:
        return Rank.QUOTE
    if column.words & words.ADJUSTED:
        return Rank.ADJUSTED
    if column.words & words.CLOSE:
        return Rank.CLOSE
    # "Last price" is the price, but "Gold price" and "EUR/USD" are series among others.
    for heading in map(words.words_of, column.headings):
        subject = heading - words.QUALIFIERS
        if subject and subject <= words.PRICE | words.LEVEL:
            return Rank.PRICE if subject & words.PRICE else Rank.LEVEL
    return Rank.UNKNOWN


def choose_price(columns: list[Column], candidates: list[Column], wanted: str | int | None) -> Column:
    if wanted is None:
        found = _plausible(candidates)
    else:
        named = called(str(wanted), columns, "--column")
        found = [column for column in named if column in candidates] or named
    if len(found) == 1:
        return found[0]
    if not candidates:
        raise InputError("it has no column of prices beside its dates.")
    choices = ", ".join(map(str, found or candidates))
    example = max(found or candidates, key=_moves_like_a_price)
    remedy = flag("column", example.index + 1)
    if found:
        shares = [name for name in example.headings if sum(name in column.headings for column in found) == 1]
        if len(example.headings) > 1 and len(shares) == 1:
            remedy += f" or {flag('symbol', shares[0])}"
        raise InputError(f"several columns could be the price: {choices}. Choose one, as in {remedy}")
    cause = "it has no column of prices, only"
    if any(column.words & words.RETURNS for column in candidates):
        cause = "its columns look like returns, not prices:"
    raise InputError(f"{cause} {choices}. If one is a price, name it, as in {remedy}")


def called(wanted: str, columns: list[Column], flag_name: str) -> list[Column]:
    """The columns with this heading, spelled exactly or else loosely. Failing that, the one with this number."""
    for spell in (str.strip, words.plain):
        found = [each for each in columns if spell(wanted) in map(spell, [*each.headings, " ".join(each.headings)])]
        if found and spell(wanted):
            return found
    if wanted.isdecimal() and 1 <= int(wanted) <= len(columns):
        return [columns[int(wanted) - 1]]
    names = [column.name for column in columns]
    raise InputError(f"it has no column '{wanted}' for {flag_name}. {suggest(wanted, names)}")


def _plausible(candidates: list[Column]) -> list[Column]:
    possible = list(filter(could_be_price, candidates))
    possible = [column for column in possible if rank(column) < Rank.LEVEL or not column.count_direction] or possible
    best_rank = min(map(rank, possible), default=Rank.UNKNOWN)
    best = [column for column in possible if rank(column) == best_rank]
    if _are_open_high_low_close(best[:4]):
        return [best[3]]
    longer = [column for column in possible if len(column.filled) > 10 * len(best[0].filled)]
    if any(map(_moves_like_a_price, longer)):  # the best heading may be that of a summary beside the table
        return [column for column in possible if column in best or column in longer]
    # Beside a price, a "Closing value" may be that of a holding.
    may_be_holding = best_rank == Rank.CLOSE and best[0].words & words.LEVEL and Rank.PRICE in map(rank, possible)
    if best_rank < Rank.LEVEL and not may_be_holding:
        # "Gold close" or "USD price" may be one series among others, unless it comes with its own high and low.
        is_plain = any(words.words_of(heading) <= _PLAIN_WORDS for heading in best[0].headings)
        own_quotes = [column for column in possible if rank(column) == Rank.QUOTE and _follows(column, best[0])]
        if is_plain or len(own_quotes) > 1:
            return best
    return [column for column in possible if column in best or _is_rival(column, best[0])]


def _is_rival(column: Column, price: Column) -> bool:
    """Whether the column could be the price as well, though its heading ranks lower."""
    if rank(column) in (Rank.ADJUSTED, Rank.NO_PRICE):
        return False
    if (rank(price) < Rank.LEVEL or rank(column) == Rank.QUOTE) and _follows(column, price):
        return False
    return _moves_like_a_price(column) or not _moves_like_a_price(price)


def could_be_price(column: Column) -> bool:
    """Words such as "volume" or "return" rule it out, unless they are part of a name and its numbers fit a price."""
    if rank(column) < Rank.LEVEL:
        return True
    counts = np.sort(column.values)
    counts_rows = len(counts) > 1 and counts[0] in (0, 1) and np.mean(np.diff(counts) == 1) > MOST
    if counts_rows or _RUN_COLUMNS.fullmatch(column.name):
        return False
    if column.words & words.RETURNS:
        return not _holds_returns(column)
    subject = column.words - words.QUALIFIERS
    if subject and subject <= words.NO_PRICE | words.CALENDAR:
        return False
    return not column.words & words.NO_PRICE or _moves_like_a_price(column)


def _holds_returns(column: Column) -> bool:
    levels = column.logarithms
    if len(levels) < 2 or (column.values < 0).any() or levels.max() < np.log(0.5):
        return True
    # Ratios such as 1.003 jump about 1. A price that starts there drifts away, but may need 20 rows to show it.
    is_telling = len(levels) >= 20 or column.words <= words.RETURNS
    return is_telling and bool(abs(np.diff(levels)).mean() > abs(levels).mean())


def _moves_like_a_price(column: Column) -> bool:
    levels = column.logarithms
    moves = abs(np.diff(levels))
    if not moves.any() or column.is_steady_count:
        return False
    # In nine rows even a wild price moves three times as far as in one, while a volume keeps returning.
    wanders = len(levels) > 9 and abs(levels[9:] - levels[:-9]).mean() > 1.9 * moves.mean()
    return bool(wanders or np.quantile(moves, MOST) < _LARGEST_USUAL_MOVE)


def _follows(column: Column, price: Column) -> bool:
    """Whether it stays a few days' moves from the price, as an open does, or in proportion, as a market value does."""
    with np.errstate(all="ignore"):
        gaps = np.log(column.values / price.values)
    gaps = gaps[np.isfinite(gaps)]
    moves = abs(np.diff(price.logarithms))
    if len(gaps) < 2 or not moves.any():
        return False
    is_near = np.median(abs(gaps)) < min(5 * moves.mean(), _LARGEST_USUAL_MOVE)
    is_multiple = np.median(abs(np.diff(gaps))) < 0.1 * moves.mean()
    return bool(is_near or (is_multiple and not column.words & words.PRICE))


def _are_open_high_low_close(columns: list[Column]) -> bool:
    if len(columns) < 4 or any(column.headings for column in columns):
        return False
    values = np.array([column.values for column in columns])
    values = values[:, np.isfinite(values).all(axis=0)]
    _, high, low, _ = values
    return len(high) >= ENOUGH_ROWS and bool((values <= high).all() and (values >= low).all())
