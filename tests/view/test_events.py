"""Avalanches as events, and two chains on one strip: read off the picture, and set against plain runs."""

from itertools import pairwise

import numpy as np
import pytest

from sbviz.physics.mechanics import SECONDS
from sbviz.playback.falls import falls_between
from sbviz.scene.daily import run_days
from sbviz.scene.format import Action
from sbviz.scene.twins import twin_run
from tests.helpers import drawn, ready_player, scene
from tests.view.test_picture import DARK, HD, axis_of, chain_at, is_coloured, number, written

DAY = 500  # steps
SIZE = r"(Avalanche |Crash )?(−\d+\.\d)%"


def closes_of(days, name="paper", **settings):
    """By day."""
    return np.append(np.nan, run_days(scene(name, **settings), days).index)


def fall_until(closes, day):
    """In percent: the unbroken fall that ends with that day's close."""
    peak = day
    while closes[peak - 1] > closes[peak]:
        peak -= 1
    return 100 * (closes[day] / closes[peak] - 1)


def go_to(player, day, **view):
    player.do(Action(goto=round(day * DAY), view=view))
    player.tick(0)
    return player


def sizes_in(frame, panel):
    """The figures on the pills in a panel, from the top."""
    pills = [(each.rect.top, number(match[2])) for match, each in written(frame, SIZE) if is_pill(frame, panel, each)]
    return [size for _, size in sorted(pills)]


def is_pill(frame, panel, writing):
    return writing.colour == frame.canvas.theme.background and frame.places[panel].holds(writing.rect)


def test_the_list_of_avalanches_has_every_unbroken_fall_of_two_percent():
    closes = closes_of(600)
    troughs = [day for day in range(201, 600) if closes[day + 1] >= closes[day] and fall_until(closes, day) <= -2]
    listed = [fall for fall in falls_between(go_to(ready_player(), 700).timeline, 200, 599) if fall.depth >= 0.02]
    assert len(troughs) > 15
    assert [each.trough for each in listed] == troughs
    assert [-100 * each.depth for each in listed] == pytest.approx([fall_until(closes, day) for day in troughs])


def test_an_avalanche_has_one_figure_on_chain_sheet_and_strip_from_its_first_close_past_two_percent():
    player, closes = ready_player(), closes_of(240)
    assert -2 < fall_until(closes, 233) < 0
    assert not sizes_in(drawn(go_to(player, 233.9)), "chain")
    for day in (234, 235, 236, 237, 240):
        frame = drawn(go_to(player, day + 0.2), HD)
        expected = round(fall_until(closes, min(day, 237)), 1)
        assert [sizes_in(frame, panel)[0] for panel in ("chain", "recorder", "index")] == [expected] * 3
    frame = drawn(go_to(player, 243), HD)
    assert not sizes_in(frame, "chain") and not sizes_in(frame, "index")
    assert sizes_in(frame, "recorder") == [expected]


def test_a_crash_is_an_avalanche_deeper_than_five_standard_deviations():
    player, closes = ready_player(), closes_of(240)
    limit = 100 * np.expm1(-5 * np.diff(np.log(closes[1:232])).std())
    assert fall_until(closes, 236) < limit < fall_until(closes, 235)
    assert written(drawn(go_to(player, 235)), "Avalanche .*")
    assert written(drawn(go_to(player, 236)), "Crash .*")


def test_the_stroke_on_sheet_and_strip_runs_from_peak_to_trough():
    frame, closes = drawn(go_to(ready_player(), 244), HD), closes_of(244)
    is_stroke = is_coloured(frame, DARK.loss, within=2)
    price_x, day_y = (axis_of(frame, frame.places["recorder"], side) for side in ("bottom", "left"))
    day_x, price_y = axis_of(frame, frame.places["belt"], "bottom"), axis_of(frame, frame.places["index"], "left")

    def days_with_stroke(place_of, reach):
        places = {day: map(round, place_of(day)) for day in range(226, 243)}
        return {day for day, (x, y) in places.items() if is_stroke[y, x - reach : x + reach + 1].any()}

    assert days_with_stroke(lambda day: (price_x(closes[day]), day_y(day)), 7) == set(range(231, 238))
    on_strip = days_with_stroke(lambda day: (day_x(day), price_y(closes[day])), 3)
    assert set(range(231, 238)) <= on_strip <= set(range(230, 239))  # a day is narrower than the stroke


