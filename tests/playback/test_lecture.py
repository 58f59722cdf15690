"""The lecture's clicks, and the claims in its captions."""

import math
from itertools import groupby
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import norm

import sbviz
from sbviz.market import djia
from sbviz.market.baselines import random_walk
from sbviz.market.summary import Summary
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.playback.lecture import Slide, slides_of
from sbviz.playback.player import Player
from sbviz.scene.format import Action
from sbviz.study.scoreboard import ticks
from sbviz.view.frame import draw_frame
from sbviz.view.panels.heap import Heap
from sbviz.view.panels.vote import candidates
from tests.helpers import drawn, ready_player, scene, state_of


@pytest.fixture(scope="module")
def precomputed():
    player = Player(scene("lecture"))
    player.precomputed.work(math.inf)
    return player


@pytest.fixture
def answer(precomputed):
    def show(number, seconds=0.0):
        precomputed.go_to_step(0)
        precomputed.show(Slide(precomputed.scene, number - 1, precomputed.scene.steps[number - 1].has_two_clicks))
        precomputed.tick(seconds)
        return precomputed

    return show


def words_of(frame):
    return [writing.words for writing in frame.canvas.writings]


def test_every_step_is_ready_at_once_and_the_same_either_way_and_after_meddling(precomputed, monkeypatch):
    player, seen, steps = precomputed, {}, range(len(precomputed.scene.steps))
    for step in [*steps, *reversed(steps)]:
        player.go_to_step(step)
        player.tick(0, budget=0)
        assert not player.busy
        picture = state_of(player), drawn(player, (640, 360)).canvas.pixels.tobytes()
        assert seen.setdefault(step, picture) == picture
        player.do(Action(belt={"speed": 2.0}, pause=False, view={"zoom": 2.0, "overlays": ("forces",)}))
        player.tick(0.3)
    unrehearsed = ready_player("lecture")
    unrehearsed.go_to_step(11)
    unrehearsed.tick(0)
    assert state_of(unrehearsed) == seen[11][0]


def test_caption_number_and_picture_change_together_even_when_a_step_is_not_ready():
    player = ready_player("lecture")
    before = drawn(player).canvas.pixels
    player.go_to_step(11)
    player.tick(0, budget=0)
    assert player.busy
    np.testing.assert_array_equal(drawn(player).canvas.pixels, before)


def test_going_back_undoes_one_click(precomputed):
    player, slides = precomputed, list(slides_of(precomputed.scene))
    player.show(slides[0])
    views = []
    for slide in slides:
        player.show(slide)
        player.tick(0)
        views.append(player.view)
        assert (player.view.caption, player.view.asking) == (slide.caption, slide.caption.endswith("?"))
        player.tick(0.1)
    for slide, view in zip(slides[-2::-1], views[-2::-1], strict=True):
        player.show(player.slide.previous)
        player.tick(0)
        assert (player.slide, player.view) == (slide, view)
    assert player.slide.previous is slides[-1].next is None


def test_a_still_question_waits_and_a_moving_one_runs_on_through_its_answer():
    Path("talk.toml").write_text(
        "[[steps]]\nquestion = 'A?'\nstill = true\ncrash = true\n[[steps]]\nquestion = 'B?'\ncaption = 'b'"
    )
    player = ready_player("talk.toml")
    start, steps = player.step, []
    for way in ("next", "previous", "next", "next", "next", "previous"):
        player.tick(0.1)
        player.show(getattr(player.slide, way))
        player.tick(0)
        steps.append(player.step)
    assert steps[:3] == [start] * 3 and steps[3] < steps[4] < steps[5]


def test_c_keeps_a_slowed_playback_but_an_old_script_does_not():
    by_hand, scripted = ready_player(view__speed=0.25), ready_player(view__speed=0.25, actions=[{"crash": True}])
    by_hand.do(Action(crash=True))
    by_hand.tick(0)
    assert by_hand.step == scripted.step and (by_hand.view.speed, scripted.view.speed) == (0.25, 1)


def test_the_dow_draws_itself_through_its_crash(answer):
    dow = djia.around_1929()
    closes = dict(zip(map(str, dow.dates), dow.closes, strict=True))
    assert (closes["1929-09-03"], closes["1929-10-29"], closes["1929-11-13"]) == (381.17, 230.07, 198.69)
    assert (min(closes), max(closes)) == ("1928-10-01", "1930-12-31")
    assert "−48%" not in words_of(drawn(answer(1, 3)))
    assert {"1929-09-03", "−48%"} <= set(words_of(drawn(answer(1, 30))))


