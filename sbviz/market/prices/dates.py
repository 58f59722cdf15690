"""One cell as a date, in any order and many languages. What only the whole column can tell is left to `days`."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from sbviz.market.prices import numbers
from sbviz.market.prices.options import PriceFormat
from sbviz.market.prices.words import DATE_ENDINGS, MONTHS, plain

Counting = Literal["days", "seconds", "milliseconds", "months"]  # what a column of bare numbers counts in
UNITS_A_DAY: dict[Counting, int] = {"days": 1, "seconds": 86_400, "milliseconds": 86_400_000}

_YEAR = "(1[6-9][0-9]{2}|2[01][0-9]{2})"
_TIME = re.compile(
    r"""
    (?:^|[\sT,_]+) (?P<hours>[0-9]{1,2}) : (?P<minutes>[0-9]{2}) (?::(?P<seconds>[0-9]{2}))? (?:[.,][0-9]+)?
    \s* (?:(?P<half>[AaPp])\.?[Mm]\.?)?
    \s* (?:Z|[A-Z]{2,5})? \s* (?:[-+][0-9]{2}:?(?:[0-9]{2})?)?  # the zone, which is ignored
    """,
    re.VERBOSE,
)
_THREE_NUMBERS = re.compile(
    r"""
    (?:[^\W\d]+[.,]*[ ])?  # a weekday
    (?P<first>[0-9]{1,4}) (?P<mark>[-/.] | \s*[年년] | (?=[ ][0-9]{1,2}[ ])) [ ]?
    (?P<middle>[0-9]{1,2}) (?:(?P=mark) | \s*[月월]) [ ]?
    (?P<last>[0-9]{1,4}) [.日일]?
    (?:[ ]?\(?[^\W\d]+\.?\)?)?  # a weekday
    """,
    re.VERBOSE,
)
_COMPACT = re.compile(_YEAR + r"(0[1-9]|1[0-2])([0-3][0-9])(?:[ T]?[0-9]{6}Z?|[.,]0+)?")
_YEAR_AND_MONTH = re.compile(_YEAR + r"(?:[-/M]([0-9]{2})|[.,]([0-9]{1,2}))")
_COUNT = re.compile(r"-?[0-9]{1,13}([.,][0-9]+)?")

_DAY_SECONDS = UNITS_A_DAY["seconds"]
_SPREADSHEET_1927, _SPREADSHEET_2119 = 10_000, 80_000
_UNIX_1973 = 1e8
_UNIX_2286 = 1e10
_LONGEST_STEP_DAYS = 400


class Stamp(NamedTuple):
    """A date's three numbers as written, except that a named month always goes in the middle."""

    first: int
    middle: int
    last: int
    orders: tuple[str, ...] = ("ymd",)  # in which they could be read
    has_short_year: bool = False
    seconds: int = 0


def parse(cell: str, options: PriceFormat, counting: Counting | None = None) -> Stamp | None:
    if len(cell) > 60:
        return None
    if options.date_format:
        return _parse_pattern(cell, options.date_format)
    if counting == "months" and (match := _YEAR_AND_MONTH.fullmatch(cell)):
        month = match[2] or match[3].ljust(2, "0")  # a spreadsheet shows October's 1901.10 as 1901.1
        return Stamp(int(match[1]), int(month), 1)
    if counting in UNITS_A_DAY and _COUNT.fullmatch(cell):
        return _parse_count(cell, counting)
    time = _TIME.search(cell) if ":" in cell else None
    if not time:
        return _parse_day(cell)
    day = cell[: time.start()] + cell[time.end() :]
    stamp = _parse_day(day.strip())
    return stamp._replace(seconds=_seconds(time)) if stamp else None


def parse_day_number(cell: str) -> Stamp | None:
    """A date that has lost its format in a spreadsheet, such as 44974."""
    return _parse_count(cell, "days") if re.fullmatch(r"[1-7][0-9]{4}([.,][0-9]+)?", cell) else None


def seconds_of(time: str) -> int | None:
    """The seconds since midnight. Bare digits count as hhmmss, which keeps hhmm in order too."""
    if time.isascii() and time.isdigit():
        parts = re.findall("..?", time.zfill(len("hhmmss")))
        time = ":".join(parts) if max(map(int, parts)) < 60 else ""
    match = _TIME.fullmatch(time)
    return _seconds(match) if match else None


def _seconds(time: re.Match[str]) -> int:
    hours = int(time["hours"])
    if time["half"]:
        hours %= 12
    if time["half"] in ("P", "p"):
        hours += 12
    return hours * 3600 + int(time["minutes"]) * 60 + int(time["seconds"] or 0)


