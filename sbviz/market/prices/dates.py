"""Dates in any order and many languages. The order and the century are decided from the whole column."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sbviz.arrays import Dates, Ints
from sbviz.errors import InputError
from sbviz.market.prices import numbers
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.words import DATE_ENDINGS, MONTHS, plain

DAY_SECONDS = 86_400
_TIME = re.compile(
    r"(?:^|[\sT,_]+)([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?(?:[.,][0-9]+)?\s*(?:([AaPp])\.?[Mm]\.?)?"
    r"\s*(?:Z|[A-Z]{2,5})?\s*(?:[-+][0-9]{2}:?(?:[0-9]{2})?)?"
)
_COMPACT = re.compile(r"(1[6-9][0-9]{2}|2[01][0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])(?:[ T]?[0-9]{6}Z?)?")
_THREE_NUMBERS = re.compile(
    r"(?:[^\W\d]+[.,]* )?([0-9]{1,4})([-/.]|\s*[年년]|(?= [0-9]{1,2} )) ?([0-9]{1,2})(?:\2|\s*[月월]) ?([0-9]{1,4})"
    r"[.日일]?(?: ?\(?[^\W\d]+\.?\)?)?"
)
_PLACES = {"ymd": (0, 1, 2), "dmy": (2, 1, 0), "mdy": (2, 0, 1)}  # of the year, the month and the day


class Stamp(NamedTuple):
    """A date's three numbers as written, except that a named month always goes in the middle."""

    first: int
    middle: int
    last: int
    orders: tuple[str, ...]  # in which they could be read
    short_year: bool
    seconds: int = 0


def seconds_of(time: str) -> int | None:
    if not (match := _TIME.fullmatch(time)):
        return None
    hours = int(match[1]) % 12 + 12 * (match[4] in "Pp") if match[4] else int(match[1])
    return hours * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def parse(cell: str, options: PriceFormat, *, numeric: bool = False) -> Stamp | None:
    """None if it is no date. `numeric` also admits Unix times and spreadsheets' day numbers."""
    if len(cell) > 60:
        return None
    if options.date_format:
        try:
            return _stamp_of(datetime.strptime(cell, options.date_format))
        except (ValueError, re.error):
            return None
    time = _TIME.search(cell) if ":" in cell else None
    stamp = _parse_day((cell[: time.start()] + cell[time.end() :]).strip() if time else cell)
    if stamp and time:
        return Stamp(*stamp[:-1], seconds=seconds_of(time[0]) or 0)
    return stamp or (_parse_count(cell) if numeric else None)


def _stamp_of(moment: datetime) -> Stamp:
    seconds = moment.hour * 3600 + moment.minute * 60 + moment.second
    return Stamp(moment.year, moment.month, moment.day, ("ymd",), False, seconds)


def _parse_count(cell: str) -> Stamp | None:
    if not re.fullmatch(r"[0-9]{5,13}([.,][0-9]+)?", cell):
        return None
    count = float(cell.replace(",", "."))
    if 10_000 <= count < 80_000:
        return _stamp_of(datetime(1899, 12, 30) + timedelta(seconds=round(count * DAY_SECONDS)))
    seconds = count / 1000 if count > 1e11 else count
    return _stamp_of(datetime(1970, 1, 1) + timedelta(seconds=seconds)) if 1e8 < seconds < 5e9 else None


@lru_cache(maxsize=1024)
def _parse_day(text: str) -> Stamp | None:
    if match := _COMPACT.fullmatch(text):
        return Stamp(int(match[1]), int(match[2]), int(match[3]), ("ymd",), False)
    if match := _THREE_NUMBERS.fullmatch(text):
        return _ordered(match[1], int(match[3]), match[4], ("dmy", "mdy", "ymd"))
    digits = re.findall(r"[0-9]+", text)
    # The last month name counts: Tuesday is "mar." in French and Spanish.
    months = [MONTHS[word] for word in re.findall(r"[^\W\d]+", plain(text)) if word in MONTHS]
    if not months or numbers.is_number(text) or len(re.findall(r"[^\W\d]{3,}", text)) > 2:
        return None
    if any(word not in MONTHS and word not in DATE_ENDINGS for word in re.findall(r"(?<=[0-9])[^\W\d]+", plain(text))):
        return None  # as in "2O", with a letter for a zero
    if len(digits) == 1 and len(digits[0]) == 4:  # monthly rows
        digits.insert(0, "1")
    return _ordered(digits[0], months[-1], digits[1], ("dmy", "ymd")) if len(digits) == 2 else None


