"""One record for each stylized fact. The table of `stats`, the verdicts, the scoreboard and sweeps all read these."""

from collections.abc import Callable
from dataclasses import dataclass

from sbviz.market.facts import MANY_DAYS, Facts, Range

Measure = Callable[[Facts], float | None]

_GAUSSIAN_KURTOSIS = 3
_DECADES = 5000  # days; rare events say little in a series of under twenty years


def _nothing(_: Facts) -> None:
    return None


def spell(value: float, style: str) -> str:
    """The number with a true minus sign, and none before a zero."""
    text = format(value, style if isinstance(value, int) else "z" + style)
    return text.replace("-", "−")


@dataclass(frozen=True)
class Match:
    """When a model's value counts as the market's."""

    words: str
    holds: Callable[[float, float], bool]


def _within(most: float) -> Match:
    return Match(f"within {most:g}", lambda a, b: abs(a - b) < most)


def _within_factor(most: float) -> Match:
    return Match(f"within a factor of {most:g}", lambda a, b: a * b > 0 and max(a / b, b / a) < most)


def _both_above(limit: float) -> Match:
    return Match(f"above {limit:g} in both or neither", lambda a, b: (a > limit) == (b > limit))


@dataclass(frozen=True)
class Trait:
    """When a series has a thing at all, however much of it."""

    words: str
    holds: Callable[[float], bool]


@dataclass(frozen=True)
class Rule:
    """A way to judge a model by a fact. Each gives a verdict in the report."""

    claim: str  # it completes "Does the model have the market's…"
    match: Match
    style: str = ".3g"  # of its values on the scoreboard
    key: str = ""  # the fact's, if left out; the scoreboard has the rules for which `Words` has a score_KEY
    plus: float = 0.0  # added to the fact's value
    fewest_days: int = 0
    judged: Measure | None = None  # what the match takes, where that is not the value
    trait: Trait | None = None  # puts it on the audience's scoreboard


@dataclass(frozen=True)
class Fact:
    key: str  # its column in a sweep
    label: str  # its row in the table of `stats` and of the report
    measure: Measure
    style: str  # a format specification
    rules: tuple[Rule, ...] = ()
    error: Measure = _nothing  # shown after ±, unless `Facts.errors` has one under the key
    span: Callable[[Facts], Range | None] = _nothing  # shown in brackets
    absence: Callable[[Facts], str | None] = _nothing  # what to say if a series simply has no such thing
    in_paper: str = ""  # what Sándor and Néda report
    in_sweeps: bool = True

    def text(self, facts: Facts) -> str:
        """The value with its uncertainty, or why there is none."""
        value = self.measure(facts)
        if value is None:
            shortage = "too few days" if facts.days < MANY_DAYS else "too few cases"
            return self.absence(facts) or shortage
        text = spell(value, self.style)
        error = facts.errors.get(self.key, self.error(facts))
        if error is not None:
            text += f" ± {spell(error, self.style)}"
        span = self.span(facts)
        if span is not None:
            text += f" ({spell(span[0], self.style)} to {spell(span[1], self.style)})"
        return text

    def value_for(self, rule: Rule, facts: Facts) -> float | None:
        value = self.measure(facts)
        if value is None or facts.days < rule.fewest_days:
            return None
        return value + rule.plus

    def judge(self, rule: Rule, model: Facts, market: Facts) -> bool | None:
        """None if either series is too short to tell."""
        ours, theirs = self._judged(rule, model), self._judged(rule, market)
        if ours is None or theirs is None:
            return None
        return rule.match.holds(ours, theirs)

    def has_trait(self, rule: Rule, facts: Facts) -> bool | None:
        value = self._judged(rule, facts)
        return None if value is None or rule.trait is None else rule.trait.holds(value)

    def _judged(self, rule: Rule, facts: Facts) -> float | None:
        return rule.judged(facts) if rule.judged else self.value_for(rule, facts)


def _none_without_falls(facts: Facts) -> str | None:
    return None if facts.avalanches.count else "none"


def _no_crash_if_looked_for(facts: Facts) -> str | None:
    """Crashes are looked for in any series that is long enough to have a skewness."""
    return None if facts.skewness is None else "no crash"


