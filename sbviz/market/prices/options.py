"""What a user can say about a price file, where the file does not say it."""

from dataclasses import dataclass
from typing import Literal

DateOrder = Literal["dmy", "mdy", "ymd"]


@dataclass(frozen=True, kw_only=True)
class PriceFormat:
    """Each field is also a flag of the commands that read prices. None leaves it to the file."""

    column: str | int | None = None  # a heading, or a number from 1
    decimal: Literal[".", ","] | None = None
    date_order: DateOrder | None = None
    date_format: str | None = None  # for strptime
    century: int | None = None  # of the oldest two-digit year, such as 1900
    sheet: str | None = None
    symbol: str | None = None  # in a table of several shares
