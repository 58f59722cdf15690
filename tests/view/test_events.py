"""Avalanches as events, and two chains on one strip: read off the picture, and set against plain runs."""

from itertools import pairwise

import numpy as np
import pytest

from sbviz.physics.mechanics import SECONDS
from sbviz.playback.falls import falls_between
from sbviz.playback.moment.events import AVALANCHE, CHANCE
from sbviz.scene.daily import run_days
from sbviz.scene.format import Action
from sbviz.scene.twins import twin_run
from tests.helpers import drawn, ready_player, scene
from tests.view.test_picture import DARK, HD, axis_of, chain_at, is_coloured, number, written

DAY = 500  # steps
HEADLINE = r"(Avalanche|Crash|Fast day) ([−+]\d+\.\d)%"
RULED = ["chain", "index"]  # the whole chain in one line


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


def headline_in(frame, panel="chain"):
    """Its first word and its figure, if there is one."""
    told = [match for match, each in written(frame, HEADLINE) if frame.places[panel].holds(each.rect)]
    return (told[0][1], number(told[0][2])) if told else None


def index_at(day):
    return chain_at(round(day * DAY)).positions.mean()


def test_the_list_of_avalanches_has_every_unbroken_fall_of_two_percent():
    closes = closes_of(600)
    troughs = [day for day in range(201, 600) if closes[day + 1] >= closes[day] and fall_until(closes, day) <= -2]
    listed = [fall for fall in falls_between(go_to(ready_player(), 700).timeline, 200, 599) if fall.depth >= 0.02]
    assert len(troughs) > 15
    assert [each.trough for each in listed] == troughs
    assert [-100 * each.depth for each in listed] == pytest.approx([fall_until(closes, day) for day in troughs])


def test_an_avalanche_counts_down_with_the_index_and_ends_on_the_figure_of_the_closes():
    player, closes = ready_player(), closes_of(240)
    assert index_at(232.1) / closes[231] > 0.99 > index_at(232.6) / closes[231]
    assert not headline_in(drawn(go_to(player, 232.1)))
    for day in (232.6, 234.5, 235.7):
        frame = drawn(go_to(player, day))
        assert headline_in(frame) == ("Avalanche", round(100 * (index_at(day) / closes[231] - 1), 1))
        assert len(written(frame, r".*\d\.\d%")) == 1
    assert headline_in(drawn(go_to(player, 239))) == ("Crash", round(fall_until(closes, 237), 1))
    assert not headline_in(drawn(go_to(player, 244)))


def test_its_number_lingers_and_fades():
    player = ready_player()
    seconds = np.arange(0, 2.6, 0.2)
    headlines = [go_to(player, 237.5 + each / (DAY * 0.01 * SECONDS)).moment.events.headline for each in seconds]
    opacities = np.array([headline.opacity if headline else 0 for headline in headlines])
    assert (np.diff(opacities) <= 0).all()
    assert opacities[seconds < 1.1].min() > 0.5 and not opacities[seconds > 2.25].any()


def test_a_lingering_headline_is_drawn_ever_fainter():
    player, brightest = ready_player(), []
    for day in (237.2, 239, 242):
        frame = drawn(go_to(player, day))
        ((_, headline),) = written(frame, "Crash .*")
        left, top, right, bottom = map(round, headline.rect)
        brightest.append(int(frame.canvas.rgb()[top:bottom, left:right, 0].max()))
    assert (np.diff(brightest) < -30).all()


def test_a_crash_is_an_avalanche_deeper_than_five_standard_deviations():
    player, closes = ready_player(), closes_of(240)
    limit = 100 * np.expm1(-5 * np.diff(np.log(closes[1:232])).std())
    assert fall_until(closes, 236) < limit < fall_until(closes, 235)
    assert written(drawn(go_to(player, 235)), "Avalanche .*")
    assert written(drawn(go_to(player, 236)), "Crash .*")


