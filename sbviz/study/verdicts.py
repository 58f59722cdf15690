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


Rule = tuple[Callable[[float, float], bool], str]  # whether model and market agree, and that in words


def _factor(most: float) -> Rule:
    return lambda a, b: a * b > 0 and max(a / b, b / a) < most, f"within a factor of {most:g}"


def _near(most: float) -> Rule:
    return lambda a, b: abs(a - b) < most, f"within {most:g}"


def _kurtosis(facts: Facts) -> float | None:
    return None if facts.excess_kurtosis is None else facts.excess_kurtosis + 3


def _if_decades(measure: Measure) -> Measure:
    """Rare events say little in a series of under twenty years."""
    return lambda facts: measure(facts) if facts.days >= 5000 else None


_RULES: list[tuple[str, Measure, Rule]] = [
    ("volatility", lambda f: f.volatility, _factor(1.1)),
    ("fat tails", _kurtosis, (lambda a, b: (a > 4) == (b > 4), "kurtosis above 4 in both or neither")),
    ("kurtosis (the excess, plus 3)", _kurtosis, _factor(1.5)),
    ("tail exponent of gains", lambda f: f.tails.gain_exponent, _factor(1.2)),
    ("tail exponent of losses", lambda f: f.tails.loss_exponent, _factor(1.2)),
    ("deepest avalanche", _if_decades(lambda f: f.avalanches.deepest), _factor(2)),
    ("days between crashes", _if_decades(lambda f: f.avalanches.days_per_crash), _factor(1.5)),
    ("likeliest gain horizon", lambda f: f.horizons.gain_peak, _factor(1.5)),
    ("likeliest loss horizon", lambda f: f.horizons.loss_peak, _factor(1.5)),
    ("autocorrelation of returns, lag 1", lambda f: f.autocorrelation, _near(0.1)),
    ("volatility clustering, lag 100", lambda f: f.absolute_autocorrelation, _near(0.05)),
]


def verdicts(model: Facts, market: Facts) -> list[Verdict]:
    judged = []
    for claim, measure, (agree, rule) in _RULES:
        ours, theirs = measure(model), measure(market)
        if ours is None or theirs is None:
            judged.append(Verdict(claim, None, "Too few days, or too few such events."))
        else:
            judged.append(Verdict(claim, agree(ours, theirs), f"Model {ours:.3g}, market {theirs:.3g}. Rule: {rule}."))
    judged.append(_asymmetry(model, market))
    return sorted(judged, key=lambda verdict: ("holds", "fails", "undecided").index(verdict.word))


def _asymmetry(model: Facts, market: Facts) -> Verdict:
    ours, theirs = model.horizons, market.horizons
    if ours.losses_come_sooner is None or theirs.losses_come_sooner is None:
        return Verdict("gain-loss asymmetry", None, "Too few days.")
    evidence = (
        f"Losses come {ours.asymmetry} days sooner in the model, {theirs.asymmetry} in the market. "
        "Rule: above 0 with 95% confidence in both or neither."
    )
    return Verdict("gain-loss asymmetry", ours.losses_come_sooner == theirs.losses_come_sooner, evidence)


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
