"""Two chains with one difference, each against a run that has no twin."""

from typing import get_args

import pytest

import sbviz
from sbviz.playback.player import Player
from sbviz.scene.format import Action, Panel
from sbviz.window import run_commands
from tests.helpers import drawn, ready_player, reopened


def on_day(player, day):
    player.do(Action(goto=day * 500))
    player.tick(0)
    return player.moment


def last_close(days, **settings):
    return sbviz.simulate(days=days, settings={key.replace("__", "."): settings[key] for key in settings}).index[-1]


@pytest.mark.parametrize("difference", [{"belt__random": False}, {"chain__kinetic_ratio": 1}, {"chain__blocks": 12}])
def test_a_twin_is_the_run_with_its_difference_and_the_first_chain_does_not_notice(difference):
    moment = on_day(ready_player(**{f"twin__{key}": value for key, value in difference.items()}), 230)
    assert moment.chain.closes[-1, 0] == last_close(230)
    assert moment.twin.closes[-1, 0] == last_close(230, **difference)


def test_a_fork_shares_the_past_keeps_its_difference_and_is_undone_by_going_back():
    player = ready_player()
    run_commands.toggle_two_belts(player)
    on_day(player, 210)
    player.do(Action(chain={"static_friction": 60.0}, belt={"random": True}))
    moment = on_day(player, 230)
    weaker = {"day": 210, "chain": {"static_friction": 60}}
    assert moment.chain.closes[-1, 0] == last_close(230, actions=[weaker])
    assert moment.twin.closes[-1, 0] == last_close(230, actions=[{"day": 200, "belt": {"random": False}}, weaker])
    run_commands.toggle_two_belts(player)
    assert [on_day(player, day).twin is not None for day in (240, 199, 220)] == [False, False, True]


def test_r_leaves_one_chain_rather_than_two_alike_and_a_new_seed_keeps_what_is_showing():
    player = ready_player(twin__belt__random=False)
    journal = player.start_journal()
    run_commands.new_seed(player)
    assert on_day(player, 201).twin
    run_commands.toggle_randomness(player)
    run_commands.new_seed(player)
    assert not on_day(player, 201).twin
    again = Player(reopened(journal.take(player.step)))
    again.tick(10, until_finished=True)
    assert not again.moment.twin and again.moment.chain.index == player.moment.chain.index


@pytest.mark.parametrize("steer", [run_commands.toggle_mood, lambda player: run_commands.shift_exponent(player, 0.5)])
def test_no_key_that_makes_the_belt_random_leaves_two_chains_on_one_belt(steer):
    player = ready_player("constant-belt")
    run_commands.toggle_two_belts(player)
    steer(player)
    assert player.setup.belt.random and not on_day(player, 201).twin
    player = ready_player("two-belts")
    steer(player)
    assert not on_day(player, 201).twin.setup.belt.random


@pytest.mark.parametrize(("first_speed", "twin_speed"), [(5, 500), (500, 5), (400, 900)])
def test_a_failure_in_either_chains_warm_up_is_shown_and_can_be_passed(first_speed, twin_speed):
    player = ready_player(
        belt__random=False, belt__speed=first_speed, twin__belt__speed=twin_speed, time__warmup_days=5
    )
    assert "during warm-up" in player.fault
    assert player.fault.startswith("In the twin") == (twin_speed > first_speed)
    for panel in get_args(Panel):
        if panel != "scoreboard":  # which is slow, and shows nothing of the run
            player.do(Action(view={"panels": ["chain", panel]}))
            player.tick(0.1)
            drawn(player, (480, 270))
    assert all(pose.positions.min() > 0 for pose in player.moment.poses)
    run_commands.toggle_pause(player)
    player.tick(0.1)
    assert player.step > 200 * 500 and not player.fault


def test_a_twin_with_a_speed_limit_of_its_own_keeps_its_belt_in_a_new_run():
    player = ready_player(twin__belt__max_speed=6, time__warmup_days=0)
    run_commands.scale_belt(player, 1.25)  # which lifts the first belt's lowest speed above that
    before = on_day(player, 1).twin.setup.belt
    run_commands.new_seed(player)
    assert on_day(player, 1).twin.setup.belt == before


def test_a_jump_far_past_the_twins_failure_shows_both_chains_at_that_failure(monkeypatch):
    monkeypatch.setattr("sbviz.playback.timeline.HISTORY_BYTES", 30_000)  # so the first chain forgets that time
    monkeypatch.setattr("sbviz.playback.timeline.HISTORY_BYTES_A_BLOCK", 0)
    player = ready_player(twin__belt__random=False, twin__belt__speed=500, time__warmup_days=0)
    moment = on_day(player, 300)
    assert "twin" in player.fault
    assert moment.chain.simulation.step == moment.twin.simulation.step == player.step


@pytest.mark.parametrize("is_forked", [False, True])
def test_a_change_of_the_chain_leaves_the_twin_its_own_difference(is_forked):
    own = {"chain": {"kinetic_ratio": 0.9}}
    player = ready_player() if is_forked else ready_player(twin=own)
    if is_forked:
        player.do(Action(twin=own))
    on_day(player, 201)
    player.do(Action(chain={"kinetic_ratio": 0.6, "static_friction": 60.0}))
    chains = [pose.setup.chain for pose in on_day(player, 202).poses]
    assert [(chain.kinetic_ratio, chain.static_friction) for chain in chains] == [(0.6, 60), (0.9, 60)]