FACTS = (
    Fact(
        "volatility",
        "Volatility σ",
        lambda facts: facts.volatility,
        ".4f",
        rules=(Rule("volatility", _within_factor(1.1), ".4f"),),
        in_paper="0.011 for both",
    ),
    Fact("skewness", "Skewness", lambda facts: facts.skewness, ".2f"),
    Fact(
        "excess_kurtosis",
        "Excess kurtosis",
        lambda facts: facts.excess_kurtosis,
        ".1f",
        rules=(
            Rule(
                "fat tails: kurtosis",
                _both_above(4),
                ".1f",
                key="fat_tails",
                plus=_GAUSSIAN_KURTOSIS,
                trait=Trait("above 4", lambda kurtosis: kurtosis > 4),
            ),
            Rule("kurtosis (the excess, plus 3)", _within_factor(1.5), key="kurtosis", plus=_GAUSSIAN_KURTOSIS),
        ),
    ),
    Fact(
        "gain_exponent",
        "Tail exponent, gains",
        lambda facts: facts.tails.gain_exponent,
        ".1f",
        rules=(Rule("tail exponent of gains", _within_factor(1.2)),),
        error=lambda facts: facts.tails.gain_error,
    ),
    Fact(
        "loss_exponent",
        "Tail exponent, losses",
        lambda facts: facts.tails.loss_exponent,
        ".1f",
        rules=(Rule("tail exponent of losses", _within_factor(1.2)),),
        error=lambda facts: facts.tails.loss_error,
    ),
    Fact(
        "autocorrelation",
        "Autocorrelation, lag 1",
        lambda facts: facts.autocorrelation,
        ".3f",
        rules=(
            Rule(
                "autocorrelation of returns, lag 1",
                _within(0.1),
                ".2f",
                trait=Trait("between −0.1 and 0.1", lambda memory: abs(memory) < 0.1),
            ),
        ),
    ),
    Fact(
        "absolute_autocorrelation",
        "… of sizes, lag 100",
        lambda facts: facts.absolute_autocorrelation,
        ".2f",
        rules=(
            Rule(
                "volatility clustering, lag 100",
                _within(0.05),
                ".2f",
                key="clustering",
                trait=Trait("above 0.05", lambda memory: memory > 0.05),
            ),
        ),
    ),
    Fact(
        "variance_ratio",
        "Variance ratio, 21 days",
        lambda facts: facts.variance_ratio,
        ".2f",
        rules=(
            Rule(
                "variance ratio over 21 days",
                _within_factor(1.25),
                ".2f",
                trait=Trait("above 0.8", lambda ratio: ratio > 0.8),
            ),
        ),
    ),
    Fact(
        "leverage",
        "Leverage",
        lambda facts: facts.leverage,
        ".3f",
        rules=(Rule("leverage", _within(0.05), ".3f"),),
    ),
    Fact(
        "monthly_kurtosis",
        "Monthly excess kurtosis",
        lambda facts: facts.monthly_kurtosis,
        ".1f",
        rules=(Rule("kurtosis of monthly changes", _within_factor(2), ".1f", plus=_GAUSSIAN_KURTOSIS),),
    ),
    Fact("avalanches", "Index avalanches", lambda facts: facts.avalanches.count, ","),
    Fact(
        "deepest",
        "Deepest, log units",
        lambda facts: facts.avalanches.deepest,
        ".3f",
        rules=(Rule("deepest avalanche", _within_factor(2), fewest_days=_DECADES),),
        absence=_none_without_falls,
    ),
    Fact(
        "deepest_points",
        "Deepest, points",
        lambda facts: facts.avalanches.deepest_points,
        ",.6g",
        absence=_none_without_falls,
        in_sweeps=False,
    ),
    Fact(
        "days_per_crash",
        "Days per crash",
        lambda facts: facts.avalanches.days_per_crash,
        ",.0f",
        rules=(Rule("days between crashes", _within_factor(1.5), ".0f", fewest_days=_DECADES),),
        absence=_no_crash_if_looked_for,
    ),
    Fact("level", "Horizon level", lambda facts: facts.horizons.level, ".4f", in_sweeps=False),
    Fact(
        "gain_peak",
        "Gain peak (plateau)",
        lambda facts: facts.horizons.gain_peak,
        "d",
        rules=(Rule("likeliest gain horizon", _within_factor(1.5)),),
        span=lambda facts: facts.horizons.gain_plateau,
        in_paper="DJIA 25",
    ),
    Fact(
        "loss_peak",
        "Loss peak (plateau)",
        lambda facts: facts.horizons.loss_peak,
        "d",
        rules=(Rule("likeliest loss horizon", _within_factor(1.5)),),
        span=lambda facts: facts.horizons.loss_plateau,
        in_paper="DJIA about 10",
    ),
    Fact(
        "asymmetry",
        "Asymmetry (95% range)",
        lambda facts: facts.horizons.asymmetry,
        "d",
        rules=(
            Rule(
                "gain-loss asymmetry, in days",
                Match("above 0 with 95% confidence in both or neither", lambda a, b: a == b),
                ".0f",
                judged=lambda facts: facts.horizons.losses_come_sooner,
                trait=Trait("above 0 with 95% confidence", bool),
            ),
        ),
        span=lambda facts: facts.horizons.asymmetry_range,
        in_paper="DJIA about 15",
        in_sweeps=False,
    ),
    Fact("gain_within_10", "Gain within 10 days", lambda facts: facts.horizons.gain_within_10, ".1%"),
    Fact("loss_within_10", "Loss within 10 days", lambda facts: facts.horizons.loss_within_10, ".1%"),
    Fact("gain_never", "Starts that never gain", lambda facts: facts.horizons.gain_never, ",", in_sweeps=False),
    Fact("loss_never", "Starts that never lose", lambda facts: facts.horizons.loss_never, ",", in_sweeps=False),
)

RULES = {rule.key or fact.key: (fact, rule) for fact in FACTS for rule in fact.rules}
