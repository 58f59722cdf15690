"""The earthquake chain, five blocks and the moody belt."""

import numpy as np
import pytest
from scipy import ndimage
from scipy.integrate import solve_ivp

import sbviz
from sbviz.market.facts import autocorrelation
from sbviz.physics import belt, patches
from sbviz.physics.mechanics import steps_a_second
from sbviz.physics.parameters import Belt
from sbviz.physics.simulation import Simulation
from sbviz.playback.player import Player
from sbviz.scene.format import Action
from sbviz.window import run_commands
from tests.helpers import drawn, ready_player, reopened, scene, state_of


def test_one_block_slips_as_far_as_another_solver_says():
    stiffness, belt_speed = 1 + 1 / 9, 0.05  # of the wall's spring and the leaf together

    def sticks(_, state):
        return state[1] - belt_speed + 1e-9

    def motion(_, state):
        return state[1], -stiffness * state[0] + 4.95 / (1 + abs(state[1] - belt_speed) / 7.425)

    sticks.terminal, sticks.direction = True, 1
    exact = solve_ivp(motion, (0, 20), (5 / stiffness, belt_speed), events=sticks, rtol=1e-10, atol=1e-12)
    simulation = Simulation(scene("earthquakes", chain__blocks=1, time__warmup_days=0, time__dt=0.001))
    first = simulation.advance(110_000, watch=True).patches[0]
    assert first[patches.START] / 1000 == pytest.approx(5 / stiffness / belt_speed, abs=0.01)
    assert first[patches.SLID] == pytest.approx(exact.y[0, 0] - exact.y[0, -1] + belt_speed * exact.t[-1], rel=0.003)


@pytest.mark.arithmetic
def test_quakes_follow_the_reference_slope_and_add_up_to_the_belts_travel(cli):
    days = 54_000  # 600 times the travel that breaks a block loose
    cli("run", "earthquakes", "--avalanches", "--days", days, "-o", "quakes.csv")
    quakes = np.genfromtxt("quakes.csv", delimiter=",", names=True)
    assert quakes["slip"].sum() == pytest.approx(30 * 0.05 * 10 * days, rel=0.01)
    counts, edges = np.histogram(np.log(quakes["slip"][quakes["slip"] > 0] / 45), 6, (-3, 0))
    shown = patches.gutenberg_richter(patches.count_by_magnitude(quakes["slip"], scene("earthquakes").chain))
    assert shown.slope == pytest.approx(-np.polyfit(edges[1:], np.log(counts), 1)[0])
    assert shown.slope == pytest.approx(0.58, abs=0.03)