@pytest.mark.parametrize(("day", "is_avalanche"), [(227, False), (231.8, False), (234.1, True), (236.2, True)])
def test_a_block_is_orange_only_while_it_falls_back_in_an_avalanche(day, is_avalanche):
    frame, chain = drawn(go_to(ready_player(), day), HD), chain_at(round(day * DAY))
    track = frame.overview
    is_backward = chain.velocities < 0
    assert is_backward.any() and (chain.slipping & ~is_backward).any()
    expected = np.where(is_backward & is_avalanche, DARK.avalanche, np.where(chain.slipping, DARK.slipping, DARK.stuck))
    seen = frame.canvas.pixels[round(track.middle), track.xs(chain.positions).astype(int)]
    np.testing.assert_array_equal(seen[:27], expected[:27])  # the last few can overlap


def is_fiery(frame):
    red, green, blue = np.moveaxis(frame.canvas.rgb().astype(int), 2, 0)
    return (red > 90) & (red > green + 35) & (red > blue + 45)


def test_between_avalanches_only_their_traces_are_orange():
    frame, closes = drawn(go_to(ready_player(), 229), HD), closes_of(229)
    sheet = frame.sheet
    fiery = is_fiery(frame)[:, : int(sheet.rect.right)]
    fiery[: int(frame.body.top)] = False  # the key
    days = [sheet.step_at(row) / DAY for row in np.flatnonzero(fiery.any(axis=1))]
    assert fall_until(closes, 217) == pytest.approx(100 * (closes[217] / closes[212] - 1))
    assert (min(days), max(days)) == pytest.approx((212, 217), abs=0.35)


def test_the_strip_colours_each_day_by_its_cause():
    closes, pose_days = closes_of(300), range(201, 300)
    moment = go_to(ready_player(), 300).moment
    kinds = dict(zip(moment.chain.days[1:-1].tolist(), moment.events.kinds.tolist(), strict=False))
    travel = 9.5238 * 0.01 * DAY  # of a constant belt with the mean of the power law
    violet = {day for day in pose_days if closes[day] - closes[day - 1] > travel}
    orange = set()
    for trough in (day for day in pose_days if closes[day + 1] >= closes[day] and fall_until(closes, day) <= -1):
        day = trough
        while closes[day] < closes[day - 1]:
            orange.add(day)
            day -= 1
    assert len(violet) > 3 and len(orange) > 15
    assert {day for day in pose_days if kinds[day] == CHANCE} == violet
    assert {day for day in pose_days if kinds[day] == AVALANCHE} == orange


def test_r_drains_the_violet_from_the_whole_picture():
    player = ready_player()
    assert is_coloured(drawn(player), DARK.chance).sum() > 1000
    player.do(Action(belt={"random": False}))
    frame = drawn(go_to(player, 250))
    assert not is_coloured(frame, DARK.chance)[:, : int(frame.places["index"].left)].any()
    _, *plots = frame.time_plots
    for plot in plots:
        columns = np.flatnonzero(
            is_coloured(frame, DARK.chance)[int(plot.rect.top) : int(plot.rect.bottom)].any(axis=0)
        )
        assert 185 < plot.x_at(columns.max()) < 200.5
    assert not is_coloured(drawn(go_to(player, 301)), DARK.chance).any()


@pytest.mark.parametrize(("day", "kinetic_ratio"), [(641, 0.45), (641.9, 1)])
def test_a_fast_day_that_has_gained_nothing_gets_no_headline(day, kinetic_ratio):
    events = go_to(ready_player(chain__kinetic_ratio=kinetic_ratio), day).moment.events
    assert events.fast_day
    assert not events.headline or events.headline.word != "fast_day"


def test_a_very_fast_day_gets_the_headline_while_the_dial_shows_its_speed():
    player, run = ready_player(), run_days(scene(), 200)
    assert not headline_in(drawn(go_to(player, 185.9)))
    frame = drawn(go_to(player, 186.8), HD)
    assert headline_in(frame) == ("Fast day", round(100 * (index_at(186.8) / run.index[185] - 1), 1))
    assert written(frame, f"{run.belt_speed[186]:.0f}")
    assert headline_in(drawn(go_to(player, 187.2))) == ("Fast day", round(100 * np.expm1(run.log_return[186]), 1))


