"""Which column is the price, and when the reader asks."""

from datetime import date, timedelta

import numpy as np
import pytest

from sbviz import InputError, PriceFormat
from sbviz.market.prices.reader import parse_prices

ROWS = 200
NOISE = np.random.default_rng(1).normal(size=(5, ROWS))
CLOSE = (2150 * np.exp(0.01 * NOISE[0].cumsum())).round(2)
OPEN = np.array([2150, *CLOSE[:-1]])
COLUMNS = {
    "close": CLOSE,
    "open": OPEN,
    "high": np.maximum(OPEN, CLOSE) + 3,
    "low": np.minimum(OPEN, CLOSE) - 3,
    "return": CLOSE / OPEN - 1,
    "holding": 4 * CLOSE,
    "shares": np.full(ROWS, 4),
    "gold": 80 * np.exp(0.01 * NOISE[1].cumsum()),
    "wild": 900 * np.exp(0.15 * NOISE[1].cumsum()),
    "rate": 1.08 * np.exp(0.004 * NOISE[2].cumsum()),
    "turnover": 9000 * np.exp(0.04 * NOISE[3].cumsum() + 0.2 * NOISE[4]),
    "row": np.arange(ROWS),
    "even": 100 + 2 * np.arange(ROWS),
}


def read(header, kinds, column=None):
    lines = [f"Date,{header}"]
    for row in range(ROWS):
        cells = [f"{COLUMNS[kind][row]:.10g}" for kind in kinds.split()]
        lines.append(",".join([str(date(2021, 1, 1) + timedelta(row)), *cells]))
    return parse_prices("\n".join(lines).encode(), "test", PriceFormat(column=column)).closes.tolist()


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("index,NASDAQ", "even close"),
        ("Share Price,Value", "close holding"),
        ("Price,Closing value", "close holding"),
        ("High,Low,Last,VIX Close", "high low close gold"),
        ("SPX,GLD,EUR/USD", "close gold rate"),
        ("SPX,USD", "close rate"),
        ("SPX,EUR/USD Close", "close rate"),
        ("SPX,USD price", "close rate"),
        ("SPX,High Yield", "close gold"),
        ("SPX,Total Return", "close gold"),
        ("Bid,Offer", "close high"),
        ("Value,Gold", "turnover close"),
        ("Value,Gold", "wild close"),
        ("Open,High,Low,Deals", "close high low turnover"),
    ],
)
def test_a_doubt_names_the_candidates_and_the_flag_settles_it(header, kinds):
    names = header.split(",")
    with pytest.raises(InputError, match=".*".join(["could be the price", *names, "--column"])):
        read(header, kinds)
    assert read(header, kinds, column=names[kinds.split().index("close")]) == CLOSE.tolist()


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Index,ACME", "row close"),
        ("Price,Shares,Value", "close shares holding"),
        ("Price,Close yesterday", "close open"),
        ("Closing value,Market cap", "close holding"),
        ("Closing value,VIX", "close gold"),
        ("Close,EUR/USD", "close rate"),
        ("Value,Deals", "close turnover"),
        ("DAX,Trading volume,Daily return", "close gold return"),
        ("Open,Time Warner", "open close"),
        ("Open,High,Low,Zavrsna", "open high low close"),
        ("Closing price (INR),Market cap", "close holding"),
        ("ACME close,Average", "close low"),
        ("ACME.High,ACME.Low,ACME.Close,RSI", "high low close gold"),
        ("index,log_return,belt_speed,slipping,block_1", "close return rate shares gold"),
    ],
)
def test_one_plausible_price_is_read_without_a_question(header, kinds):
    assert read(header, kinds) == CLOSE.tolist()


@pytest.mark.parametrize(("header", "kinds"), [("Volume", "turnover"), ("No", "row")])
def test_a_lone_column_that_is_no_price_is_refused(header, kinds):
    with pytest.raises(InputError, match=f"no column of prices.*{header}.*--column 2"):
        read(header, kinds)


def test_a_summary_beside_the_table_is_not_taken_for_it():
    summary = [f"{2015 + row},{CLOSE[20 * row]}" for row in range(8)] + [","] * (ROWS - 8)
    rows = [f"{date(2021, 1, 1) + timedelta(row)},{CLOSE[row]},,{summary[row]}" for row in range(ROWS)]
    with pytest.raises(InputError, match=r"could be the price: 2 \(SPX\), 5 \(Close\)"):
        parse_prices("\n".join(["Date,SPX,,Year,Close", *rows]).encode(), "test", PriceFormat())


def test_notes_on_the_left_of_prices_without_dates_cost_no_day():
    notes = ["Mean,2200.5", "Highest,2400"] + [","] * (ROWS - 2)
    rows = [f"{note},{close}" for note, close in zip(notes, CLOSE, strict=True)]
    assert parse_prices("\n".join([",,SPX", *rows]).encode(), "test", PriceFormat()).closes.tolist() == CLOSE.tolist()


def test_every_candidate_is_listed():
    names = [f"Share {number}" for number in range(41)]
    with pytest.raises(InputError) as question:
        read(",".join(names), "close " * 41)
    assert [name for name in names if f"({name})" not in str(question.value)] == []


def test_one_heading_that_sounds_like_a_quote_does_not_make_another_series_the_price():
    with pytest.raises(InputError, match=r"could be the price.*SPX.*Gold close.*--column"):
        read("SPX,Gold close,High Yield", "close gold rate")
