import math
from functools import partial

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import sbviz
from sbviz.playback import timeline
from sbviz.playback.player import Player
from sbviz.scene.daily import run_days
from sbviz.scene.files import with_settings
from sbviz.scene.format import USUAL_PANELS, Action
from sbviz.view.days import marks_of
from sbviz.view.panels.statistics import stretches_of
from sbviz.window import run_commands
from tests.helpers import drawn, ready_player, reopened, scene, state_of

REAL_TIME = 1307.19  # steps a second

gestures = st.one_of(
    st.floats(0.001, 3).map(lambda seconds: ("wait", seconds)),
    st.integers(-30_000, 30_000).map(lambda steps: ("jump", steps)),
    st.sampled_from(
        [
            Action(belt={"random": False}),
            Action(belt={"random": True, "exponent": -2.5}),
            Action(chain={"blocks": 12, "bumpers": True}),
            Action(chain={"blocks": 33, "static_friction": 50.0, "bumpers": True}),
            Action(hold=(9, 2000.0), chain={"bumpers": True}),
            Action(release=True),
            Action(twin={"belt": {"random": False}}),
            Action(twin={"chain": {"kinetic_ratio": 0.9}}),
            Action(join=True),
            Action(crash=True),
            Action(view={"speed": 8.0}),
            Action(view={"speed": 1 / 64}),
            Action(shuttle=-6.0),
            Action(shuttle=0.0),
            Action(pause=True),
            Action(pause=False),
            Action(restart=True, seed=4),
        ]
    ).map(lambda action: ("do", action)),
)


@pytest.fixture
def quick_player(monkeypatch):
    """For tests that start hundreds of runs. Each has a short warm-up, and opens at step 15,000."""
    monkeypatch.setattr("sbviz.scene.format.OPENING_DAYS", 30)
    return partial(ready_player, time__warmup_days=20)


def perform(player, script):
    """Returns the seconds that passed."""
    for kind, what in script:
        if kind != "wait":
            player.do(Action(goto=max(0, player.step + what)) if kind == "jump" else what)
        player.tick(what if kind == "wait" else 0)
    return sum(what for kind, what in script if kind == "wait")


def twin_state_of(player):
    twin = player.moment.twin
    return twin and (twin.simulation.positions.tobytes(), twin.closes.tobytes())


def replayed(take):
    player = Player(reopened(take))
    return player, 1e6 - player.tick(1e6, until_finished=True)


@settings(max_examples=60)
@given(st.lists(gestures, max_size=14))
def test_any_mix_of_actions_and_rewinds_equals_a_straight_run(quick_player, script):
    player = quick_player()
    perform(player, script)
    again = replayed(player.take())[0]
    assert again.view == player.view
    if any(change.step > player.step for change in player.timeline.changes):  # a take keeps its future too
        perform(again, [("jump", player.step - again.step)])
    assert state_of(again) == state_of(player)
    assert twin_state_of(again) == twin_state_of(player)
    if today := player.step // 500:
        assert run_days(player.take(), today).index[-1] == player.moment.chain.closes[-1, 0]


@settings(max_examples=60)
@given(st.lists(gestures, max_size=6), st.lists(gestures, max_size=12))
def test_a_journal_replays_with_the_same_physics_and_timing(quick_player, before, during):
    player = quick_player()
    perform(player, before)
    journal = player.start_journal()
    seconds = perform(player, during)
    again, lasted = replayed(journal.take(player.step))
    assert state_of(again) == state_of(player)
    assert twin_state_of(again) == twin_state_of(player)
    assert again.view == player.view
    # Each stamp is a whole step, and at the slowest speed a step lasts 0.05 s, or 0.2 s in a crash.
    slowest = any(what == Action(view={"speed": 1 / 64}) for _, what in before + during)
    assert lasted == pytest.approx(seconds, abs=(len(during) + 1) * (0.2 if slowest else 0.004))


@pytest.mark.parametrize("speed", [1 / 64, 1])
def test_a_long_drag_costs_neither_time_nor_history(speed):
    player = ready_player(view__speed=speed)
    journal, snapshots = player.start_journal(), len(player.timeline._chunks)
    for frame in range(180):
        player.do(Action(hold=(9, 2400.0 + frame)))
        player.tick(1 / 60)
    assert player.step - 100_000 == int(3 * speed * REAL_TIME)
    assert len(player.timeline._chunks) <= snapshots + 1
    assert replayed(journal.take(player.step))[1] == pytest.approx(3, abs=0.05)


def test_a_take_saved_while_winding_back_ends_in_the_view_that_is_showing():
    player = ready_player()
    perform(player, [("wait", 2), ("do", Action(view={"zoom": 2.0})), ("do", Action(shuttle=-3.0)), ("wait", 0.5)])
    assert replayed(player.take())[0].view.zoom == 2


