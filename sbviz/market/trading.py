"""The rules of the trading game: a wallet that is all in the index or all in cash, and changes over only at a close."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Bools, Floats

STAKE = 100.0  # in cash, at the start
FEE = 0.001  # of the wallet, for each purchase and each sale
ROUND_DAYS = 60  # from a round's first close to its last
DAYS_A_YEAR = 252

Stances = Bools  # for each close: whether the wallet is in the index after it


class Order(NamedTuple):
    day: int  # at whose close it is filled
    buys: bool


def following(orders: Sequence[Order], days: range) -> Stances:
    """The stances that orders lead to. They come oldest first, and only the last for each close counts."""
    filled = [bisect_right(orders, day, key=lambda order: order.day) for day in days]
    return np.array([count > 0 and orders[count - 1].buys for count in filled], bool)


def holding(closes: Floats) -> Stances:
    """Buy at the first close, and never sell."""
    return np.ones(len(closes), bool)


def robot(closes: Floats, close_before: float) -> Stances:
    """Hold for a day after each rise, trading at the very close that showed it."""
    return np.diff(closes, prepend=close_before) > 0


def wallet(closes: Floats, stances: Stances) -> Floats:
    """The wallet's worth after each close. Nothing is sold at the end."""
    return compounded(STAKE, growth(closes, stances))


def compounded(worth: float, factors: Floats) -> Floats:
    """The worth after each factor in turn, so that a long run gives the same digits however it is cut up."""
    return np.cumprod(np.append(worth, factors))[1:]


def growth(closes: Floats, stances: Stances) -> Floats:
    """The factor by which each close changes a wallet that was in cash before the first."""
    was_in = np.append(False, stances[:-1])
    moves = np.append(1.0, closes[1:] / closes[:-1])
    factors: Floats = np.where(was_in, moves, 1.0) * np.where(stances != was_in, 1 - FEE, 1.0)
    return factors


def yearly_growth(closes: Floats, stances: Stances) -> float:
    """The factor of an average year. It goes by logarithms, since the chain makes the robot too rich for a float."""
    years = (len(closes) - 1) / DAYS_A_YEAR
    return math.exp(np.log(growth(closes, stances)).sum() / years)