def test_of_the_three_blocks_the_first_slips_and_then_the_second_and_each_stays_to_be_seen(answer):
    player = answer(3)
    seen = []
    for _ in range(110):
        player.tick(0.1)
        seen.append(tuple(np.flatnonzero(player.moment.chain.slip)))
    stages = [(slipping, len(list(tenths)) / 10) for slipping, tenths in groupby(seen)]
    assert [slipping for slipping, _ in stages] == [(), (0,), (0, 1)]
    assert min(seconds for _, seconds in stages) > 3
    assert player.paused and player.moment.events.swept.tolist() == [True, True, False]


def test_the_first_spring_ends_up_longest(answer):
    player, lengths = answer(4, 8), []
    for _ in range(80):
        player.tick(0.1)
        lengths.append(np.diff(player.moment.chain.positions, prepend=0))
    assert (np.diff(np.mean(lengths, axis=0)) < 0).all()
    assert (np.argmax(lengths, axis=1) == 0).mean() > 0.8  # a slip shortens it for a moment


def bold_line(frame):
    """The pixels of the index's line, as x and y."""
    rect = frame.places["chart"]
    ys, xs = np.nonzero(
        np.isin(frame.canvas.pixels[int(rect.top) : int(rect.bottom)], [THEMES["dark"].text, THEMES["dark"].avalanche])
    )
    return xs, ys + int(rect.top)


def test_the_bold_line_hangs_from_the_index_and_turns_into_its_chart(answer):
    frame = drawn(answer(5))
    xs, ys = bold_line(frame)
    assert xs[ys < ys.min() + 3].mean() == pytest.approx(frame.overview.x(frame.moment.chain.index), abs=3)
    assert np.ptp(ys) > 3 * np.ptp(xs)

    frame = drawn(answer(5, 12))
    xs, ys = bold_line(frame)
    index = sbviz.simulate(days=int(frame.moment.day)).index[-120:]
    columns = np.unique(xs)
    heights = np.interp(np.linspace(columns[0], columns[-1], 120), columns, [-ys[xs == x].mean() for x in columns])
    assert np.corrcoef(heights, index)[0, 1] > 0.95


def returns_of(pose, since):
    return np.diff(np.log(pose.closes[since - pose.first_day :, 0]))


def test_both_belts_crash_and_only_the_random_one_has_large_gains(answer):
    moment = answer(6, 10).moment
    random, constant = returns_of(moment.chain, 2656), returns_of(moment.twin, 2656)
    assert constant.max() < 0.013 < 0.06 < random.max()
    assert max(random.min(), constant.min()) < -0.025


def test_each_day_lands_on_the_heap_of_its_change(answer):
    frame = drawn(answer(7, 8))
    heap = Heap.at(frame.moment)
    index = sbviz.simulate(days=194 + len(heap.landed)).index[193:]
    expected, _ = np.histogram(100 * (index[1:] / index[:-1] - 1), np.arange(-8, 8.1, 0.5))
    assert len(heap.landed) > 10 and heap.counts.tolist() == expected.tolist()
    rect = frame.places["heap"]
    ticks = {each.words: each.rect for each in frame.canvas.writings}
    floor = frame.canvas.pixels[round(ticks["0"].centre_y) - 4, : int(rect.right)]
    per_percent = (ticks["+2%"].centre_x - ticks["0%"].centre_x) / 2
    middles = (ticks["0%"].centre_x + per_percent * np.arange(-7.75, 8, 0.5)).astype(int)
    assert (floor[middles] != THEMES["dark"].background).tolist() == (expected > 0).tolist()


def test_eighty_years_of_days_have_a_tail_that_the_bell_has_not(answer):
    player = answer(7, 26)
    index = sbviz.simulate(days=20_354).index[193:]
    changes = index[1:] / index[:-1] - 1
    rare = (changes < -0.055).sum()
    years = round(1 / (252 * norm.cdf(-0.055, changes.mean(), changes.std())), -3)
    assert rare > 10 and years > 1000
    words = {"80 years", "Days that lose over 5.5%", f"the chain: {rare}", f"the bell: one in {years:,.0f} years"}
    assert words <= set(words_of(drawn(player)))
    assert player.paused
    frame = drawn(player, (1920, 1080))
    counted = [
        int(each.words)
        for each in frame.canvas.writings
        if each.colour == THEMES["dark"].avalanche and each.words.isdigit()
    ]
    tail, _ = np.histogram(100 * changes, [-np.inf, *np.arange(-7.5, -4.9, 0.5)])
    tail = tail[tail > 0]  # an empty heap has no number
    assert counted[: len(tail)] == tail.tolist()


