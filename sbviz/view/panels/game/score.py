"""How a round of the trading game stands. It holds no price from the future, so no panel can give one away."""

import math
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from sbviz.market import trading
from sbviz.market.series import Series
from sbviz.market.trading import ROUND_DAYS, Order, Stances
from sbviz.numeric.arrays import Dates, Floats
from sbviz.physics.driver import INDEX
from sbviz.playback.game_round import Round
from sbviz.playback.moment.moment import Moment
from sbviz.playback.timeline import Timeline
from sbviz.scene.daily import orders_among

LEAD_IN_DAYS = 6  # that are shown before the first close
LEAST_MARKET_DAYS = LEAD_IN_DAYS + ROUND_DAYS + 1
_COUNT_FROM = 3
_SANE_PRICES = 1e-9, 1e9  # a run that blew up is still drawn


class Wallet(NamedTuple):
    """After each close of the round so far."""

    worths: Floats
    stances: Stances

    @property
    def worth(self) -> float:
        return float(self.worths[-1]) if len(self.worths) else trading.STAKE

    @property
    def is_in(self) -> bool:
        return bool(len(self.stances) and self.stances[-1])


class YearlyGrowth(NamedTuple):
    """What the robot and holding make in a year, as factors, over all the days at hand."""

    days: int
    robot: float
    holding: float


@dataclass(frozen=True)
class Standing:
    day: float  # from the first close
    lead_in: Floats  # the closes before it
    closes: Floats  # from it on
    orders: list[Order]  # the class's, by the round's days
    live_price: float | None = None  # between closes, which only the chain has
    record: YearlyGrowth | None = None  # once the round is over
    dates: Dates | None = None  # of a real round, once it is over

    @property
    def is_over(self) -> bool:
        return self.day >= ROUND_DAYS

    @property
    def countdown(self) -> int:
        """Before the first close."""
        return math.ceil(-self.day * _COUNT_FROM)

    @property
    def days_left(self) -> int:
        return min(max(math.ceil(ROUND_DAYS - self.day), 0), ROUND_DAYS)

    @cached_property
    def you(self) -> Wallet:
        return self._wallet(trading.following(self.orders, range(len(self.closes))))

    @cached_property
    def holding(self) -> Wallet:
        return self._wallet(trading.holding(self.closes))

    @cached_property
    def robot(self) -> Wallet:
        return self._wallet(trading.robot(self.closes, self.lead_in[-1]))

    @property
    def pending(self) -> Order | None:
        """The order that the next close will fill."""
        if self.is_over or not self.orders or self.orders[-1].buys == self.you.is_in:
            return None
        return self.orders[-1]

    def _wallet(self, stances: Stances) -> Wallet:
        return Wallet(trading.wallet(self.closes, stances), stances)


def orders_until(timeline: Timeline, step: int) -> list[Order]:
    """A rewound run has later ones too."""
    made = (change for change in timeline.changes if change.step <= step)
    return orders_among(made, timeline.run.time.steps_per_day)


def on_chain(moment: Moment, this_round: Round) -> Standing:
    """The round must have opened."""
    day = this_round.day_at(moment.position)
    last_known = this_round.first_day + min(math.floor(day), ROUND_DAYS)
    oldest, closes = moment.timeline.closes(0, last_known)
    index = np.nan_to_num(closes[:, INDEX]).clip(*_SANE_PRICES)
    before, since = np.split(index, [this_round.first_day - oldest])
    orders = _orders_of(moment, this_round)
    if day >= ROUND_DAYS:
        return Standing(day, before[-LEAD_IN_DAYS:], since, orders, record=_record_of(index))
    live_price = float(np.clip(moment.chain.index, *_SANE_PRICES))
    return Standing(day, before[-LEAD_IN_DAYS:], since, orders, live_price=live_price)


def on_market(moment: Moment, this_round: Round, market: Series) -> Standing:
    """The seed deals a stretch of the market, which must have LEAST_MARKET_DAYS."""
    day = this_round.day_at(moment.position)
    stretches = len(market.closes) - LEAST_MARKET_DAYS + 1
    # Of all of Python's and numpy's draws, only this one is promised to stay the same, as takes need.
    first = LEAD_IN_DAYS + int(Random(moment.setup.seed).random() * stretches)
    known = slice(first, first + min(math.floor(day), ROUND_DAYS) + 1)
    lead_in = market.closes[first - LEAD_IN_DAYS : first]
    orders = _orders_of(moment, this_round)
    if day < ROUND_DAYS:
        return Standing(day, lead_in, market.closes[known], orders)
    dates = None if market.dates is None else market.dates[known]
    return Standing(day, lead_in, market.closes[known], orders, record=_record_of(market.closes), dates=dates)


def _orders_of(moment: Moment, this_round: Round) -> list[Order]:
    orders = orders_until(moment.timeline, int(moment.position))
    return [order._replace(day=order.day - this_round.first_day) for order in orders]


def _record_of(closes: Floats) -> YearlyGrowth:
    robot = trading.yearly_growth(closes, trading.robot(closes, close_before=closes[0]))
    holding = trading.yearly_growth(closes, trading.holding(closes))
    return YearlyGrowth(len(closes), robot, holding)
