"""Judging a model against a market, by rules that are stated with each verdict."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from sbviz.market.facts import Facts

Measure = Callable[[Facts], float | None]


@dataclass(frozen=True)
class Verdict:
    claim: str
    holds: bool | None  # None if either series is too short to tell
    evidence: str

    @property
    def word(self) -> str:
        return "undecided" if self.holds is None else "holds" if self.holds else "fails"


Test = tuple[Callable[[float, float], bool], str]  # whether model and market agree, and that in words


@dataclass(frozen=True)
class Rule:
    claim: str
    measure: Measure
    test: Test
    style: str = ".3g"
    judged: Measure | None = None  # what the test takes, where that is not what is shown

    @property
    def words(self) -> str:
        return self.test[1]

    def judge(self, model: Facts, market: Facts) -> bool | None:
        ours, theirs = map(self.judged or self.measure, (model, market))
        return None if ours is None or theirs is None else self.test[0](ours, theirs)


def _factor(most: float) -> Test:
    return lambda a, b: a * b > 0 and max(a / b, b / a) < most, f"within a factor of {most:g}"


def _near(most: float) -> Test:
    return lambda a, b: abs(a - b) < most, f"within {most:g}"


def _kurtosis(facts: Facts) -> float | None:
    return None if facts.excess_kurtosis is None else facts.excess_kurtosis + 3


def _if_decades(measure: Measure) -> Measure:
    """Rare events say little in a series of under twenty years."""
    return lambda facts: measure(facts) if facts.days >= 5000 else None


RULES = {
    "volatility": Rule("volatility", lambda f: f.volatility, _factor(1.1), ".4f"),
    "fat_tails": Rule(
        "fat tails: kurtosis", _kurtosis, (lambda a, b: (a > 4) == (b > 4), "above 4 in both or neither"), ".1f"
    ),
    "kurtosis": Rule("kurtosis (the excess, plus 3)", _kurtosis, _factor(1.5)),
    "monthly_kurtosis": Rule(
        "kurtosis of monthly changes",
        lambda f: None if f.monthly_kurtosis is None else f.monthly_kurtosis + 3,
        _factor(2),
        ".1f",
    ),
    "gain_exponent": Rule("tail exponent of gains", lambda f: f.tails.gain_exponent, _factor(1.2)),
    "loss_exponent": Rule("tail exponent of losses", lambda f: f.tails.loss_exponent, _factor(1.2)),
    "deepest": Rule("deepest avalanche", _if_decades(lambda f: f.avalanches.deepest), _factor(2)),
    "days_per_crash": Rule(
        "days between crashes", _if_decades(lambda f: f.avalanches.days_per_crash), _factor(1.5), ".0f"
    ),
    "gain_peak": Rule("likeliest gain horizon", lambda f: f.horizons.gain_peak, _factor(1.5)),
    "loss_peak": Rule("likeliest loss horizon", lambda f: f.horizons.loss_peak, _factor(1.5)),
    "autocorrelation": Rule("autocorrelation of returns, lag 1", lambda f: f.autocorrelation, _near(0.1), ".2f"),
    "variance_ratio": Rule("variance ratio over 21 days", lambda f: f.variance_ratio, _factor(1.25), ".2f"),
    "clustering": Rule("volatility clustering, lag 100", lambda f: f.absolute_autocorrelation, _near(0.05), ".2f"),
    "leverage": Rule("leverage", lambda f: f.leverage, _near(0.05), ".3f"),
    "asymmetry": Rule(
        "gain-loss asymmetry, in days",
        lambda f: None if f.horizons.asymmetry is None else float(f.horizons.asymmetry),
        (lambda a, b: a == b, "above 0 with 95% confidence in both or neither"),
        ".0f",
        judged=lambda f: f.horizons.losses_come_sooner,
    ),
}


def verdicts(model: Facts, market: Facts) -> list[Verdict]:
    judged = []
    for rule in RULES.values():
        holds, evidence = rule.judge(model, market), "Too few days, or too few such events."
        if holds is not None:
            evidence = f"Model {rule.measure(model):.3g}, market {rule.measure(market):.3g}. Rule: {rule.words}."
        judged.append(Verdict(rule.claim, holds, evidence))
    return sorted(judged, key=lambda verdict: ("holds", "fails", "undecided").index(verdict.word))


def distance(model: Facts, market: Facts) -> float | None:
    """The root mean square of six differences, in each of which 1 is a gross mismatch.

    They are the log-ratios of volatility, kurtosis, and the shares of starts that gain and that lose within
    ten days, and five times the differences in the two autocorrelations.
    """

    def marks(facts: Facts) -> list[float] | None:
        sizes = facts.volatility, _kurtosis(facts), facts.horizons.gain_within_10, facts.horizons.loss_within_10
        memories = facts.autocorrelation, facts.absolute_autocorrelation
        found = [math.log(size) for size in sizes if size] + [5 * each for each in memories if each is not None]
        return found if len(found) == len(sizes) + len(memories) else None

    ours, theirs = marks(model), marks(market)
    return math.dist(ours, theirs) / math.sqrt(len(ours)) if ours and theirs else None
