"""Numbers with currency signs, thousands marks and either decimal mark."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from sbviz.market.prices.words import CURRENCY_CODES

_CURRENCY = r"(?:[A-Z]{0,3}[$€£¥₹₽₺₩₪₫฿₴₿￥]|[A-Z]{3}|zł|Kč|Ft|kr\.?|lei|Fr\.|Rs\.?|Rp|TL|руб\.?|円|元|원)"
_SPACING = r"(?:[^\S\t]|['’])"  # between thousands
_NUMBER = re.compile(
    rf"""
    (?P<sign>[-+−–(]?) \s* {_CURRENCY}? \s* (?P<inner_sign>[-−(]?)
    (?P<digits>[.,]?[0-9] (?:[0-9.,] | {_SPACING}(?=[0-9]{{3}}))* (?:[eE][-+]?[0-9]{{1,3}})?)
    \s* {_CURRENCY}? \s* (?P<last_sign>[-)]?)
    """,
    re.VERBOSE,
)
_INDEX_NAME = re.compile(r"([A-Z]{3})[ -]?[0-9]+")  # such as WIG20, unless its letters are a currency's
_LONGEST = 60
_THOUSANDS_MARK = {".": ",", ",": "."}  # that goes with each decimal mark
# A number as it may stand under each decimal mark. Groups of two are the Indian way.
_FITS = {
    decimal: re.compile(
        rf"-?([0-9]*|[1-9][0-9]{{0,2}}([{mark}][0-9]{{2,3}})*[{mark}][0-9]{{3}})([{decimal}][0-9]*)?([eE].*)?"
    )
    for decimal, mark in _THOUSANDS_MARK.items()
}
_SHAPE = str.maketrans("23456789", "11111111")  # numbers of one shape fit the same marks


def _is_plain(cell: str) -> bool:
    """Whether it has only digits and at most one point: the usual case, which is quick to tell."""
    return len(cell) <= _LONGEST and cell.isascii() and cell.replace(".", "", 1).isdigit()


def bare(cell: str) -> str | None:
    """The sign, digits and marks of a number. None if the cell holds something else."""
    if _is_plain(cell):
        return cell
    if len(cell) > _LONGEST:
        return None
    name = _INDEX_NAME.fullmatch(cell)
    if name and name[1].lower() not in CURRENCY_CODES:
        return None
    match = _NUMBER.fullmatch(cell)
    if not match:
        return None
    digits = re.sub(_SPACING, "", match["digits"])
    signs = match["sign"] + match["inner_sign"] + match["last_sign"]
    return digits if signs in ("", "+") else f"-{digits}"


def is_error(cell: str) -> bool:
    """Whether it is a spreadsheet's error, such as #DIV/0!"""
    return cell.startswith(("#", "Err:"))


def has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def has_mark(cell: str) -> bool:
    return "." in cell or "," in cell


def _fitting_marks(number: str | None) -> list[str]:
    return [mark for mark, pattern in _FITS.items() if number and pattern.fullmatch(number)]


def is_number(cell: str) -> bool:
    return _is_plain(cell) or bool(_fitting_marks(bare(cell)))


def likeliest_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of nine in ten of the numbers that fit only one, or else both. "0,5%" and "7,69M" count."""
    votes = dict.fromkeys(_FITS, 0)
    for shape, count in Counter(cell.translate(_SHAPE) for cell in cells).items():
        marks = _fitting_marks(bare(shape.rstrip("%KMB ")))
        if len(marks) == 1:
            votes[marks[0]] += count
    winners = [mark for mark in votes if votes[mark] > 0.9 * sum(votes.values())]
    return winners or list(votes)


def value(number: str, decimal: str) -> float:
    """What a `bare` number is worth, or NaN if it is empty or does not fit the decimal mark."""
    if not number or not _FITS[decimal].fullmatch(number):
        return math.nan
    return float(number.replace(_THOUSANDS_MARK[decimal], "").replace(",", "."))