def test_settings_reach_a_recording_or_are_refused():
    player = ready_player()
    player.do(Action(restart=True, seed=77, time={"warmup_days": 0}))
    journal = player.start_journal()
    assert (
        run_days(with_settings(journal.take(0), {"seed": 5}), 3).index[-1]
        == sbviz.simulate("from-rest", 3, seed=5).index[-1]
    )
    player.do(Action(restart=True))
    assert run_days(reopened(journal.take(0)), 3).index[-1] == sbviz.simulate(days=3).index[-1]
    with pytest.raises(sbviz.InputError, match="would do nothing"):
        with_settings(journal.take(0), {"seed": 5})


def test_interrupting_a_scripted_rewind_ends_it():
    player = ready_player(actions=[{"shuttle": -3}, {"step": 500, "shuttle": 0}])
    player.tick(1)
    player.do(Action(belt={"random": False}))
    assert player.speed.times == 1


def test_a_search_with_very_long_days_ends():
    said = []
    player = Player(scene("from-rest", time__steps_per_day=1_000_000), said.append)
    player.do(Action(crash=True))
    player.tick(0)
    assert said == ["No crash in the next 2 days"]


def test_frame_rate_and_budget_change_nothing():
    coarse, fine, starved = (ready_player() for _ in range(3))
    coarse.tick(4)
    for _ in range(240):
        fine.tick(1 / 60)
    assert coarse.step - 100_000 == int(4 * REAL_TIME)
    starved.do(Action(goto=coarse.step))
    while starved.tick(0, budget=0) or starved.busy:
        pass
    assert state_of(coarse) == state_of(fine) == state_of(starved)


def test_an_hour_back_the_picture_is_as_it_was():
    player = ready_player(view__panels=[*USUAL_PANELS, "diagram", "phase"])
    start, picture = player.step, drawn(player).canvas.pixels
    player.tick(3600)
    assert player.timeline.earliest == 0
    player.do(Action(goto=start))
    player.tick(0)
    np.testing.assert_array_equal(drawn(player).canvas.pixels, picture)


def test_old_history_is_dropped_and_can_be_computed_again(monkeypatch):
    monkeypatch.setattr(timeline, "HISTORY_BYTES", 0)
    player = ready_player()
    opening = state_of(player)
    player.tick(3000)
    assert player.timeline.earliest > 1_000_000
    player.do(Action(shuttle=-4000.0))
    player.tick(10)
    assert player.step == player.timeline.earliest
    player.do(Action(goto=100_000))
    player.tick(0)
    assert state_of(player) == opening


def test_next_crash_is_real_slow_and_repeatable():
    player = ready_player()
    player.do(Action(crash=True))
    player.tick(0)
    crash, log_index = player.moment.spotlight, np.log([np.nan, *sbviz.simulate().index])
    changes = np.diff(log_index[crash.peak - 1 : crash.trough + 2])
    assert changes[0] > 0 and changes[-1] > 0 and (changes[1:-1] < 0).all()
    assert crash.depth == pytest.approx(-np.expm1(changes[1:-1].sum()))
    assert crash.depth > 5 * np.diff(log_index[1 : crash.peak + 1]).std()
    lead_in = player.step
    player.tick((crash.peak * 500 - lead_in + 1) / REAL_TIME)
    assert player.speed.times == 0.25
    player.tick(crash.trough - crash.peak + 6)
    assert player.speed.times == 1
    run_commands.replay_crash(player)
    assert player.step == lead_in
    player.do(Action(crash=True))
    player.tick(0)
    assert player.moment.spotlight.peak > crash.trough


def test_a_scene_without_crashes_says_so():
    said = []
    player = Player(scene("one-block"), said.append)
    player.do(Action(crash=True))
    player.tick(0)
    assert said == ["No crash in the next 2,000 days"]
    assert "no crash" in run_commands.replay_crash(player)


def test_looking_ahead_in_a_take_keeps_its_future():
    take = scene(actions=[{"step": 101_000, "belt": {"random": False}}])
    player = Player(take)
    player.do(Action(goto=150_000))
    player.tick(0)
    assert player.moment.chain.closes[-1, 0] == run_days(take, 300).index[-1]


def test_statistics_begin_anew_when_the_belt_changes():
    player = ready_player(view__panels=["horizons"])
    for action in (Action(goto=1000 * 500), Action(belt={"random": False}), Action(goto=1050 * 500)):
        player.do(action)
    player.tick(0)
    assert stretches_of(player.moment) == [(0, 1000), (1000, 1050)]
    assert marks_of(player.moment) == [(1000, "constant")]