@pytest.mark.parametrize("day", [234.1, 236.2, 236.8])
def test_the_sweep_is_over_the_blocks_that_move_towards_the_wall(day):
    frame, chain = drawn(go_to(ready_player(), day), HD), chain_at(round(day * DAY))
    track = frame.overview
    band = is_coloured(frame, DARK.loss)[int(track.roof - 0.8 * frame.canvas.em) : int(track.roof) - 2]
    is_swept = band[:, track.xs(chain.positions).astype(int)].any(axis=0)
    is_falling_back = chain.velocities < -3
    is_going_on = chain.velocities >= 0
    assert is_falling_back.sum() > 2 and (is_going_on & chain.slipping).any()
    assert is_swept[is_falling_back].all() and not is_swept[is_going_on].any()


def chain_marks(speed, seconds):
    """What stands above the chain, at 5 frames a second."""
    player = ready_player(view__speed=speed, view__panels=["chain"])
    marks = []
    for _ in range(5 * seconds):
        player.tick(1 / 5)
        fresh = player.moment.falls.fresh
        marks.append(fresh[-1].avalanche.peak if fresh else None)
    return marks


@pytest.mark.parametrize("speed", [1, 4, 16])
def test_marks_come_seldom_and_stay_long_enough_to_read_at_any_speed(speed):
    marks = chain_marks(speed, seconds=60)
    turns = [frame for frame, (before, after) in enumerate(pairwise(marks)) if before != after]
    stays = [(end - start) / 5 for start, end in pairwise(turns) if marks[end]]
    assert len(stays) <= 14 and (stays or speed == 16)
    assert min(stays, default=1) >= 1
    assert np.mean([mark is None for mark in marks]) > 0.5


def test_the_papers_chain_has_no_bracket_and_is_quiet_between_avalanches():
    player = go_to(ready_player(), 222.5)
    assert player.moment.chain.simulation.slip_patches
    frame = drawn(player, HD)
    chain = frame.places["chain"]
    assert [each.words.split()[0] for each in frame.canvas.writings if chain.holds(each.rect)] == ["Index"]


def test_the_mark_is_the_same_after_rewinding_and_without_the_recorder():
    played = ready_player()
    for _ in range(50):
        played.tick(36.25 * DAY * 0.01 * SECONDS / 50)
    rewound = go_to(go_to(ready_player(), 400), played.moment.day)
    bare = go_to(ready_player(view__panels=["chain"], view__days=10), played.moment.day)
    assert played.moment.falls.fresh
    assert played.moment.falls.fresh == rewound.moment.falls.fresh == bare.moment.falls.fresh


@pytest.mark.parametrize("day", [229, 230.5, 231])
def test_nothing_warns_of_the_crash_in_the_spotlight(day):
    players = ready_player(), ready_player()
    for player in players:
        player.do(Action(pause=True))  # as during a question
    plain = drawn(go_to(players[0], day))
    spotlit = drawn(go_to(players[1], day, spotlight=(231, 237)))
    body = slice(int(plain.body.top), int(plain.body.bottom))
    np.testing.assert_array_equal(plain.canvas.pixels[body], spotlit.canvas.pixels[body])


def test_a_crash_in_the_spotlight_counts_each_close_while_the_plot_closes_in():
    player, closes = ready_player(), closes_of(300)
    player.do(Action(crash=True))
    player.tick(0)
    crash = player.moment.spotlight
    for day in range(crash.peak + 1, crash.trough + 8, 2):
        frame = drawn(go_to(player, day), HD)
        expected = round(100 * (closes[min(day, crash.trough)] / closes[crash.peak] - 1), 1)
        assert [sizes_in(frame, panel)[0] for panel in ("chain", "recorder", "index")] == [expected] * 3
    x_of = axis_of(frame, frame.places["belt"], "bottom")
    assert x_of(crash.trough) - x_of(crash.peak) > frame.places["index"].width / 6
    (large,) = [each.rect for _, each in written(frame, SIZE) if is_pill(frame, "recorder", each)]
    assert large.height > 2.5 * frame.canvas.em
    assert large.top > frame.sheet.y(crash.peak * DAY) and large.left > frame.sheet.x(closes[crash.peak])


