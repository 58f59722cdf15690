"""The picture does not flash. Fast playback blurs instead, and what it shows is the run's own mean."""

import numpy as np
import pytest

import sbviz
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.physics.driver import PLACE, SLIP
from sbviz.physics.simulation import Simulation
from sbviz.playback.moment.blur import smoothed
from sbviz.scene.format import Action
from sbviz.view.frame import draw_frame
from tests.flashes import flashing_share, luminances
from tests.helpers import drawn, ready_player, scene

SIZE = 512, 384
FRAMES_A_SECOND = 24
STEPS_A_SECOND = 1 / (0.0765 * 0.01)


@pytest.mark.parametrize(("flashes", "share"), [(3, 0), (4, 0.5)])
def test_the_measure_finds_a_blinking_patch(flashes, share):
    frames = np.zeros((FRAMES_A_SECOND + 1, 30, 30))
    frames[1 : 2 * flashes : 2, :5, :10] = 0.11
    assert flashing_share(frames) == pytest.approx(share)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("paper", {"view__speed": 4}),
        ("paper", {"view__speed": 256}),
        ("paper", {"actions": [{"shuttle": -12.0}]}),
        ("paper", {"view__speed": 4, "view__camera": "rows"}),
        ("paper", {"view__speed": 4, "view__panels": ["chain", "diagram"]}),
        ("butterfly", {"view__speed": 16}),
    ],
    ids=["fast", "very fast", "rewinding", "rows", "diagram", "twins"],
)
def test_fast_playback_does_not_flash(name, settings):
    """In the light theme, where the least mark changes the luminance by a tenth."""
    player = ready_player(name, **settings)
    player.tick(2)
    canvas = Canvas(SIZE, THEMES["light"])
    frames = []
    for _ in range(FRAMES_A_SECOND + 1):
        player.tick(1 / FRAMES_A_SECOND)
        draw_frame(canvas, player)
        frames.append(luminances(canvas.rgb()))
    assert flashing_share(frames) <= 0.25


# On day 3,909 the free end whips about more than in any other of the twelve deepest crashes of 20,000 days.
@pytest.mark.parametrize(
    ("name", "day", "theme", "settings"),
    [
        ("paper", 3909, "dark", {}),
        ("paper", 3909, "light", {}),
        ("paper", 3909, "dark", {"view__zoom": 2}),
        ("paper", 5050.5, "dark", {"view__panels": ["chain"]}),
        ("paper", 5050.5, "light", {"view__camera": "rows"}),
        ("paper", 5050.5, "light", {"view__camera": "rows", "view__overlays": ["forces", "loads"]}),
        ("two-belts", 5050.5, "light", {}),
        ("paper", 211, "dark", {"chain__blocks": 2}),
        ("paper", 200, "light", {"view__panels": ["chain", "chart"], "view__speed": 0.5}),
    ],
    ids=["dark", "light", "zoomed", "rows", "true scale", "gauges", "two chains", "two blocks", "turning chart"],
)
def test_the_wildest_second_does_not_flash(name, day, theme, settings):
    player = ready_player(name, actions=[{"goto": int(day * 500)}], **settings)
    canvas = Canvas((512, 288), THEMES[theme])
    frames = []
    for _ in range(61):
        draw_frame(canvas, player)
        frames.append(luminances(canvas.rgb()))
        player.tick(1 / 60)
    assert flashing_share(frames) <= 0.25


def test_smoothing_is_a_triangle_that_leaves_gaps_out():
    values = np.random.default_rng(1).normal(size=40)
    values[:7] = np.nan
    triangle = [1, 2, 3, 4, 3, 2, 1]
    sums = np.convolve(np.nan_to_num(values), triangle, "same")
    weights = np.convolve(np.isfinite(values), triangle, "same")
    np.testing.assert_allclose(smoothed(values, 4), np.append(values[:7], sums[7:] / weights[7:]))


def test_a_blurred_block_stands_at_its_mean_and_the_index_stays_true():
    pose = ready_player(view__speed=4).moment.chain
    reach = round(0.35 * 4 * STEPS_A_SECOND)
    chain = Simulation(scene())
    chain.advance(100_000 - reach - chain.step)
    trail = chain.advance(2 * reach - 1, trace=1).trail
    weights = reach - abs(np.arange(1 - reach, reach))
    assert pose.positions == pytest.approx(np.average(trail[:, PLACE], axis=0, weights=weights), abs=1)
    assert pose.exposure.slipping == pytest.approx(np.average(trail[:, SLIP] != 0, axis=0, weights=weights), abs=0.1)
    assert pose.index == pytest.approx(sbviz.simulate(days=200).index[-1])


def test_normal_speed_and_a_pause_are_crisp():
    for player in (ready_player(), ready_player(view__speed=16, actions=[{"pause": True}])):
        moment = player.moment
        np.testing.assert_array_equal(moment.chain.positions, moment.chain.simulation.positions)
        np.testing.assert_allclose(moment.sheet.places_at(100_000), moment.chain.positions, rtol=1e-6)


@pytest.mark.parametrize("speed", [4, 256])
def test_a_blurred_frame_is_the_same_after_a_rewind(speed):
    player = ready_player(view__speed=speed)
    for _ in range(6):
        player.tick(0.2)
    step = player.step
    pictures = []
    for _ in range(2):
        player.do(Action(goto=step))
        player.tick(0)
        pictures.append(drawn(player, SIZE).canvas.pixels)
        player.tick(1)
    np.testing.assert_array_equal(*pictures)


@pytest.mark.parametrize("speed", [4, 64, 256, 4096])
def test_the_strip_shows_days_that_have_passed_and_keeps_up(speed):
    player = ready_player(view__speed=speed)
    player.tick(0.6)
    moment = player.moment
    assert moment.chain.first_day <= moment.strip_end - moment.strip_days < moment.day
    assert moment.day - moment.strip_end <= 0.5 * speed * STEPS_A_SECOND / 500