def test_the_butterfly_twins_part():
    player = ready_player("butterfly")
    assert player.moment.chain.closes.tobytes() == player.moment.twin.closes.tobytes()
    player.tick(60)
    one, other = player.moment.chain.closes, player.moment.twin.closes
    assert (one[:, 1] == other[:, 1]).all()
    assert abs(one[:, 0] - other[:, 0]).max() > 100


BEGINNINGS = {
    "a lecture": {
        "steps": [{"still": True, "actions": [{"step": 16_000, "belt": {"random": False}}]}, {"crash": True}]
    },
    "a take that goes back": {
        "actions": [
            {"step": 20_000, "belt": {"random": False}, "goto": 18_000},
            {"step": 18_000, "belt": {"exponent": -2.0}},
            {"step": 19_000, "restart": True, "seed": 3},
        ]
    },
    "a run that fails": {"actions": [{"step": 15_500, "belt": {"random": False, "speed": 600}}]},
    "a warm-up that fails": {"belt": {"random": False, "speed": 500}},
}  # fmt: skip
hasty_gestures = (
    gestures
    | st.sampled_from([("click", "next"), ("click", "previous"), ("home", None), ("jump", 500)])
    | st.sampled_from(
        [
            ("do", Action(belt={"random": False, "speed": 700.0})),
            ("do", Action(chain={"bumpers": True})),
            ("do", Action(restart=True, belt={"random": False, "speed": 500.0})),
            ("do", Action(restart=True, belt={"random": True})),
        ]
    )
)


@pytest.mark.parametrize("beginning", BEGINNINGS)
@settings(max_examples=30)
@given(st.lists(hasty_gestures, max_size=3), st.lists(st.tuples(hasty_gestures, st.booleans()), max_size=9))
@example([], [(("jump", 500), False)])
@example(
    [],
    [
        (("do", Action(restart=True, belt={"random": False, "speed": 500.0})), True),
        (("wait", 0.1), True),
        (("jump", 5), True),
        (("do", Action(restart=True, belt={"random": True})), False),
    ],
)
def test_a_recording_begun_anywhere_opens_and_replays(quick_player, beginning, before, during):
    """A hasty gesture comes before the player has caught up with the last one."""

    def make(gesture, is_hasty):
        kind, what = gesture
        if kind == "click" and player.slide and getattr(player.slide, what):
            player.show(getattr(player.slide, what))
        elif kind == "home":
            run_commands.start_over(player)
        elif kind in ("do", "jump"):
            player.do(Action(goto=max(0, player.step + what)) if kind == "jump" else what)
        player.tick(what if kind == "wait" else 0, budget=0 if is_hasty else math.inf)

    player = quick_player(**BEGINNINGS[beginning])
    for gesture in before:
        make(gesture, is_hasty=False)
    journal = player.start_journal()
    for gesture, is_hasty in during:
        make(gesture, is_hasty)
    player.tick(0)
    again = replayed(journal.take(player.step))[0]
    assert again.finished
    assert (state_of(again), again.view) == (state_of(player), player.view)
    assert replayed(player.take())[0].finished


def on_day(player, day):
    player.do(Action(goto=day * 500))
    player.tick(0)


@pytest.mark.parametrize("seconds_before_saving", [0, 8])
def test_a_take_keeps_slow_motion_that_was_asked_for_after_a_change(seconds_before_saving):
    player = ready_player()
    on_day(player, 232)
    run_commands.shift_exponent(player, 0.5)
    on_day(player, 245)
    run_commands.replay_crash(player)
    peak, trough = player.view.spotlight
    assert player.step < 232 * 500 < trough * 500
    player.tick(seconds_before_saving)
    again = Player(reopened(player.take()))
    while again.step < (trough - 0.5) * 500:
        again.tick(0.1)
    assert (again.view.spotlight, again.speed.times) == ((peak, trough), 0.25)


def test_a_change_before_a_crash_ends_its_slow_motion_in_the_take_too():
    player = ready_player()
    run_commands.next_crash(player)
    player.tick(0.1)
    run_commands.shift_exponent(player, 0.5)
    player.tick(0.1)
    assert replayed(player.take())[0].view.spotlight == player.view.spotlight == (0, 0)


def test_fewer_blocks_are_neither_an_avalanche_nor_a_crash():
    player = ready_player()
    on_day(player, 210)
    before = player.moment.chain.index
    player.do(Action(chain={"blocks": 20, "bumpers": True}))
    on_day(player, 220)
    assert player.moment.chain.index < 0.7 * before
    assert not [fall for fall in player.moment.events.marked if fall.peak <= 210 < fall.trough]
    run_commands.replay_crash(player)
    assert player.view.spotlight[1] <= 210
    on_day(player, 205)
    run_commands.next_crash(player)
    player.tick(0)
    peak, trough = player.view.spotlight
    assert not peak <= 210 < trough
