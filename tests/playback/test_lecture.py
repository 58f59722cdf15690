"""The lecture's steps, and the claims in their captions."""

import numpy as np
import pytest

import sbviz
from sbviz.market import djia
from sbviz.scene.format import Action
from tests.helpers import drawn, ready_player, state_of


def at_step(number, seconds):
    player = ready_player("lecture")
    player.go_to_step(number - 1)
    player.tick(seconds)
    return player


def test_a_step_starts_the_same_forwards_backwards_and_after_meddling():
    player, seen = ready_player("lecture"), {}
    steps = range(len(player.scene.steps))
    for step in [*steps, *reversed(steps)]:
        player.go_to_step(step)
        player.tick(0)
        picture = state_of(player), drawn(player, (640, 360)).canvas.pixels.tobytes()
        assert seen.setdefault(step, picture) == picture
        assert player.view.caption == player.scene.steps[step].caption
        player.do(Action(belt={"speed": 2.0}, view={"zoom": 2.0, "overlays": ("forces",)}))
        player.tick(0.3)
    assert len(set(map(str, seen.values()))) == 11


def test_most_slow_avalanches_are_small_and_some_take_the_whole_chain():
    start, end = (at_step(4, seconds).moment.chain.simulation.avalanche_counts for seconds in (0, 20))
    counts = end - start
    assert counts[:8].sum() > counts.sum() / 2
    assert counts[-1] > 0


def test_the_constant_belt_caps_gains_and_the_random_one_does_not():
    capped, free = (np.diff(np.log(at_step(step, 900).timeline.closes(1, 5000)[1][:, 0])) for step in (6, 7))
    assert capped.max() < 0.013 < 0.04 < -capped.min()
    assert free.max() > 0.06


def test_the_crash_step_shows_its_crash_and_stops():
    assert at_step(8, 4).speed == 0.25
    player = at_step(8, 60)
    assert player.paused
    assert player.moment.spotlight.depth > 0.15


@pytest.mark.parametrize("step", [9, 10, 11])
def test_the_statistics_steps_show_eighty_years(step):
    closes = at_step(step, 18).moment.index_since_change
    model, market = sbviz.stylized_facts(closes), djia.summary().facts
    assert len(closes) >= 80 * 252
    assert min(model.excess_kurtosis, market.excess_kurtosis) > 3
    assert model.horizons.losses_come_sooner and market.horizons.losses_come_sooner
    assert model.autocorrelation > 0.5 > 0.05 > market.autocorrelation
    assert market.absolute_autocorrelation > 0.15 > 0.03 > model.absolute_autocorrelation