@pytest.mark.parametrize("view", [{}, {"camera": "rows"}, {"panels": ["index"]}, {"panels": ["recorder"]}])
def test_a_crashs_figure_is_somewhere_at_every_size(view):
    caption = "A long caption takes two lines from the picture, and at large text it takes three or four. " * 2
    player = go_to(ready_player(), 244, spotlight=(231, 237), caption=caption, **view)
    figure = f"{fall_until(closes_of(237), 237):.1f}%".replace("-", "−")
    for size in (HD, (1024, 768), (1280, 600), (500, 1000), (640, 360)):
        for text_size in (1.0, 1.5):
            assert written(drawn(player, size, text_size=text_size), f".*{figure}"), (size, text_size)


def test_a_brackets_number_counts_the_blocks_under_it():
    player, checked = ready_player("slow-belt", view__panels=["chain"]), 0
    for _ in range(80):
        player.tick(0.3)
        frame = drawn(player, (1280, 720))
        for match, writing in written(frame, r"(\d+) have slipped"):
            is_mark = frame.canvas.pixels[int(writing.rect.centre_y)] != DARK.background
            before, after = (int(edge) for edge in writing.rect.inset(-10, 0, -10, 0)[::2])
            left, right = before - np.argmin(is_mark[before::-1]), after + np.argmin(is_mark[after:])
            xs = frame.overview.xs(player.moment.chain.positions)
            assert ((left < xs) & (xs < right)).sum() == int(match[1])
            checked += 1
    assert checked > 8


def test_released_words_are_still_used_or_accepted():
    words = {"words__crash": "Krach {}", "words__peak": "csúcs", "words__from_peak": "esés a csúcstól"}
    assert written(drawn(go_to(ready_player(**words), 237)), r"Krach −\d\.\d%")


@pytest.mark.parametrize(
    ("words", "label"),
    [
        ({"words__avalanche": "lavina: {} test"}, "lavina "),
        ({"words__avalanche": "{} Blöcke rutschen"}, ""),
        ({"words__avalanche": "lavina: {} test", "words__fall": "esés {}"}, "esés "),
    ],
)
def test_a_translation_that_counted_blocks_still_names_an_avalanche(words, label):
    frame = drawn(go_to(ready_player(**words), 5050.5))
    assert f"{label}−2.0%" in [writing.words for writing in frame.canvas.writings]
    assert not written(frame, "Avalanche.*")


def test_a_held_block_is_tethered_to_where_it_is_pulled():
    player = ready_player(view__panels=["chain"])
    aim = player.moment.chain.positions[14] - 900  # its neighbours are in the way
    player.do(Action(hold=(15, aim)))
    player.tick(0)
    frame = drawn(player, HD)
    track = frame.overview
    tether = np.flatnonzero(frame.canvas.pixels[int(track.middle)] == DARK.text)
    ends = track.xs([aim, player.moment.chain.positions[14]])
    assert ends[1] - ends[0] > 50
    assert tether[[0, -1]] == pytest.approx(ends, abs=10) and len(tether) > ends[1] - ends[0]


@pytest.mark.parametrize(
    ("twin", "names"),
    [
        ({"belt": {"random": False}}, ("random belt", "constant belt")),
        ({"chain": {"kinetic_ratio": 1}}, ("friction drops to 45%", "no drop")),
        ({"belt": {"max_speed": 50}}, ("belt max speed 100", "belt max speed 50")),
        ({"chain": {"bumpers": True}}, ("no bumpers", "bumpers")),
        ({"chain": {"blocks": 15}}, ("30 blocks", "15 blocks")),
    ],
)
def test_two_chains_are_named_on_the_strip_by_what_differs(twin, names):
    player = ready_player(view__panels=["chain", "index", "returns"])
    player.do(Action(twin=twin))
    player.tick(0.1)
    frame = drawn(player, HD)
    for panel in ("index", "returns"):
        coloured = {(each.words, each.colour) for each in frame.canvas.writings if frame.places[panel].holds(each.rect)}
        assert set(zip(names, (DARK.text, DARK.accent), strict=True)) <= coloured


