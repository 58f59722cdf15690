"""A table's rows as days with prices, and the faults of those that cannot be used."""

import re
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from sbviz.errors import InputError, suggest
from sbviz.market.prices import dates, days, numbers
from sbviz.market.prices.columns import Sample, cell
from sbviz.market.prices.layout import Layout
from sbviz.market.prices.options import PriceFormat, flag
from sbviz.market.prices.table import Table
from sbviz.numeric.arrays import Bools, Dates, Floats, Ints

_LONGEST_FOOTER = 12


@dataclass(frozen=True)
class Rows:
    """Each array has an entry for each row that has, or should have, a price."""

    lines: Ints
    prices: NDArray[Any]  # as `numbers.bare` gives them
    symbols: NDArray[Any]
    faults: NDArray[Any]  # what is wrong with a row, or ""
    moments: Dates  # NaT where there is none
    closes: Floats  # NaN until the decimal mark is known

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, which: Bools | Ints | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[which] for field in fields(self)))

    @property
    def days(self) -> Dates:
        return self.moments.astype("datetime64[D]")

    @property
    def shares(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.symbols)))

    def choice_of_shares(self) -> str:
        shown = ", ".join(self.shares[:50])
        more = f" and {len(self.shares) - 50:,} more" if len(self.shares) > 50 else ""
        return f"it has several shares: {shown}{more}. Choose one, as in {flag('symbol', self.shares[0])}"

    def of_symbol(self, symbol: str) -> Self:
        known = {share.casefold(): share for share in self.shares}
        if symbol.casefold() not in known:
            hint = suggest(symbol, self.shares[:200])
            raise InputError(f"it has no share '{symbol}' for --symbol. {hint}")
        return self[self.symbols == known[symbol.casefold()]]

    def between(self, first: date | None, last: date | None) -> Self:
        """The rows of a period. One without a date counts as inside if the dated rows around it are."""
        if np.isnat(self.moments).all():
            return self
        around = np.array([self._day_above(), self[::-1]._day_above()[::-1]])
        start = np.datetime64(first or date.min)
        end = np.datetime64(last or date.max)
        is_inside = (around.min(axis=0) >= start) & (around.max(axis=0) <= end)
        if not is_inside.any():
            raise InputError(
                f"it runs from {around.min()} to {around.max()}, and has no day between --from and --to. Widen them."
            )
        return self[is_inside]

    def _day_above(self) -> Dates:
        """For each row, its own day, or else that of the nearest dated row above, or else the first."""
        is_dated = ~np.isnat(self.moments)
        above: Dates = self.days[is_dated].take(np.cumsum(is_dated) - 1, mode="clip")
        return above

    def in_time_order(self) -> Self:
        """The sound rows from oldest to newest, without repeats. A date's second price is noted as a fault."""
        sound = np.flatnonzero(self.faults == "")
        order = sound[np.argsort(self.moments[sound], kind="stable")]
        repeats = np.flatnonzero(self.moments[order[1:]] == self.moments[order[:-1]]) + 1
        for earlier, row in zip(order[repeats - 1], order[repeats], strict=True):
            if self.closes[row] == self.closes[earlier]:
                continue
            if self.symbols[row] != self.symbols[earlier] and len(self.shares) > 1:
                raise InputError(self.choice_of_shares())
            self.faults[row] = (
                f"repeats the date of line {self.lines[earlier]} with another price ({self.prices[row]}, not "
                f"{self.prices[earlier]}). Remove one of them."
            )
        return self[np.delete(order, repeats)]

    def refuse_faults(self) -> None:
        bad = self[self.faults != ""]
        if not len(bad):
            return
        message = f"line {bad.lines[0]} {bad.faults[0]}"
        if 1 < len(bad) < len(self):
            message += (
                f" In all, {len(bad):,} of {len(self):,} rows are bad, on lines {bad.lines[0]} to {bad.lines[-1]}."
            )
        stretch = self._longest_sound_stretch()
        if len(stretch) > 1:
            message += f" The longest stretch without a fault is --from {stretch[0]} --to {stretch[-1]}"
        raise InputError(message)

    def _longest_sound_stretch(self) -> Dates:
        """The days of the longest period that has no bad row, in whatever order the rows stand."""
        if np.isnat(self.moments).all():
            return self.days[:0]
        places = self._day_above()
        barriers = np.unique(places[self.faults != ""])
        sound_days = np.setdiff1d(places, barriers)
        return max(np.split(sound_days, np.searchsorted(sound_days, barriers)), key=len)


