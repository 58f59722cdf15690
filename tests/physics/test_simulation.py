from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage, stats

import sbviz
from sbviz.physics import belt, logarithm, patches
from sbviz.physics.driver import SLIP
from sbviz.physics.parameters import Belt
from sbviz.physics.simulation import Simulation
from tests.helpers import from_rest, scene


@pytest.mark.parametrize("exponent", [-3.0, -2.0, -1.0, 1.0])
def test_belt_follows_its_power_law(exponent):
    law = Belt(exponent=exponent)
    speeds = belt.speeds(law, 7, -10_000, 50_000)
    expected = {
        -1.0: stats.loguniform(5, 100).cdf,
        1.0: lambda u: (u**2 - 25) / (100**2 - 25),
    }.get(exponent) or stats.truncpareto(-exponent - 1, 20, scale=5).cdf
    assert stats.kstest(speeds, expected).pvalue > 0.01
    assert speeds.mean() == pytest.approx(belt.mean_speed(law), rel=0.015)


@settings(max_examples=25)
@given(st.lists(st.integers(0, 4000), max_size=12), st.sampled_from([1, 0.002, 0.37]), st.booleans())
def test_batching_changes_no_byte(batches, hold, watch):
    whole, pieces = from_rest(belt__hold_days=hold), from_rest(belt__hold_days=hold)
    closes = whole.advance(50_000).closes
    parts = [pieces.advance(steps, watch=watch).closes for steps in [*batches, 50_000 - sum(batches)]]
    assert np.concatenate(parts).tobytes() == closes.tobytes()
    assert pieces.velocities.tobytes() == whole.velocities.tobytes()


def test_a_generic_processor_gives_the_same_bytes(spawn, cli, tmp_path):
    generic = spawn("run", "--days", 300, env={"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)})
    assert generic.communicate()[0] == cli("run", "--days", 300).stdout


def test_the_logarithm_is_within_a_unit_of_the_exact_one():
    chance = np.random.default_rng(1)
    values = np.exp(np.concatenate([chance.normal(0, 0.01, 2000), chance.uniform(-30, 30, 2000), [0]]))
    exact = np.array([float(Decimal(value).ln()) for value in values])
    assert (abs(logarithm.log(values) - exact) <= np.spacing(abs(exact))).all()


def test_stored_seeds_keep_their_runs():
    """Takes rely on this. If it fails, the arithmetic has changed, and old takes need a migration."""
    assert sbviz.simulate(days=20_677).index[[0, -1]].tolist() == [4191.84318766303, 3934.6650552934357]


@pytest.mark.parametrize("blocks", [1, 7, 30, 33])
def test_ensemble_members_equal_single_runs(blocks):
    changed = {"chain.blocks": blocks}
    for seed, member in enumerate(sbviz.ensemble(days=150, seeds=range(15), settings=changed)):
        assert member.tobytes() == sbviz.simulate(days=150, seed=seed, settings=changed).index.tobytes()


@pytest.mark.arithmetic
def test_reference_statistics():
    """Means of 16 seeds against an independent implementation's, within four standard errors and rounding."""
    indexes = sbviz.ensemble(days=20_677, seeds=range(16))
    facts = [sbviz.stylized_facts(index) for index in indexes]
    for measure, mean, deviation in [
        (lambda f: f.volatility, 0.01126, 0.00016),
        (lambda f: f.skewness, -0.80, 0.08),
        (lambda f: f.excess_kurtosis, 5.4, 0.5),
        (lambda f: f.autocorrelation, 0.578, 0.008),
        (lambda f: f.absolute_autocorrelation, 0.0, 0.01),
        (lambda f: f.avalanches.count, 2453, 34),
        (lambda f: f.avalanches.deepest, 0.27, 0.03),
        (lambda f: f.avalanches.days_per_crash, 38, 1),
        (lambda f: f.horizons.gain_within_10, 0.084, 0.003),
        (lambda f: f.horizons.loss_within_10, 0.149, 0.004),
    ]:
        assert np.mean([measure(each) for each in facts]) == pytest.approx(mean, abs=4 * deviation * (2 / 16) ** 0.5)
    assert indexes.mean() == pytest.approx(4049.0, abs=0.9)
    assert {each.horizons.loss_peak for each in facts} <= {3, 4}


def test_slip_patches_are_connected():
    simulation = from_rest()
    simulation.advance(150 * 500)
    record = simulation.advance(200 * 500, watch=True, trace=5)
    labels, _ = ndimage.label(record.trail[:, SLIP] != 0)
    sizes = {label: span.stop - span.start for label, (_, span) in enumerate(ndimage.find_objects(labels), 1)}
    alive = set(labels[-1]) - {0}
    ended = [size for label, size in sizes.items() if label not in alive]
    assert len(ended) > 50
    assert sorted(record.patches[:, patches.BLOCKS]) == sorted(ended)
    assert sorted(each.size for each in simulation.slip_patches) == sorted(sizes[label] for label in alive)


@pytest.mark.parametrize(
    ("changed", "remedy"),
    [({"belt.random": False, "belt.speed": 500}, "Lower belt.speed"), ({"time.dt": 0.5}, "time.dt")],
)
def test_a_broken_run_says_what_to_change(changed, remedy):
    with pytest.raises(sbviz.RunError, match=remedy):
        sbviz.simulate(settings=changed)


def test_bumpers_change_nothing_until_blocks_touch():
    assert sbviz.simulate(settings={"chain.bumpers": True}).index.tobytes() == sbviz.simulate().index.tobytes()
    wild = Simulation(scene(chain__bumpers=True, belt__random=False, belt__speed=500))
    wild.advance(200_000)
    assert wild.bumps > 0
    assert not wild.fault


def test_a_held_block_stays_and_then_slips():
    simulation = from_rest(chain__blocks=1, belt__random=False)
    simulation.hold(0, 200.0)
    simulation.advance(300)
    assert simulation.positions.tolist() == [200.0]
    simulation.release()
    simulation.advance(100)
    assert simulation.positions[0] < 160