def counting_of(cells: list[str]) -> Counting | None:
    """What a column of dates counts in, if it holds bare numbers. One cell alone would not tell."""
    if sum(bool(_YEAR_AND_MONTH.fullmatch(cell)) for cell in cells) > len(cells) / 2:
        return "months"
    counts = np.array([float(cell.replace(",", ".")) for cell in cells if _COUNT.fullmatch(cell)])
    if len(counts) <= len(cells) / 2:
        return None
    size = np.median(abs(counts))
    step = np.median(abs(np.diff(counts))) if len(counts) > 1 else 0
    fits_spreadsheet = counts.min() > 0 and size >= _SPREADSHEET_1927 and counts.max() < _SPREADSHEET_2119
    if fits_spreadsheet and step < _LONGEST_STEP_DAYS:
        return "days"
    if size > 1000 * _UNIX_1973 or step > _LONGEST_STEP_DAYS * _DAY_SECONDS:
        return "milliseconds"
    # Whole minutes tell the Unix times around 1970 from a date such as 31012024.
    if size > _UNIX_1973 or (step >= _DAY_SECONDS / 2 and not (np.diff(counts) % 60).any()):
        return "seconds"
    return None


def _stamp_of(moment: datetime, has_short_year: bool = False) -> Stamp:
    seconds = moment.hour * 3600 + moment.minute * 60 + moment.second
    return Stamp(moment.year, moment.month, moment.day, has_short_year=has_short_year, seconds=seconds)


def _parse_pattern(cell: str, pattern: str) -> Stamp | None:
    try:
        return _stamp_of(datetime.strptime(cell, pattern), has_short_year="%y" in pattern)
    except (ValueError, re.error):
        return None


def _parse_count(cell: str, counting: Counting) -> Stamp | None:
    seconds = round(float(cell.replace(",", ".")) * _DAY_SECONDS / UNITS_A_DAY[counting])
    if abs(seconds) >= _UNIX_2286:
        return None
    epoch = datetime(1899, 12, 30) if counting == "days" else datetime(1970, 1, 1)
    return _stamp_of(epoch + timedelta(seconds=seconds))


@lru_cache(maxsize=1024)
def _parse_day(text: str) -> Stamp | None:
    if match := _THREE_NUMBERS.fullmatch(text):
        return _with_orders(match["first"], int(match["middle"]), match["last"], ("dmy", "mdy"))
    if match := _COMPACT.fullmatch(text):
        return Stamp(int(match[1]), int(match[2]), int(match[3]))
    if numbers.is_number(text):
        return None
    if match := re.fullmatch(r"([12][0-9]{3})[- ]?Q([1-4])", text):
        first_month = 3 * int(match[2]) - 2
        return Stamp(int(match[1]), first_month, 1)
    if match := re.fullmatch(r"([12][0-9]{3})-?W(0[1-9]|[1-4][0-9]|5[0-3])", text):
        first_monday = datetime.fromisocalendar(int(match[1]), 1, 1)
        return _stamp_of(first_monday + timedelta(weeks=int(match[2]) - 1))
    return _parse_named_month(text)


def _parse_named_month(text: str) -> Stamp | None:
    spelling = plain(text)
    months = [MONTHS[word] for word in re.findall(r"[^\W\d]+", spelling) if word in MONTHS]
    is_sentence = len(re.findall(r"[^\W\d]{3,}", text)) > 2  # more than a weekday and a month
    endings = re.findall(r"(?<=[0-9])[^\W\d]+", spelling)
    has_typo = any(word not in MONTHS and word not in DATE_ENDINGS for word in endings)  # as "2O" for 20
    if not months or is_sentence or has_typo:
        return None
    month = months[-1]  # a weekday comes first, and Tuesday is "mar." in French and Spanish
    digits = re.findall(r"[0-9]+", text)
    if len(digits) == 2:
        return _with_orders(digits[0], month, digits[1], ("dmy",))
    if len(digits) == 1 and len(digits[0]) in (2, 4) and re.search(r"[0-9]{4}|['’][0-9]{2}", text):
        return Stamp(int(digits[0]), month, 1, has_short_year=len(digits[0]) == 2)
    return None


def _with_orders(first: str, middle: int, last: str, year_last_orders: tuple[str, ...]) -> Stamp | None:
    """A stamp with the orders that its digits allow: four can only be the year, but two could be it at either end."""
    if len(first) == 4 and len(last) <= 2:
        return Stamp(int(first), middle, int(last))
    if len(first) <= 2 and len(last) == 4:
        return Stamp(int(first), middle, int(last), year_last_orders)
    if len(first) <= 2 and len(last) <= 2:
        return Stamp(int(first), middle, int(last), (*year_last_orders, "ymd"), has_short_year=True)
    return None
