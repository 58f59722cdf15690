"""Each stylized fact against a market, for the simple models and the chains."""

from dataclasses import dataclass
from functools import lru_cache
from threading import Lock

import numpy as np

from sbviz.market import baselines, djia
from sbviz.market.comovement import US_SHARES, Comovement, comovement
from sbviz.market.facts import Facts, stylized_facts
from sbviz.scene.catalogue import block_closes
from sbviz.scene.daily import run_days
from sbviz.scene.files import load_scene
from sbviz.study.verdicts import RULES

CHAINS = "paper", "nearer-dow", "moody-belt"
MODELS = (*baselines.BASELINES, *CHAINS)
FACTS = (
    "volatility", "fat_tails", "monthly_kurtosis", "autocorrelation", "variance_ratio", "clustering", "leverage",
    "asymmetry", "days_per_crash",
)  # fmt: skip
COMOVEMENT = "comovement"
_SEED, _SHARES_DAYS, _LEAST_EXCESS = 1, 4000, 0.02
_measuring = Lock()  # the window asks ahead, on a thread


@dataclass(frozen=True)
class Cell:
    text: str
    matches: bool | None = None  # None if there is no telling


@dataclass(frozen=True)
class Row:
    fact: str
    claim: str
    rule: str
    cells: list[Cell]  # the market's, and then one for each of MODELS


Measured = tuple[Facts, Comovement | None]


@lru_cache(maxsize=1)
def _chains() -> list[Measured]:
    measured = []
    for scene in map(load_scene, CHAINS):
        prices = block_closes(scene, _SHARES_DAYS)
        measured.append(
            (stylized_facts(run_days(scene, djia.PAPER_DAYS).index), comovement(prices, prices.mean(axis=1)))
        )
    return measured


@lru_cache(maxsize=2)
def _simple_models(volatility: float) -> list[Measured]:
    stocks = baselines.fearful_stocks(_SHARES_DAYS, _SEED)
    together = {"fear": comovement(stocks, np.log(stocks).mean(axis=1))}
    return [
        (stylized_facts(model(djia.PAPER_DAYS, volatility, _SEED)), together.get(name))
        for name, model in baselines.BASELINES.items()
    ]


def _spelled(value: float | None, style: str) -> str:
    return "–" if value is None else format(value, "z" + style).replace("-", "−")


def scoreboard(market: Facts) -> list[Row]:
    """The first call takes a second or two. The simple models are given the market's volatility."""
    with _measuring:
        measured = _simple_models(market.volatility or 0.01) + _chains()
    rows = []
    for fact in FACTS:
        rule = RULES[fact]
        cells = [Cell(_spelled(rule.measure(facts), rule.style), rule.judge(facts, market)) for facts, _ in measured]
        rows.append(Row(fact, rule.claim, rule.words, [Cell(_spelled(rule.measure(market), rule.style)), *cells]))
    excesses = [None if each is None else each.falling - each.rising for _, each in measured]
    cells = [Cell(_spelled(each, ".2f"), None if each is None else each > _LEAST_EXCESS) for each in excesses]
    claim = "shares' correlation when falling, less when rising (the market's is of 20 US shares)"
    return [
        *rows,
        Row(COMOVEMENT, claim, f"above {_LEAST_EXCESS}", [Cell(f"{US_SHARES.falling - US_SHARES.rising:.2f}"), *cells]),
    ]