def test_two_belts_have_their_own_daily_changes_and_avalanches_on_shared_axes():
    player = go_to(ready_player("two-belts", view__overlays=[], view__days=60), 236.3)
    frame = drawn(player, HD)
    _, *rows = frame.time_plots
    assert (rows[0].x.low, rows[0].y.low, rows[0].y.high) == (rows[1].x.low, rows[1].y.low, rows[1].y.high)
    assert rows[0].rect.height == pytest.approx(rows[1].rect.height, abs=1)
    runs = closes_of(236), closes_of(236, belt__random=False)
    for row, closes, panel in zip(rows, runs, ("chain", "twin"), strict=True):
        assert sizes_in(frame, panel) == [round(fall_until(closes, 236), 1)]
        percents = {day: 100 * (closes[day] / closes[day - 1] - 1) for day in range(186, 237)}
        for day in sorted(percents, key=lambda day: -abs(percents[day]))[:5]:
            column = frame.canvas.pixels[int(row.rect.top) : int(row.rect.bottom), int(row.xs(day - 0.5))]
            height = (column == (DARK.gain if percents[day] > 0 else DARK.loss)).sum()
            assert height == pytest.approx(abs(row.ys(percents[day]) - row.ys(0)), abs=2)


def test_a_forked_twin_has_no_bars_and_no_belt_from_before_the_fork():
    player = ready_player()
    player.do(Action(twin={"belt": {"random": False}}))
    frame = drawn(go_to(player, 230), HD)
    _, _, twins_row, belt = frame.time_plots

    def first_day_in(plot, *colours):
        columns = np.isin(frame.canvas.pixels[int(plot.ys(plot.y.high / 2)) : int(plot.rect.bottom)], colours).any(0)
        left = int(plot.rect.left)
        return plot.x_at(left + columns[left:].argmax())

    assert first_day_in(twins_row, DARK.gain, DARK.loss) == pytest.approx(200, abs=1)
    assert first_day_in(belt, DARK.accent) == pytest.approx(200, abs=1)
    assert frame.canvas.pixels[int(belt.ys(9.5)), int(belt.xs(215))] == DARK.accent


def test_a_bar_is_the_days_change_in_percent_and_not_its_logarithm():
    frame, closes = drawn(ready_player(view__panels=["returns"]), HD), closes_of(200)
    x_of, y_of = (axis_of(frame, frame.places["returns"], side) for side in ("bottom", "left"))
    tip = (frame.canvas.pixels[:, int(x_of(186.5))] == DARK.gain).argmax()
    ratio = closes[187] / closes[186]
    assert written(frame, "Daily change")
    assert tip == pytest.approx(y_of(100 * (ratio - 1)), abs=2)
    assert abs(tip - y_of(100 * np.log(ratio))) > 8


def both_runs(name, days):
    own = scene(name)
    return [run_days(run, days) for run in (own, twin_run(own))]


def deepest_falls(index):
    return np.array([fall_until(np.append(np.nan, index), day) for day in range(2, len(index))])


def test_in_two_belts_gains_break_the_ceiling_on_one_belt_and_crashes_come_on_both():
    random, constant = both_runs("two-belts", 1000)
    ceiling = 9.5 * 0.01 * DAY  # what the constant belt carries a block in a day
    assert np.diff(constant.index).max() <= ceiling + 1e-6
    assert (np.diff(random.index) > ceiling).sum() > 50 and np.diff(random.index).max() > 4 * ceiling
    assert deepest_falls(random.index).min() < -10 and deepest_falls(constant.index).min() < -10


def test_in_no_drop_both_chains_have_settled_and_only_the_one_with_a_drop_crashes():
    dropping, steady = both_runs("no-drop", 1000)
    for run in (dropping, steady):
        assert run.index[:200].mean() == pytest.approx(run.index[-500:].mean(), rel=0.01)
    assert deepest_falls(dropping.index).min() < -10
    assert deepest_falls(steady.index).min() > -0.5