def collect(table: Table, sample: Sample, layout: Layout, options: PriceFormat, notes: list[str]) -> tuple[Rows, int]:
    """The rows that have or should have a price, and how many others were skipped."""
    date_advice = ""
    unformatted = []  # the places of day numbers among written dates
    found: list[tuple[int, str, str, str]] = []  # each row's line, price, symbol and fault
    stamps = []
    seen = 0
    footer = 0  # how many of the last rows found could be one, such as a total
    for line, cells in table.rows():
        if line < sample.first_line:
            continue
        seen += 1
        text = cell(cells, layout.price.index)
        price = numbers.bare(text)
        stamp = layout.stamp(cells, options)
        if price and not stamp and (stamp := dates.parse_day_number(layout.date_text(cells))):
            unformatted.append(len(found))
        fault = ""
        if price is None:
            is_day = bool(stamp) if layout.date_parts else not re.search(r"[^\W\d]{4}", text)
            if not is_day or not numbers.has_digit(text) or numbers.is_error(text):
                continue
            fault = f"has '{text[:40]}' where a price should be. Correct or remove it."
        elif layout.date_parts and not stamp:
            when = layout.date_text(cells)
            # A formula that failed can leave the first date empty.
            if numbers.is_error(when) or (not when and line == sample.first_line):
                continue
            date_advice = date_advice or days.advice(layout.date_parts, options, layout.counting)
            fault = f"has a price, but '{when[:40]}' is not a date that can be read. {date_advice}"
            is_nearly_a_date = sum(map(str.isdigit, when)) > 3 and not re.search(r"[^\W\d]{5}", when)
            footer = 0 if is_nearly_a_date else footer + 1
        elif not table.is_sheet and numbers.is_number(cell(cells, sample.width)):
            fault = (
                f"has {len(cells)} cells, but the table has {sample.width} columns. If its numbers contain the "
                "separator, put them in quotes."
            )
        if stamp:
            footer = 0
        symbol = cell(cells, layout.symbol.index) if layout.symbol else ""
        found.append((line, price or "", symbol, fault))
        stamps.append(stamp)
    if not found:
        raise InputError(f"column '{layout.price.name}' holds no prices. Choose another with --column.")
    if 0 < footer <= _LONGEST_FOOTER and footer < len(found):
        del found[-footer:], stamps[-footer:]
    rows = _as_arrays(found, stamps, options, notes)
    for row in unformatted:  # five digits are a date only if it lies within a year of a neighbour
        around = rows.moments[max(row - 1, 0) : row + 2]
        if not (abs(np.diff(around)) <= np.timedelta64(366, "D")).any():
            rows.faults[row] = "has a number where a date should be. Correct it."
    return rows, seen - len(found)


def _as_arrays(
    found: list[tuple[int, str, str, str]], stamps: list[dates.Stamp | None], options: PriceFormat, notes: list[str]
) -> Rows:
    lines, prices, symbols, faults = np.array(found, object).T
    moments = np.full(len(lines), "NaT", "datetime64[s]")
    is_dated = np.array([stamp is not None for stamp in stamps])
    if is_dated.any():
        moments[is_dated] = days.resolve(list(filter(None, stamps)), lines[is_dated], options, notes)
        order = f"the order {options.date_order}" if options.date_order else "the order of the other dates"
        faults[np.isnat(moments) & (faults == "")] = f"has a date that does not exist in {order}. Correct it."
    return Rows(lines.astype(int), prices, symbols, faults, moments, np.full(len(lines), np.nan))
