"""What only a whole column of dates can tell: the order of day and month, the century, and a pattern that fits."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime

import numpy as np

from sbviz.errors import InputError
from sbviz.market.prices.columns import Column
from sbviz.market.prices.dates import Counting, Stamp, parse
from sbviz.market.prices.numbers import has_digit
from sbviz.market.prices.options import PriceFormat, flag
from sbviz.market.prices.words import MONTHS, plain
from sbviz.numeric.arrays import Dates, Ints

_PLACES = {"ymd": (0, 1, 2), "dmy": (2, 1, 0), "mdy": (2, 0, 1)}  # of the year, the month and the day
_NEARLY_ALL = 0.99
_TELLING_WEEKEND_DAYS = 10
_FIELD_ORDERS = ("Ymd", "dmY", "mdY", "ymd", "dmy", "mdy", "Ym", "by", "Y")  # in strptime's letters


def resolve(stamps: Sequence[Stamp], lines: Ints, options: PriceFormat, notes: list[str]) -> Dates:
    """The moment of each stamp, to the second, or NaT if there is no such day."""
    choices = {stamp.orders for stamp in stamps if len(stamp.orders) > 1} or {("ymd",)}
    possible = [order for order in _PLACES if all(order in choice for choice in choices)]
    orders = [options.date_order] if options.date_order else possible
    readings = {order: _read(stamps, order, options.century) for order in orders}
    fullest = min(readings.values(), key=lambda days: np.count_nonzero(np.isnat(days)))
    exists = ~np.isnat(fullest)
    complete = {order: days[exists] for order, days in readings.items() if not np.isnat(days[exists]).any()}
    days = readings[_likeliest_order(complete, lines[exists])]
    if exists.any() and any(stamp.has_short_year for stamp in stamps):
        span = f"{days[exists].min()} to {days[exists].max()}"
        notes.append(f"Two-digit years were read as {span}; --century changes that.")
    moments: Dates = days + np.array([stamp.seconds for stamp in stamps]).astype("timedelta64[s]")
    return moments


def _read(stamps: Sequence[Stamp], order: str, century: int | None) -> Dates:
    """The days of the stamps in this order of fields. A stamp that does not allow it keeps its own order."""
    places = [_PLACES[order if order in stamp.orders else stamp.orders[0]] for stamp in stamps]
    written = np.array([stamp[:3] for stamp in stamps])
    year, month, day = np.take_along_axis(written, np.array(places), axis=1).T
    is_short = np.array([stamp.has_short_year for stamp in stamps])
    if is_short.any():
        year = np.where(is_short, _full_years(year, month, day, century), year)
    return _days(year, month, day)


def _days(year: Ints, month: Ints, day: Ints) -> Dates:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    exists = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (days.astype(months.dtype) == months)
    return np.where(exists, days, np.datetime64("NaT", "D"))


def _count_on(weekdays: str, days: Dates) -> int:
    return int(np.count_nonzero(np.is_busday(days, weekmask=weekdays)))


def _full_years(year: Ints, month: Ints, day: Ints, century: int | None) -> Ints:
    """Two-digit years in full. They run on across the turn of a century, and end as late as the past allows."""
    years: Ints = np.unwrap(year % 100, period=100).astype(int)
    years -= years.min() // 100 * 100
    if century is not None:
        return years + century
    today = date.today()
    tomorrow = np.datetime64(today) + np.timedelta64(1, "D")
    latest: Ints = years + (today.year - years.max()) // 100 * 100
    if (_days(latest, month, day) > tomorrow).any():
        latest -= 100
    # Exchanges close on Sundays, which tells 1925 from 2025.
    sundays = _count_on("Sun", _days(latest, month, day))
    sundays_a_century_earlier = _count_on("Sun", _days(latest - 100, month, day))
    if sundays >= _TELLING_WEEKEND_DAYS and sundays_a_century_earlier == 0:
        return latest - 100
    return latest


def _steps(days: Dates) -> Ints:
    return np.diff(days).astype(int)


def _share_in_order(days: Dates) -> float:
    """The share of the steps that go in the prevailing direction."""
    steps = _steps(days)
    return float(max(np.mean(steps >= 0), np.mean(steps <= 0))) if len(steps) else 1


def _likeliest_order(readings: dict[str, Dates], lines: Ints) -> str:
    """The order of day, month and year that gives the most regular rows. If several do, the user is asked."""
    sorted_orders = [order for order, days in readings.items() if _share_in_order(days) == 1]
    orders = sorted_orders or list(readings)
    gaps = {order: abs(_steps(days)) for order, days in readings.items()}
    if len(lines) > 1:
        # With two-digit years, days read as years leap a year a row. Nobody keeps such a file.
        orders = [order for order in orders if np.median(gaps[order]) < 360] or orders
    if not sorted_orders:  # daily rows are at most a long weekend apart
        orders = [order for order in orders if np.mean(gaps[order] <= 5) > _NEARLY_ALL] or orders
    first, *others = orders
    for other in others:
        differing = np.flatnonzero(readings[other] != readings[first])
        if len(differing):
            row = differing[0]
            raise InputError(
                f"the dates are ambiguous: line {lines[row]} could be {readings[first][row]} or "
                f"{readings[other][row]}. Give {flag('date-order', first)} or {flag('date-order', other)}"
            )
    return first


def unswap(moments: Dates, notes: list[str]) -> Dates:
    """Undo what a spreadsheet does to foreign dates: it swaps day and month wherever it can, and leaves the rest."""
    is_dated = ~np.isnat(moments)
    days = moments[is_dated].astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    year, month = np.divmod(months.astype(int), 12)
    day = (days - months).astype(int) + 1
    could_swap = day <= 12
    if could_swap.all():  # as in monthly rows, which a swap would pass off as daily ones
        return moments
    swapped = np.where(could_swap, _days(year + 1970, month=day, day=month + 1), days)
    is_much_closer = abs(_steps(swapped)).sum() < abs(_steps(days)).sum() / 2
    mends_order = is_much_closer and _share_in_order(days) < 1 and _share_in_order(swapped) > _NEARLY_ALL
    clears_weekends = _count_on("Sat Sun", days) >= _TELLING_WEEKEND_DAYS and _count_on("Sat Sun", swapped) == 0
    if not (mends_order or clears_weekends):
        return moments
    changed = np.flatnonzero(swapped != days)
    notes.append(
        f"Warning: a spreadsheet has swapped day and month in {len(changed):,} rows. They were swapped back, "
        f"so that {days[changed[0]]} was read as {swapped[changed[0]]}."
    )
    mended = moments.copy()
    mended[is_dated] += swapped - days
    return mended


def advice(parts: list[Column], options: PriceFormat, counting: Counting | None) -> str:
    """The remedy for a date that cannot be read: to correct it or, if most are like it, to describe their form."""
    texts = list(filter(has_digit, parts[0].cells))
    readable = [text for text in texts if parse(text, options, counting)]
    if len(parts) > 1 or len(readable) >= len(texts) / 2:
        return "Correct it."
    if all(parse(text, PriceFormat()) for text in texts):
        return "It does not fit --date-format, which this file does not need. Leave that out."
    patterns = _closest_patterns(texts)
    if patterns:
        return "Give " + " or ".join(flag("date-format", pattern) for pattern in patterns)
    rewrite = "Write the dates as 2024-01-31."
    if re.match(r"[0-9]{3}[-/.年]", texts[0]):
        return f"Its year has three digits, as in Taiwan's calendar, where 112 is 2023. {rewrite}"
    names = re.findall(r"[^\W\d_]{3,}", texts[0])
    if names and not any(plain(name) in MONTHS for name in names):
        return f"sbviz knows no month called '{names[-1]}'. {rewrite}"
    return f"{rewrite} A strptime pattern after --date-format can describe other forms."


def _closest_patterns(texts: list[str]) -> list[str]:
    """Of the usual orders of fields that fit every date, those that bring the rows closest together in time."""
    mark = re.sub("[0-9A-Za-z]", "", texts[0])[:1]
    spans = {}
    for order in _FIELD_ORDERS:
        pattern = mark.join(f"%{letter}" for letter in order)
        with suppress(ValueError, re.error):
            days = np.array([datetime.strptime(text, pattern) for text in texts], "datetime64[D]")
            spans[pattern] = abs(_steps(days)).sum()
    return [pattern for pattern, span in spans.items() if span == min(spans.values())]