def test_losses_come_sooner_in_the_chain_and_the_dow_but_not_with_coins(answer):
    def counts(player):
        return [int(words) for words in words_of(drawn(player)) if words.isdigit()]

    assert counts(answer(8)) == [0] * 6
    logs = np.log(sbviz.simulate(days=20_000).index)
    moves = np.lib.stride_tricks.sliding_window_view(logs, 11) - logs[:-10, None]
    level = 5 * np.diff(logs).std()
    by_hand = 1000 * (moves.min(axis=1) <= -level).mean(), 1000 * (moves.max(axis=1) >= level).mean()
    player = answer(8, 16)
    chain, dow, coins = np.reshape(counts(player), (3, 2))
    assert chain == pytest.approx(by_hand, abs=1)
    assert dow == pytest.approx([69.5, 49.9], abs=0.6)
    walks = np.random.default_rng(7).standard_normal((200_000, 10)).cumsum(axis=1)
    assert coins == pytest.approx(1000 * (walks.max(axis=1) >= 5).mean(), abs=3)
    assert player.paused and "too hasty" in player.view.caption


def test_the_robot_wins_the_first_round_and_loses_the_second(answer):
    assert "The robot beat holding." in words_of(drawn(answer(10, 60)))
    told = words_of(drawn(answer(11, 60)))
    assert "The robot did not beat holding." in told and "main failing" in " ".join(told)


def test_the_climax_gives_no_warning_and_tells_its_moral_only_afterwards(answer):
    player = answer(12)
    warned = drawn(player).canvas.pixels
    player.do(Action(view={"spotlight": (0, 0)}))
    player.tick(0)
    np.testing.assert_array_equal(drawn(player).canvas.pixels, warned)
    run = sbviz.simulate(days=5054)
    assert run.belt_speed[5042:5049].max() < 22.1
    assert run.index[5053] / run.index[5048] == pytest.approx(0.795, abs=0.001)
    assert "fifth" not in answer(12, 6).view.caption
    player = answer(12, 18)
    assert player.paused and "fifth" in player.view.caption
    assert any("−20.5%" in words for words in words_of(drawn(player)))


def test_the_chain_whose_friction_does_not_drop_stands_still_while_the_other_crashes(answer):
    moment = answer(13, 20).moment
    assert returns_of(moment.chain, 634).min() < -0.04
    assert abs(returns_of(moment.twin, 634)).max() < 0.002


def test_the_vote_names_nothing_until_the_answer_and_can_use_another_market(answer):
    player = answer(9)
    told = words_of(drawn(player))
    player.show(player.slide.previous)
    player.tick(0)
    assert "the chain" in told and "the chain" not in words_of(drawn(player))
    mine = Summary.of(random_walk(900, 0.01, 5))
    for market, closes in ((None, djia.around_1929().closes), (mine, mine.series.closes)):
        frame = draw_frame(Canvas((960, 540), THEMES["dark"]), player, market)
        (real,) = [each for each in candidates(frame) if each.is_real]
        assert real.closes.tobytes() in closes.tobytes() and len(real.closes) == 120
    assert "One of these is walk," in " ".join(words_of(frame))


def test_the_scoreboard_ticks_what_the_facts_say_with_no_number(answer):
    rows = {row.fact: row.havers for row in ticks(djia.summary().facts)}
    assert all(market for market, *_ in rows.values())
    assert {fact for fact, havers in rows.items() if havers[-1]} == {"fat_tails", "asymmetry"}
    assert {fact for fact, havers in rows.items() if havers[1]} == {"autocorrelation", "variance_ratio"}
    frame = drawn(answer(15), (1024, 768), text_size=1.5)
    on_board = [writing for writing in frame.canvas.writings if frame.places["scoreboard"].holds(writing.rect)]
    marks = [writing.words == "✓" for writing in on_board if writing.words in "✓✗"]
    assert marks == [has for havers in rows.values() for has in havers]
    assert not any(letter.isdigit() for writing in on_board for letter in writing.words)
    assert min(writing.rect.height for writing in on_board) >= 17
