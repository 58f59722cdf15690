"""Judging a model against a market: a verdict for each rule, and one distance."""

import math
from typing import NamedTuple

from sbviz.market.fact_list import RULES
from sbviz.market.facts import Facts

_WORDS = {True: "holds", False: "fails", None: "undecided"}  # in the order of the report
_MEMORY_WEIGHT = 5  # a difference of 0.2 in an autocorrelation is a gross mismatch


class Verdict(NamedTuple):
    claim: str
    word: str  # "undecided" if either series is too short to tell
    evidence: str


def verdicts(model: Facts, market: Facts) -> list[Verdict]:
    judged = []
    for fact, rule in RULES.values():
        holds = fact.judge(rule, model, market)
        if holds is None:
            evidence = "Too few days, or too few such events."
        else:
            ours, theirs = fact.value_for(rule, model), fact.value_for(rule, market)
            evidence = f"Model {ours:.3g}, market {theirs:.3g}. Rule: {rule.match.words}."
        judged.append(Verdict(rule.claim, _WORDS[holds], evidence))
    return sorted(judged, key=lambda verdict: list(_WORDS.values()).index(verdict.word))


def distance(model: Facts, market: Facts) -> float | None:
    """The root mean square of six differences, in each of which 1 is a gross mismatch."""
    ours, theirs = _coordinates(model), _coordinates(market)
    if ours is None or theirs is None:
        return None
    return math.dist(ours, theirs) / math.sqrt(len(ours))


def _coordinates(facts: Facts) -> list[float] | None:
    """The logarithms of four sizes, and two autocorrelations. None if a series lacks any of them."""
    if facts.excess_kurtosis is None:
        return None
    kurtosis = facts.excess_kurtosis + 3
    coordinates = []
    for size in (facts.volatility, kurtosis, facts.horizons.gain_within_10, facts.horizons.loss_within_10):
        if not size:
            return None
        coordinates.append(math.log(size))
    for memory in (facts.autocorrelation, facts.absolute_autocorrelation):
        if memory is None:
            return None
        coordinates.append(_MEMORY_WEIGHT * memory)
    return coordinates
