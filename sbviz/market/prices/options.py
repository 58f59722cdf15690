"""What a user can say about a price file, where the file does not say it."""

import re
import shlex
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class PriceFormat:
    """Each field is also a flag of the commands that read prices. None leaves it to the file."""

    column: str | int | None = None  # a heading, or a number from 1
    decimal: Literal[".", ","] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    date_format: str | None = None  # for strptime
    century: int | None = None  # of the oldest two-digit year, such as 1900
    sheet: str | None = None
    symbol: str | None = None  # in a table of several shares


def flag(name: str, value: object) -> str:
    """A flag to paste into any shell. No full stop may follow it, since that would be pasted too."""
    text = str(value)
    if text.startswith("-"):
        return f'"--{name}={text}"'
    if re.fullmatch(r"\w[\w-]*", text):
        return f"--{name} {text}"
    if re.search(r'[$`"!\\]', text):  # these keep a meaning between double quotes
        return f"--{name} {shlex.quote(text)}"
    return f'--{name} "{text}"'
