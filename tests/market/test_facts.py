from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sbviz
from sbviz.market import djia
from sbviz.market.baselines import fear_factor, fearful_stocks, garch, random_walk
from sbviz.market.comovement import comovement
from sbviz.market.curves import measure_curves
from sbviz.market.facts import tail_exponent
from sbviz.market.falls import fall_sizes
from sbviz.market.horizons import first_passages
from sbviz.market.summary import Summary

walks = st.lists(st.integers(-3, 3), min_size=1, max_size=80).map(lambda steps: np.cumsum(steps).astype(float))


@given(walks, st.integers(1, 12))
def test_first_passages_against_brute_force(walk, level):
    expected = [
        next((wait for wait, later in enumerate(walk[day:]) if later - walk[day] >= level), 0)
        for day in range(len(walk))
    ]
    assert first_passages(walk, float(level)).tolist() == expected


def test_first_passages_of_a_long_series_against_brute_force():
    walk = np.random.default_rng(1).normal(size=70_001).cumsum()
    waits = first_passages(walk, 100.0)
    assert waits.max() > 10_000 and not waits.all()
    for day in range(0, len(walk), 128):
        assert waits[day] == np.argmax(walk[day:] - walk[day] >= 100)


@given(walks)
def test_falls_against_brute_force(walk):
    expected, depth = [], 0
    for change in [*np.diff(walk), 0]:
        if change >= 0 and depth:
            expected.append(depth)
        depth = depth - change if change < 0 else 0
    assert fall_sizes(walk).tolist() == expected


def test_moments_against_scipy():
    returns = np.convolve(np.random.default_rng(1).standard_t(5, 5000), [0.01, 0.005])
    facts = sbviz.stylized_facts(np.exp(np.cumsum([0, *returns])))
    assert facts.volatility == pytest.approx(returns.std())
    assert facts.skewness == pytest.approx(stats.skew(returns))
    assert facts.excess_kurtosis == pytest.approx(stats.kurtosis(returns))
    assert facts.autocorrelation == pytest.approx(stats.pearsonr(returns[1:], returns[:-1])[0], abs=1e-3)
    assert facts.absolute_autocorrelation == pytest.approx(
        stats.pearsonr(abs(returns[100:]), abs(returns[:-100]))[0], abs=2e-3
    )


def test_errors_match_the_gaussian_formulas():
    errors = [sbviz.stylized_facts(random_walk(10_000, 0.01, seed)).errors for seed in range(20)]
    expected = {"volatility": 0.01 / 20_000**0.5, "skewness": 6**0.5 / 100, "excess_kurtosis": 24**0.5 / 100}
    for name, value in expected.items():
        assert np.mean([each[name] for each in errors]) == pytest.approx(value, rel=0.15)


def test_tail_exponent_of_a_pareto_sample():
    exponent, error = tail_exponent(stats.pareto(3).rvs(100_000, random_state=1))
    assert exponent == pytest.approx(3, abs=3 * error)
    assert error < 0.05


def test_the_walk_has_no_asymmetry_and_fear_has():
    walk, fear = (sbviz.stylized_facts(model(200_000, 0.0116, 1)) for model in (random_walk, fear_factor))
    assert (walk.volatility, fear.volatility) == pytest.approx((0.0116, 0.0116), rel=0.02)
    # Brownian motion's likeliest passage time is level² / 3σ², and daily sampling adds 0.58σ to the level.
    assert walk.horizons.gain_peak == pytest.approx(5.58**2 / 3, abs=1.5)
    assert walk.horizons.losses_come_sooner is False
    assert fear.horizons.losses_come_sooner is True


def test_detrending_takes_the_drift_out_of_horizons():
    rising = random_walk(20_000, 0.01, 1).closes * np.exp(0.002 * np.arange(20_000))
    plain, level = (sbviz.stylized_facts(rising, detrend=detrend).horizons for detrend in (False, True))
    assert plain.gain_within_10 > 3 * plain.loss_within_10
    assert level.gain_within_10 == pytest.approx(level.loss_within_10, rel=0.2)


@pytest.mark.parametrize("closes", [[5.0], [1, 2], np.full(2000, 7.0), 1.01 ** np.arange(2000), np.arange(1, 20.0)])
def test_short_and_flat_series_give_none_not_noise(closes):
    facts = sbviz.stylized_facts(closes)
    assert (facts.skewness, facts.horizons.gain_peak, facts.tails.gain_exponent) == (None, None, None)
    assert "nan" not in str(asdict(facts))
    assert measure_curves(np.array(closes, float)) is None


@pytest.mark.parametrize("closes", [[], [1, 0], [1, np.nan], [[1, 2]], ["a"]])
def test_bad_series_are_refused(closes):
    with pytest.raises(sbviz.InputError):
        sbviz.stylized_facts(closes)


def test_a_gaussian_series_gives_the_gaussian_curve():
    x, y = measure_curves(random_walk(300_000, 0.01, 2).closes).returns
    np.testing.assert_allclose(y[abs(x) < 2.5], stats.norm.pdf(x[abs(x) < 2.5]), rtol=0.08)


def test_shipped_djia_statistics_have_the_published_digits():
    facts = djia.summary().facts
    assert (facts.days, facts.avalanches.count, facts.horizons.loss_peak) == (20_677, 4932, 11)
    assert (facts.volatility, facts.avalanches.deepest) == pytest.approx((0.01163, 0.3664), rel=2e-4)
    assert (facts.horizons.gain_within_10, facts.horizons.loss_within_10) == pytest.approx((0.0499, 0.0695), abs=5e-5)
    assert 17 <= facts.horizons.gain_peak <= 35


@pytest.mark.skipif(not djia.is_installed(), reason="the djia extra is not installed")
def test_shipped_djia_statistics_are_current():
    fresh, shipped = Summary.of(djia.series()), djia.summary()
    assert fresh.facts.horizons.gain_plateau == shipped.facts.horizons.gain_plateau
    for name, curve in vars(fresh.curves).items():
        np.testing.assert_allclose(curve, getattr(shipped.curves, name), rtol=1e-4)


@pytest.mark.arithmetic
def test_the_slower_facts_have_their_reference_values():
    for facts, expected in (
        (djia.summary().facts, (1.071, -0.0705, 9.63)),
        (sbviz.stylized_facts(sbviz.simulate(days=20_677).index), (0.496, 0.003, 0.37)),
        (sbviz.stylized_facts(sbviz.simulate("nearer-dow", 20_677).index), (0.243, 0.025, 3.57)),
    ):
        assert (facts.variance_ratio, facts.leverage) == pytest.approx(expected[:2], abs=6e-4)
        assert facts.monthly_kurtosis == pytest.approx(expected[2], abs=6e-3)


def test_garch_has_no_memory_of_returns_but_leverage_and_clustering():
    everyone = [sbviz.stylized_facts(garch(20_677, 0.0116, seed)) for seed in range(12)]
    assert np.mean([each.variance_ratio for each in everyone]) == pytest.approx(1, abs=0.04)
    assert np.mean([each.leverage for each in everyone]) == pytest.approx(-0.03, abs=0.01)
    assert min(each.absolute_autocorrelation for each in everyone) > 0.02


@pytest.mark.arithmetic
def test_shares_move_together_more_in_a_falling_market():
    prices = sbviz.share_prices(days=10_000)
    assert comovement(prices, prices.mean(axis=1)) == pytest.approx((0.63, 0.56), abs=0.015)
    stocks = fearful_stocks(10_000, 1)
    assert comovement(stocks, np.log(stocks).mean(axis=1)) == pytest.approx((0.085, 0.025), abs=0.01)
