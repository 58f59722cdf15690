import io

import numpy as np
import pytest
from msgspec.structs import replace
from numpy.lib.stride_tricks import sliding_window_view

from sbviz.export.tables import write_run
from sbviz.market import djia
from sbviz.market.trading import ROUND_DAYS, Order, following, holding, robot, wallet, yearly_growth
from sbviz.scene.daily import run_days
from sbviz.scene.format import Action
from tests.helpers import scene

CLOSES = np.array([50.0, 55.0, 44.0, 44.0, 66.0, 33.0])


def test_a_wallet_follows_the_index_only_between_a_purchase_and_a_sale():
    stances = following([Order(11, buys=True), Order(14, buys=False)], range(10, 16))
    assert wallet(CLOSES, stances) == pytest.approx([100, 99.9, 79.92, 79.92, 119.76012, 119.76012])


def test_an_order_that_is_taken_back_or_changes_nothing_is_free():
    orders = [Order(1, buys=True), Order(1, buys=False), Order(3, buys=False)]
    assert wallet(CLOSES, following(orders, range(6))).tolist() == [100] * 6


def test_holding_pays_one_fee():
    assert wallet(CLOSES, holding(CLOSES)) == pytest.approx(99.9 * CLOSES / 50)


def test_the_robot_holds_for_a_day_after_each_rise():
    stances = robot(CLOSES, close_before=49.0)
    assert stances.tolist() == [True, True, False, False, True, False]
    assert wallet(CLOSES, stances)[-1] == pytest.approx(100 * 1.1 * 0.8 * 0.5 * 0.999**4)


def robots_record(index):
    """Its year and holding's, the share of rounds in which it beats holding, and its median round."""
    rounds = [(days[1:], days[0]) for days in sliding_window_view(index, ROUND_DAYS + 2)[::3]]
    robots = np.array([wallet(closes, robot(closes, before))[-1] for closes, before in rounds])
    holdings = np.array([wallet(closes, holding(closes))[-1] for closes, _ in rounds])
    closes = index[1:]
    years = yearly_growth(closes, robot(closes, index[0])), yearly_growth(closes, holding(closes))
    return *years, (robots > holdings).mean(), np.median(robots) / 100


@pytest.mark.arithmetic
def test_the_robot_wins_on_the_chain_and_loses_on_the_dow():
    assert robots_record(run_days(scene(), djia.PAPER_DAYS).index) == pytest.approx((1.90, 1.00, 1.0, 1.16), abs=0.01)
    assert robots_record(djia.around_1929().closes) == pytest.approx((0.79, 0.84, 0.39, 0.96), abs=0.015)


def table_of(take, days, **options):
    file = io.StringIO()
    write_run(take, days, file, **options)
    return [line.split(",") for line in file.getvalue().splitlines()]


@pytest.mark.parametrize("blocks", [False, True])
def test_a_take_with_trades_gets_a_last_column_and_is_otherwise_the_same(blocks):
    trades = Action(step=2 * 500 + 1, trade="buy"), Action(day=1100, trade="sell")
    plain = table_of(scene(), 1200, blocks=blocks)
    traded = table_of(replace(scene(), actions=trades), 1200, blocks=blocks)
    assert [row[:-1] for row in traded] == plain
    assert traded[0][-1] == "wallet"

    index = {int(row[0]): float(row[1]) for row in traded[1:]}
    worth = {int(row[0]): float(row[-1]) for row in traded[1:]}
    assert (worth[1], worth[2], worth[3]) == (100, 100, 99.9)
    assert worth[1100] == pytest.approx(99.9 * index[1100] / index[3], rel=1e-12)
    assert worth[1101] == worth[1200] == pytest.approx(99.9 * 0.999 * index[1101] / index[3], rel=1e-12)