@pytest.mark.parametrize("blocks", [5, 20])
def test_without_the_drop_in_friction_nothing_is_orange(blocks):
    settings = {"chain__kinetic_ratio": 1, "chain__blocks": blocks, "belt__random": False, "belt__speed": 40}
    player = ready_player(**settings)
    player.do(Action(hold=(blocks, player.moment.chain.positions[-1] + 400), chain={"bumpers": True}))
    player.tick(1)
    player.do(Action(release=True))
    indexes = []
    for _ in range(12):
        player.tick(0.25)
        frame = drawn(player)
        indexes.append(player.moment.chain.index)
        assert not is_fiery(frame)[int(frame.body.top) :].any()
    assert min(indexes) < 0.98 * max(indexes)


def test_the_picture_does_not_know_the_future():
    """One chain loses its drop in friction on day 232.2, and so never has the crash that the other is about to have."""
    crashing, spared = ready_player(), ready_player()
    go_to(spared, 232.2).do(Action(chain={"kinetic_ratio": 1}))
    frames = [drawn(go_to(go_to(player, 260), 231.9, speed=0.5)) for player in (crashing, spared)]
    np.testing.assert_array_equal(*(frame.canvas.pixels for frame in frames))


def test_the_spotlight_tells_of_the_deepest_fall_between_its_days():
    player, closes = ready_player(), closes_of(240)
    assert fall_until(closes, 237) < fall_until(closes, 217) < -1
    frame = drawn(go_to(player, 240, spotlight=(210, 237), speed=64.0, panels=RULED))
    assert headline_in(frame) == ("Crash", round(fall_until(closes, 237), 1))


def chain_marks(speed, seconds):
    """What stands above the chain, at 5 frames a second."""
    player = ready_player(view__speed=speed, view__panels=["chain"])
    marks = []
    for _ in range(5 * seconds):
        player.tick(1 / 5)
        events = player.moment.events
        is_told = events.headline and events.headline.word != "fast_day"
        marks.append((events.running or events.readable[-1]).peak if is_told else None)
    return marks


@pytest.mark.parametrize("speed", [1, 4, 16])
def test_marks_come_seldom_and_stay_long_enough_to_read_at_any_speed(speed):
    marks = chain_marks(speed, seconds=60)
    turns = [frame for frame, (before, after) in enumerate(pairwise(marks)) if before != after]
    stays = [(end - start) / 5 for start, end in pairwise(turns) if marks[end]]
    assert len(stays) <= 16 and (stays or speed == 16)
    assert not stays or np.percentile(stays, 20) >= 1
    assert np.mean([mark is None for mark in marks]) > 0.25


def test_the_mark_is_the_same_after_rewinding_and_without_the_recorder():
    played = ready_player()
    for _ in range(50):
        played.tick(36.25 * DAY * 0.01 * SECONDS / 50)
    rewound = go_to(go_to(ready_player(), 400), played.moment.day)
    bare = go_to(ready_player(view__panels=["chain"], view__days=10), played.moment.day)
    assert played.moment.events.running
    for other in (rewound, bare):
        assert other.moment.events.headline.number == pytest.approx(played.moment.events.headline.number, rel=1e-3)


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
    for day in range(crash.peak + 3, crash.trough + 8, 2):
        frame = drawn(go_to(player, day), HD)
        _, figure = headline_in(frame)
        assert figure == round(100 * (closes[min(day, crash.trough)] / closes[crash.peak] - 1), 1)
    x_of = axis_of(frame, frame.places["belt"], "bottom")
    assert x_of(crash.trough) - x_of(crash.peak) > frame.places["index"].width / 6