def _ordered(first: str, middle: int, last: str, orders: tuple[str, ...]) -> Stamp | None:
    if len(first) == 4 and len(last) <= 2:
        return Stamp(int(first), middle, int(last), ("ymd",), False)
    if len(first) > 2 or len(last) not in (1, 2, 4):
        return None
    short = len(last) < 4
    return Stamp(int(first), middle, int(last), orders if short else orders[:-1], short)


def resolve(stamps: Sequence[Stamp], lines: Sequence[int], options: PriceFormat, notes: list[str]) -> Dates:
    """The moment of each stamp, to the second."""
    parts = np.array([(*stamp[:3], stamp.short_year, stamp.seconds) for stamp in stamps])
    kinds = {stamp.orders for stamp in stamps}
    orders = [order for order in _PLACES if all(order in kind for kind in kinds if len(kind) > 1)]
    readings, failures = {}, []
    for order in [options.date_order] if options.date_order else orders:
        places = {kind: _PLACES[order if order in kind else kind[0]] for kind in kinds}
        year, month, day = np.take_along_axis(parts, np.array([places[s.orders] for s in stamps]), axis=1).T
        if (short := parts[:, 3] == 1).any():
            year = np.where(short, _full_years(year, month, day, options.century), year)
        days = _days(year, month, day)
        if len(bad := np.flatnonzero(np.isnat(days))):
            failures.append(bad[0])
        else:
            readings[order] = days
    if not readings:
        raise InputError(
            f"line {lines[max(failures)]} has a date that does not exist, or one in another order than the "
            "lines before it. Correct it, or give --date-order."
        )
    days = _likeliest(readings, lines, stamps)
    if short.any():
        notes.append(f"Two-digit years were read as {days.min()} to {days.max()}; --century changes that.")
    moments: Dates = days + parts[:, 4].astype("timedelta64[s]")
    return moments


def _days(year: Ints, month: Ints, day: Ints) -> Dates:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (days.astype(months.dtype) == months)
    return np.where(exists, days, np.datetime64("NaT", "D"))


def _full_years(year: Ints, month: Ints, day: Ints, century: int | None) -> Ints:
    """Follow the rows across the turns of centuries, and then choose the century of the whole."""
    years: Ints = np.unwrap(year % 100, period=100).astype(int)
    years -= years.min() // 100 * 100
    if century is not None:
        return years + century
    today = date.today()
    latest: Ints = years + (today.year - years.max()) // 100 * 100
    if (_days(latest, month, day) > np.datetime64(today) + np.timedelta64(1, "D")).any():
        latest -= 100

    def sundays(candidate: Ints) -> int:
        return int(np.is_busday(_days(candidate, month, day), weekmask="Sun").sum())

    # Exchanges close on Sundays, which tells 1925 from 2025.
    return latest - 100 if sundays(latest) >= 10 and sundays(latest - 100) == 0 else latest


def _likeliest(readings: dict[str, Dates], lines: Sequence[int], stamps: Sequence[Stamp]) -> Dates:
    steps = {order: np.diff(days).astype(int) for order, days in readings.items()}
    in_order = [order for order, step in steps.items() if (step >= 0).all() or (step <= 0).all()]
    orders = in_order or list(readings)
    # With two-digit years, days read as years leap a year a row. Nobody keeps such a file.
    orders = [order for order in orders if len(stamps) < 2 or np.median(abs(steps[order])) < 360] or orders
    if not in_order:
        orders = [order for order in orders if np.mean(abs(steps[order]) <= 5) > 0.99] or orders
    first = readings[orders[0]]
    for other in orders[1:]:
        if len(differing := np.flatnonzero(readings[other] != first)):
            row = differing[0]
            raise InputError(
                f"the dates are ambiguous: line {lines[row]} could be {first[row]} or {readings[other][row]}. "
                f"Give --date-order {orders[0]} or --date-order {other}."
            )
    return first
