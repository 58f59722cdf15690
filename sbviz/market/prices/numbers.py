"""Numbers with currency signs, thousands marks and either decimal mark."""

import re
from collections.abc import Iterable

_CURRENCY = r"(?:[A-Z]{0,3}[$€£¥₹₽₺₩₪₫฿₴₿￥]|[A-Z]{3}|zł|Kč|Ft|kr\.?|lei|Fr\.|Rs\.?|Rp|TL|руб\.?|円|元|원)"
_NUMBER = re.compile(
    rf"([-+−–(]?)\s*{_CURRENCY}?\s*([-−(]?)([.,]?[0-9](?:[0-9.,]|[\s'’](?=[0-9]{{3}}))*(?:[eE][-+]?[0-9]{{1,3}})?)"
    rf"\s*{_CURRENCY}?\s*([-)]?)"
)
_SPACING = re.compile(r"[\s'’]")
# A number as it may stand under each decimal mark. Groups of two are the Indian way.
_FITS = {
    decimal: re.compile(
        rf"-?([0-9]*|[1-9][0-9]{{0,2}}([{mark}][0-9]{{2,3}})*[{mark}][0-9]{{3}})([{decimal}][0-9]*)?([eE].*)?"
    )
    for decimal, mark in (".,", ",.")
}
_LONGEST = 60


def bare(cell: str) -> str | None:
    """The sign, digits and marks of a number. None if the cell holds something else."""
    if len(cell) <= _LONGEST and cell.isascii() and cell.replace(".", "", 1).isdigit():
        return cell  # the usual case, quickly
    match = _NUMBER.fullmatch(cell) if len(cell) <= _LONGEST else None
    if not match:
        return None
    sign = "-" if (match[1] + match[2] + match[4]).strip("+") else ""
    return sign + _SPACING.sub("", match[3])


def is_error(cell: str) -> bool:
    """A spreadsheet's, such as #DIV/0!"""
    return cell.startswith(("#", "Err:"))


def fits(number: str, decimal: str) -> bool:
    return _FITS[decimal].fullmatch(number) is not None


def is_number(cell: str) -> bool:
    return (number := bare(cell)) is not None and (fits(number, ".") or fits(number, ","))


def likeliest_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of nine in ten telling numbers, percentages and "7,69M" among them, or else both marks."""
    told = dict.fromkeys(".,", 0)
    for cell in cells:
        if ("." in cell or "," in cell) and (number := bare(cell.rstrip("%KMB "))):
            for mark, other in (".,", ",."):
                told[mark] += fits(number, mark) and not fits(number, other)
    return [mark for mark in told if told[mark] > 0.9 * sum(told.values())] or list(told)


def value(number: str, decimal: str) -> float:
    return float(number.replace(",", "") if decimal == "." else number.replace(".", "").replace(",", "."))