@pytest.mark.parametrize("view", [{}, {"camera": "rows"}, {"panels": ["index"]}, {"panels": ["closeup"]}])
def test_a_crashs_figure_is_somewhere_at_every_size(view):
    caption = "A long caption takes two lines from the picture, and at large text it takes three or four. " * 2
    player = go_to(ready_player(), 244, spotlight=(231, 237), caption=caption, **view)
    figure = f"{fall_until(closes_of(237), 237):.1f}%".replace("-", "−")
    for size in (HD, (1024, 768), (1280, 600), (500, 1000), (640, 360)):
        for text_size in (1.0, 1.5):
            assert written(drawn(player, size, text_size=text_size), f".*{figure}"), (size, text_size)


def test_on_a_slow_belt_an_avalanche_is_a_slip_patch():
    player, largest = ready_player("slow-belt", view__panels=RULED), 0
    for _ in range(80):
        player.tick(0.1)
        chain, swept = player.moment.chain, player.moment.events.swept
        is_backward = chain.velocities < 0
        beside_another = is_backward & (np.append(is_backward[1:], False) | np.append(False, is_backward[:-1]))
        assert not (swept & ~is_backward).any()
        assert (beside_another & ~swept).sum() <= 2  # patches are followed only at every fifth time step
        largest = max(largest, swept.sum())
    assert largest > 5


def test_a_large_quake_gets_the_headline_with_its_count_of_blocks():
    player = ready_player("earthquakes")
    player.timeline.extend(2_000_000)
    quake = player.timeline.large_quakes(player.step, 2_000_000)[0]
    player.do(Action(goto=quake.end + 1))
    player.tick(0)
    assert written(drawn(player), f"Quake: {quake.blocks} blocks have slipped")


def test_released_words_are_still_used_or_accepted():
    words = {"words__crash": "Krach {}", "words__peak": "csúcs", "words__glow": "csúszás", "words__taut": "feszes"}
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
    frame = drawn(go_to(ready_player(**words), 218))
    assert f"{label}−5.4%".capitalize() in [writing.words for writing in frame.canvas.writings]
    assert not written(frame, "Avalanche.*")


def test_a_held_block_is_tethered_to_where_it_is_pulled():
    player = ready_player(view__panels=RULED)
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
    player = go_to(ready_player("two-belts", view__overlays=[], view__days=60), 236)
    frame = drawn(player, HD)
    _, *rows = frame.time_plots
    assert (rows[0].x.low, rows[0].y.low, rows[0].y.high) == (rows[1].x.low, rows[1].y.low, rows[1].y.high)
    assert rows[0].rect.height == pytest.approx(rows[1].rect.height, abs=1)
    runs = closes_of(236), closes_of(236, belt__random=False)
    for row, closes, panel in zip(rows, runs, ("chain", "twin"), strict=True):
        assert headline_in(frame, panel)[1] == round(fall_until(closes, 236), 1)
        percents = {day: 100 * np.log(closes[day] / closes[day - 1]) for day in range(186, 237)}
        for day in sorted(percents, key=lambda day: -abs(percents[day]))[:5]:
            column = frame.canvas.pixels[int(row.rect.top) : int(row.rect.bottom), int(row.xs(day - 0.5))]
            height = (column == (DARK.chance if percents[day] > 0 else DARK.avalanche)).sum()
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

    assert first_day_in(twins_row, DARK.steel, DARK.avalanche) == pytest.approx(200, abs=1)
    assert first_day_in(belt, DARK.accent) == pytest.approx(200, abs=1)
    assert frame.canvas.pixels[int(belt.ys(9.5)), int(belt.xs(215))] == DARK.accent


def test_a_bar_is_the_days_log_return_in_percent():
    frame, closes = drawn(ready_player(view__panels=["returns"]), HD), closes_of(200)
    x_of, y_of = (axis_of(frame, frame.places["returns"], side) for side in ("bottom", "left"))
    tip = (frame.canvas.pixels[:, int(x_of(186.5))] == DARK.chance)[int(frame.body.top) :].argmax() + frame.body.top
    ratio = closes[187] / closes[186]
    assert written(frame, "Daily log-return")
    assert tip == pytest.approx(y_of(100 * np.log(ratio)), abs=2)
    assert abs(tip - y_of(100 * (ratio - 1))) > 8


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
