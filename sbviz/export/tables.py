"""Numbers as tables: a run as CSV, and the stylized facts as rows to read."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import astuple, fields
from typing import NamedTuple, TextIO

import numpy as np

from sbviz.market import trading
from sbviz.market.fact_list import FACTS
from sbviz.market.facts import Close, Facts
from sbviz.numeric.arrays import Floats
from sbviz.physics.driver import INDEX
from sbviz.physics.patches import BLOCKS, END, FIRST_BLOCK, SLID, START, magnitudes
from sbviz.scene import actions
from sbviz.scene.daily import Run, as_run, most_blocks, orders_among, padded, records_in_batches
from sbviz.scene.format import Scene
from sbviz.scene.game import ends_on_real_market

log = logging.getLogger(__name__)


def write_run(scene: Scene, days: int, file: TextIO, *, blocks: bool = False, quiet: bool = False) -> None:
    """Write a CSV row for each day, at full precision. A block that the chain lacks at the time has an empty cell."""
    block_count = most_blocks(scene) if blocks else 0
    headings = [field.name for field in fields(Run)]
    headings += [f"block_{number}" for number in range(1, block_count + 1)]
    run, changes = actions.outcome(scene)
    orders = orders_among(changes, run.time.steps_per_day)
    if orders:
        headings.append("wallet")
        if ends_on_real_market(scene):
            log.warning("This round was played on a real market. The wallet is what its trades make on the chain.")
    file.write(",".join(headings) + "\n")
    day_before: list[np.ndarray] = []  # a batch's first return needs it
    days_written = 0
    worth = trading.STAKE
    for _, record in records_in_batches(scene, days, trace=blocks, quiet=quiet):
        if not len(record.closes):
            continue
        closes = np.concatenate([*day_before, record.closes])
        day_numbers, *columns = astuple(as_run(closes))
        if blocks:
            columns += list(padded(record.trail, block_count).T)
        if orders and len(day_numbers):
            columns.append(_wallet_after(days_written, worth, closes[:, 0, INDEX], orders))
            worth = columns[-1][-1]
        _write_rows(file, [days_written + day_numbers, *columns])
        day_before = [record.closes[-1:]]
        days_written += len(day_numbers)


def _wallet_after(day: int, worth: float, index: Floats, orders: Sequence[trading.Order]) -> Floats:
    """The wallet after each later close. `index` begins with the close of `day`, when the wallet had `worth`."""
    stances = trading.following(orders, range(day, day + len(index)))
    return trading.compounded(worth, trading.growth(index, stances)[1:])


def write_avalanches(scene: Scene, days: int, file: TextIO, *, quiet: bool = False) -> None:
    """Write a CSV row for each slip patch, in the order in which they end."""
    for batch, (setup, record) in enumerate(records_in_batches(scene, days, watch=True, quiet=quiet)):
        patches = record.patches
        per_day = setup.time.steps_per_day
        columns = {
            "day": patches[:, START] / per_day,
            "blocks": patches[:, BLOCKS].astype(int),
            "slip": patches[:, SLID],
            "first_block": (patches[:, FIRST_BLOCK] + 1).astype(int),
            "duration": (patches[:, END] - patches[:, START]) / per_day,
            "magnitude": magnitudes(patches[:, SLID], setup.chain).round(6),
        }
        if batch == 0:
            file.write(",".join(columns) + "\n")
        _write_rows(file, columns.values())


def _write_rows(file: TextIO, columns: Iterable[np.ndarray]) -> None:
    rows = zip(*(column.tolist() for column in columns), strict=True)
    file.writelines(",".join(map(repr, row)).replace("nan", "") + "\n" for row in rows)


class FactRow(NamedTuple):
    label: str
    cells: list[str]  # one for each series
    in_paper: str = ""  # what Sándor and Néda report


def _date_or_price(close: Close) -> str:
    return close.date or f"{close.close:,.6g}"


def fact_rows(everyone: Sequence[Facts]) -> list[FactRow]:
    return [
        FactRow("Days", [f"{facts.days:,}" for facts in everyone], "over 20,000"),
        FactRow("First", [_date_or_price(facts.first) for facts in everyone]),
        FactRow("Last", [_date_or_price(facts.last) for facts in everyone]),
        *(FactRow(fact.label, [fact.text(facts) for facts in everyone], fact.in_paper) for fact in FACTS),
    ]