def test_the_catalogue_of_any_scene_is_that_of_its_connected_patches():
    simulation = Simulation(scene())
    simulation.advance(-simulation.step)
    record = simulation.advance(50_000, watch=True, trace=5)
    labels, _ = ndimage.label(record.trail[:, 2] != 0)
    speeds = record.closes[np.arange(len(labels)) // 100, 0, 1]  # of the belt, at each sample
    expected = [
        (
            5 * rows.start + 5,
            blocks.stop - blocks.start,
            0.05 * (speeds[:, None] - record.trail[:, 1])[labels == label].sum(),
        )
        for label, (rows, blocks) in enumerate(ndimage.find_objects(labels), 1)
        if label not in labels[-1]
    ]
    found = record.patches[:, [patches.START, patches.BLOCKS, patches.SLID]].tolist()
    np.testing.assert_allclose(sorted(found), sorted(expected), rtol=1e-9)


@pytest.mark.parametrize(
    ("name", "blocks", "least"), [("earthquakes", 13, 0.05), ("earthquakes", 30, 0.05), ("moody-belt", 30, 10)]
)
def test_relatives_give_the_same_bytes_in_an_ensemble(name, blocks, least):
    changed = {"chain.blocks": blocks, "belt.random": True, "belt.min_speed": least, "time.warmup_days": 50}
    for seed, member in enumerate(sbviz.ensemble(name, 100, seeds=range(10), settings=changed)):
        alone = sbviz.simulate(name, 100, seed=seed, settings=changed)
        assert alone.slipping.any()
        assert member.tobytes() == alone.index.tobytes()


def test_it_hurries_between_large_quakes_alike_at_any_frame_rate_and_speaks_of_no_market():
    fine, coarse, speeds = ready_player("earthquakes"), ready_player("earthquakes"), []
    journal = fine.head.start_journal()
    for _ in range(600):
        fine.tick(1 / 30)
        speeds.append(fine.head.pace.steps_per_second / steps_a_second(0.01))
        assert speeds[-1] > 2 or fine.moment.chain.slip.any() or fine.step % 5
    coarse.tick(20)
    assert set(speeds) == {2, 128} and coarse.step == pytest.approx(fine.step, abs=1)
    again = Player(reopened(journal.take(fine.step)))
    assert 99 - again.tick(99, until_finished=True) == pytest.approx(20, abs=0.01)
    assert state_of(again) == state_of(fine)
    words = " ".join(writing.words for writing in drawn(fine).canvas.writings)
    assert "quakes" in words and "slope B = 0." in words
    assert not any(word in words.lower() for word in ("share", "index", "price", "day"))


def test_five_blocks_turn_calm_within_a_minute():
    player = ready_player("five-blocks")
    spreads = []
    for seconds in (20, 35):
        player.tick(seconds)
        index = player.moment.chain.closes[-60:, 0]
        spreads.append(index.std() / index.mean())
    assert spreads[0] > 0.1 > 0.01 > spreads[1]


def test_starting_over_with_a_new_seed_keeps_the_experiment():
    player = ready_player("five-blocks")
    run_commands.new_seed(player)
    seed = player.timeline.run.seed
    run_commands.start_over(player)
    player.tick(30)
    assert (player.timeline.run.seed, player.setup.belt.speed) == (seed, 23)


def test_the_belt_keys_suit_the_slow_plate_of_the_earthquakes():
    player = ready_player("earthquakes")
    for factor in (1.25, 0.8):
        run_commands.scale_belt(player, factor)
    run_commands.toggle_randomness(player)
    assert player.setup.belt.speed == 0.05
    assert belt.speeds(player.setup.belt, 1, 0, 5000).mean() == pytest.approx(0.05, rel=0.05)


def test_moods_have_their_spread_and_depend_on_the_draws_number_alone():
    plain, moody = (
        Belt(min_speed=1, max_speed=10_000, exponent=-20),
        Belt(min_speed=1, max_speed=10_000, exponent=-20, mood=1.2),
    )
    moods = np.log(belt.speeds(moody, 3, -5000, 400_000) / belt.speeds(plain, 3, -5000, 400_000))
    assert (moods.mean(), moods.std()) == pytest.approx((0, 1.2), abs=0.08)
    # Of the five spells, those that outlast a lag of 100 days still hold with a chance of 1 - 100 / length.
    assert autocorrelation(moods, [100])[0] == pytest.approx((2 - 100 / 256 - 100 / 1024) / 5, abs=0.04)
    assert belt.speeds(moody, 3, 4000, 200).tolist() == belt.speeds(moody, 3, 0, 5000)[4000:4200].tolist()


@pytest.mark.arithmetic
def test_a_moody_belt_makes_volatility_cluster_and_can_be_switched_on_the_way():
    sizes = abs(sbviz.simulate("moody-belt", 20_677).log_return)
    assert autocorrelation(sizes, [10, 100]) == pytest.approx((0.14, 0.05), abs=0.04)
    player = ready_player()
    player.do(Action(belt={"mood": 1.2}))
    player.tick(1)
    words = " ".join(writing.words for writing in drawn(player).canvas.writings)
    assert words.count("moody") == 2  # at the wheel, and on the day of the change
