"""Which of a market's facts each model has: the simple models, and three chains."""

from dataclasses import dataclass
from functools import cache
from threading import Lock

import numpy as np

from sbviz.market import baselines, djia
from sbviz.market.comovement import US_SHARES, comovement
from sbviz.market.fact_list import RULES, spell
from sbviz.market.facts import Facts, stylized_facts
from sbviz.scene.daily import block_closes, run_days
from sbviz.scene.files import builtin_scenes, load_scene
from sbviz.scene.format import Scene
from sbviz.scene.words import Words

CHAINS = "paper", "nearer-dow", "moody-belt"
MODELS = (*baselines.BASELINES, *CHAINS)
AUDIENCE_MODELS = "walk", "garch", "paper"
SEED = 1

_SHARES_DAYS = 4000
_LEAST_EXCESS = 0.02  # of the shares' correlation in a falling market over that in a rising one
_USUAL_VOLATILITY = 0.01  # for a market that is too short to have its own

_measuring = Lock()  # the window asks ahead, on a thread


@dataclass(frozen=True)
class Cell:
    text: str
    matches: bool | None = None  # None if there is no telling


_UNKNOWN = Cell("–")


@dataclass(frozen=True)
class Row:
    fact: str
    claim: str
    rule: str
    cells: list[Cell]  # the market's, and then one for each of MODELS


@dataclass(frozen=True)
class Ticks:
    """A row of the audience's scoreboard."""

    fact: str  # its label is words.score_FACT
    havers: list[bool | None]  # the market, and then each of AUDIENCE_MODELS


def scoreboard(market: Facts) -> list[Row]:
    """The report's scoreboard, with every number. The simple models are given the market's volatility."""
    models = [_model_facts(name, market.volatility or _USUAL_VOLATILITY) for name in MODELS]
    return [*(_row(key, market, models) for key in _labelled_rules()), _comovement_row()]


def ticks(market: Facts) -> list[Ticks]:
    """The audience's scoreboard: who has each trait at all. The first call takes about a second."""
    with _measuring:
        everyone = [market, *_audience_models()]
    rows = []
    for key in _labelled_rules():
        fact, rule = RULES[key]
        if rule.trait:
            rows.append(Ticks(key, [fact.has_trait(rule, facts) for facts in everyone]))
    return rows


@cache
def _audience_models() -> list[Facts]:
    # No trait depends on the size of the swings.
    return [_model_facts(name, _USUAL_VOLATILITY) for name in AUDIENCE_MODELS]


def _builtin(name: str) -> Scene:
    return load_scene(builtin_scenes()[name])  # by its path, since a user's file can have the same name


@cache
def _chain_facts(name: str) -> Facts:
    return stylized_facts(run_days(_builtin(name), djia.PAPER_DAYS).index)


def _model_facts(name: str, volatility: float) -> Facts:
    if name in CHAINS:
        return _chain_facts(name)
    return stylized_facts(baselines.BASELINES[name](djia.PAPER_DAYS, volatility, SEED))


def _labelled_rules() -> list[str]:
    """The rules that the picture has words for, in the order of those words."""
    keys = [name.removeprefix("score_") for name in Words.__struct_fields__ if name.startswith("score_")]
    return [key for key in keys if key in RULES]


def _cell(value: float | None, style: str, matches: bool | None = None) -> Cell:
    return _UNKNOWN if value is None else Cell(spell(value, style), matches)


def _row(key: str, market: Facts, models: list[Facts]) -> Row:
    fact, rule = RULES[key]
    cells = [_cell(fact.value_for(rule, market), rule.style)]
    for model in models:
        matches = fact.judge(rule, model, market)
        cells.append(_cell(fact.value_for(rule, model), rule.style, matches))
    return Row(key, rule.claim, rule.match.words, cells)


def _comovement_cell(name: str) -> Cell:
    if name in CHAINS:
        prices = block_closes(_builtin(name), _SHARES_DAYS)
        index = prices.mean(axis=1)
    elif name == "fear":
        prices = baselines.fearful_stocks(_SHARES_DAYS, SEED)
        index = np.log(prices).mean(axis=1)
    else:
        return _UNKNOWN  # it has no shares
    excess = comovement(prices, index).excess
    return _cell(excess, ".2f", excess > _LEAST_EXCESS)


@cache
def _comovement_row() -> Row:
    cells = [_UNKNOWN, *map(_comovement_cell, MODELS)]  # the market's index says nothing of its shares
    reference = spell(US_SHARES.excess, ".2f")
    claim = f"shares' correlation when falling, less when rising (20 large US shares have {reference})"
    return Row("comovement", claim, f"above {_LEAST_EXCESS}", cells)
