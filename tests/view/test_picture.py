"""What is drawn is what is true: places, colours and printed numbers, read off the pixels and set against a run."""

import re
from itertools import pairwise

import numpy as np
import pytest

import sbviz
from sbviz.market import djia
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES, channels
from sbviz.physics.simulation import Simulation
from sbviz.scene.format import Action
from sbviz.view.frame import draw_frame
from sbviz.view.panels.statistics import index_between
from tests.helpers import drawn, ready_player, scene

HD, DARK = (1920, 1080), THEMES["dark"]


def chain_at(step, name="paper", **settings):
    """Run straight from the start, with no timeline and no sheet."""
    simulation = Simulation(scene(name, **settings))
    simulation.advance(step - simulation.step)
    return simulation


def is_coloured(frame, colour, within=12):
    planes = np.moveaxis(frame.canvas.rgb(), 2, 0).astype(np.int16)
    red, green, blue = (
        abs(plane - int(level)) <= within for plane, level in zip(planes, channels(colour), strict=True)
    )
    return red & green & blue


def runs_of(mask):
    """The middle of each unbroken stretch."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return (edges[::2] + edges[1::2]) / 2


def written(frame, pattern):
    return [(match, each) for each in frame.canvas.writings if (match := re.fullmatch(pattern, each.words))]


def number(text):
    return float(text.replace(",", "").replace("−", "-"))


def axis_of(frame, rect, side):
    """From the printed ticks alone: the straight line from a value to its pixel."""
    pattern = r"day ([\d,]+)" if side == "right" else r"([−+]?[\d,.]+)%?"
    ticks = [(number(match[1]), each.rect) for match, each in written(frame, pattern) if rect.holds(each.rect)]
    if side == "right":
        ticks = [(value, place.centre_y) for value, place in ticks]
    elif side == "left":
        ticks = [(value, place.centre_y) for value, place in ticks if place.right < rect.left + 4 * frame.canvas.em]
    else:
        ticks = [(value, place.centre_x) for value, place in ticks if place.top > rect.bottom - 1.7 * frame.canvas.em]
    return np.poly1d(np.polyfit(*zip(*ticks, strict=True), 1))


def test_each_block_stands_at_its_price_in_the_colour_of_its_slip():
    player = ready_player()
    player.do(Action(goto=105_900))
    player.tick(0)
    frame, chain = drawn(player, HD), chain_at(105_900)
    track, x_of = frame.overview, axis_of(frame, frame.places["recorder"], "bottom")
    assert 3 < chain.slipping.sum() < 27
    seen = frame.canvas.pixels[round(track.floor - 0.45 * track.block_height), x_of(chain.positions).astype(int)]
    assert ((seen != DARK.stuck) == chain.slipping).all()


@pytest.mark.parametrize("day", [181, 185, 198])
def test_the_lines_on_the_sheet_are_the_prices_of_that_day_and_the_bold_one_their_mean(day):
    frame, positions = drawn(ready_player(), HD), chain_at(day * 500).positions
    x_of, y_of = (axis_of(frame, frame.places["recorder"], side) for side in ("bottom", "right"))
    red, _, blue = frame.canvas.rgb()[int(y_of(day)), : int(frame.sheet.rect.right)].astype(int).T
    assert runs_of(blue > 0.9 * blue.max()) == pytest.approx([x_of(positions.mean())], abs=1.5)
    pens = runs_of(blue > red + 22)
    in_the_open = x_of(positions)[abs(x_of(positions) - x_of(positions.mean())) > 8]
    assert abs(in_the_open[:, None] - pens).min(axis=1).max() < 2


def test_the_sheet_glows_where_blocks_slipped_and_nowhere_else():
    frame = drawn(ready_player("slow-belt", actions=[{"pause": True}]), HD)
    sheet, red = frame.sheet, frame.canvas.rgb()[:, :, 0]
    trail = chain_at(89_500, "slow-belt").advance(10_000, trace=10).trail
    glowing, dark = [], []
    for row in range(5, len(trail) - 5, 3):
        for block in range(10):
            slips = abs(trail[row - 4 : row + 5, 2, block : block + 2])
            x, y = sheet.x(trail[row, 0, block : block + 2].mean()), sheet.y(89_500 + 10 * (row + 1))
            (glowing if slips.min() > 5 else dark if not slips.any() else []).append(red[int(y), int(x)])
    assert min(glowing) > 20 and max(dark) == channels(DARK.background)[0]


def test_the_sheet_scrolls_evenly_by_parts_of_a_pixel():
    player, heights = ready_player(view__speed=0.25), []
    for _ in range(70):  # past the start of a new segment
        player.tick(1 / 30)
        frame = drawn(player)
        glow = frame.canvas.rgb()[:, int(frame.sheet.x(2500)), 0] - channels(DARK.background)[0]
        rows = np.arange(len(glow))
        near_the_crash = np.exp(-(((rows - frame.sheet.y(189.5 * 500)) / 40) ** 2))
        heights.append(np.average(rows, weights=glow * near_the_crash))
    assert np.diff(heights) == pytest.approx(frame.sheet.pixels_a_step * 1307.19 / 120, abs=0.1)


def test_a_change_in_the_past_redraws_the_sheet_and_a_used_canvas_forgets_nothing():
    player, used = ready_player(), Canvas((960, 540), DARK)
    for action in (Action(), Action(goto=99_000), Action(belt={"random": False}), Action(view={"overlays": ["loads"]})):
        player.do(action)
        player.tick(1)
        draw_frame(used, player)
    again = type(player)(player.take())
    again.tick(1e4, until_finished=True)
    again.head.position = player.position
    again.tick(0)
    np.testing.assert_array_equal(used.pixels, drawn(again).canvas.pixels)


def test_painting_later_and_on_two_cores_changes_no_pixel(monkeypatch):
    player = ready_player("butterfly", view__panels=["chain", "closeup", "recorder", "index", "phase", "energy"])
    pictures = [drawn(player, HD).canvas.pixels for _ in range(5)]
    monkeypatch.setattr(Canvas, "draw_apart", lambda _, parts, guard: [draw() for draw in parts.values()])
    at_once = drawn(player, HD).canvas.pixels
    assert all(np.array_equal(picture, at_once) for picture in pictures)


def test_the_strip_shows_the_index_and_its_returns():
    frame, run = drawn(ready_player(), HD), sbviz.simulate(days=200)
    x_of = axis_of(frame, frame.places["belt"], "bottom")  # the one axis of days
    index_y, return_y = (axis_of(frame, frame.places[panel], "left") for panel in ("index", "returns"))
    pixels = frame.canvas.pixels
    is_bold = np.isin(pixels, [DARK.text, DARK.avalanche, DARK.chance])
    for day in range(177, 200):
        row, column = int(index_y(run.index[day - 1])), int(x_of(day))
        assert is_bold[row - 2 : row + 3, column - 1 : column + 2].any()
    for day in np.flatnonzero(abs(run.log_return) > 0.02)[-9:] + 1:
        percent, x = 100 * run.log_return[day - 1], int(x_of(day - 0.5))
        assert pixels[int(return_y(0.85 * percent)), x] == (DARK.chance if percent > 0 else DARK.avalanche)
        assert pixels[int(return_y(1.2 * percent)), x] not in (DARK.chance, DARK.avalanche)
    assert written(frame, f"{run.index[-1]:,.0f}") and written(frame, "day 200")


def test_the_closeup_shows_the_rest_length_as_fifty_pixels():
    frame = drawn(ready_player(), HD)
    ((_, name),) = written(frame, "rest length")
    beside = is_coloured(frame, DARK.muted, 60)[
        round(name.rect.centre_y) - 4, int(name.rect.right) + 2 : frame.places["closeup"].right
    ]
    left, right = runs_of(beside)
    assert right - left == pytest.approx(50, abs=1)


@pytest.mark.parametrize("name", ["paper", "two-belts"])
def test_a_canvas_that_reuses_its_parts_draws_what_a_fresh_one_does(name):
    player, used = (
        ready_player(name, actions=[{"goto": 229 * 500}, {"step": 233 * 500, "belt": {"min_speed": 7}}]),
        Canvas((640, 360), DARK),
    )
    for frame in range(240):
        player.tick(1 / 60)
        draw_frame(used, player)
        if frame % 7 == 0:
            np.testing.assert_array_equal(used.pixels, drawn(player, (640, 360)).canvas.pixels)


@pytest.mark.parametrize(("name", "blocks"), [("paper", 30), ("from-rest", 30), ("from-rest", 12), ("paper", 200)])
def test_the_closeup_stays_full_and_moves_without_jumps(name, blocks):
    player, starts = ready_player(name, chain__blocks=blocks), []
    for _ in range(900):
        player.tick(1 / 20)
        start, span = player.moment.camera.stretch(1360)
        assert (player.moment.chain.positions[-1] - start) / span > 0.7
        starts.append(start)
    assert abs(np.diff(starts)).max() < 0.2 * 1360


def test_the_closeup_is_joined_to_the_stretch_that_it_shows():
    frame = drawn(ready_player(view__focus=3000), HD)
    near, whole = frame.tracks
    lit = np.flatnonzero(frame.canvas.pixels[round(whole.roof)] == DARK.inset)
    shown = [near.position_at(near.rect.left), near.position_at(near.rect.right)]
    assert lit[[0, -1]] == pytest.approx(whole.xs(shown), abs=2)
    assert np.mean(shown) == pytest.approx(3000)


def test_the_horizons_have_their_peaks_in_their_colours():
    frame = drawn(ready_player(view__panels=["horizons"], actions=[{"goto": 20_000 * 500}]), HD)
    ticks = {number(match[0]): each.rect.centre_x for match, each in written(frame, r"\d+")}
    x_of = np.poly1d(np.polyfit(np.log(list(ticks)), list(ticks.values()), 1))
    middle, dow = int(written(frame, "Dow Jones")[0][1].rect.top), djia.summary().facts.horizons
    model = sbviz.stylized_facts(index_between(frame.moment.timeline, 0, int(frame.moment.day))).horizons
    for rows, facts in ((slice(middle), model), (slice(middle, None), dow)):
        for word, colour, peak in (("gain", DARK.text, facts.gain_peak), ("loss", DARK.avalanche, facts.loss_peak)):
            ((_, label),) = written(frame, f"{word}: {peak} days")
            curve = is_coloured(frame, colour)
            for _, rect, *_ in frame.canvas.writings:
                curve[int(rect.top) - 3 : int(rect.bottom) + 5, int(rect.left) : int(rect.right) + 1] = False
            summit = np.flatnonzero(curve[rows][curve[rows].any(axis=1).argmax()]).mean()
            assert label.colour == colour and summit == pytest.approx(x_of(np.log(peak)), abs=30)


def test_the_energy_in_motion_is_half_the_squared_speeds():
    frame = drawn(ready_player("one-block", view__panels=["energy"]), HD)
    is_curve = is_coloured(frame, DARK.text)[:, 500:]
    top = frame.places["energy"].top + 60
    highest = top + is_curve[top:].any(axis=1).argmax()
    fastest = abs(chain_at(96_000, "one-block").advance(4000, trace=1).trail[:, 1]).max()
    plot = frame.time_plots[0]
    assert highest == pytest.approx(float(plot.ys(fastest**2 / 2)), abs=3)


def test_a_diagram_stacked_over_the_strip_shares_its_days():
    frame = drawn(ready_player(view__panels=["chain", "diagram", "index", "returns"]), (600, 1000))
    for upper, lower in pairwise(frame.time_plots):
        assert upper.xs([170, 200]) == pytest.approx(lower.xs([170, 200]))


def test_blocks_that_come_or_go_make_no_return_and_no_crash():
    player = ready_player()
    player.do(Action(chain={"blocks": 9}))
    player.tick(1)
    frame = drawn(player, HD)
    assert max(abs(number(match[1])) for match, _ in written(frame, r"(−?[\d.]+)%")) < 30
    assert not written(frame, "(Crash|Avalanche).*")
    assert frame.overview.x(player.moment.chain.positions[-1]) > frame.overview.rect.centre_x


@pytest.mark.parametrize("day", [200, 220])
def test_the_index_pen_stands_at_the_mean_of_the_blocks(day):
    frame = drawn(ready_player(actions=[{"goto": day * 500}]), HD)
    x_of = axis_of(frame, frame.places["recorder"], "bottom")
    index = chain_at(day * 500).positions.mean()
    dot = is_coloured(frame, DARK.text)[int(frame.overview.belt.centre_y), : int(frame.sheet.rect.right)]
    assert runs_of(dot) == pytest.approx([x_of(index)], abs=1.5)
    assert dot.sum() > 15


def test_the_fast_day_is_the_fastest_of_those_before_the_peak():
    peak, trough = 231, 237
    view = {"spotlight": (peak, trough), "overlays": ["trigger"]}
    frame = drawn(ready_player(actions=[{"goto": 234 * 500, "view": view}]), HD)
    speeds = dict(enumerate(sbviz.simulate(days=peak).belt_speed, start=1))
    fastest = max(range(peak - 5, peak + 1), key=speeds.get)
    assert written(frame, f"a fast day: belt speed {speeds[fastest]:.0f}")

    strip = frame.places["belt"]
    x_of, y_of = axis_of(frame, strip, "bottom"), axis_of(frame, strip, "left")
    top = strip.top + round(1.6 * frame.canvas.em)  # under the heading
    rows, columns = np.nonzero(is_coloured(frame, DARK.text)[top : strip.bottom, strip.left :])
    assert strip.left + columns.mean() == pytest.approx(x_of(fastest - 0.5), abs=2)
    assert top + rows.min() == pytest.approx(y_of(speeds[fastest]), abs=2)

    # On the sheet an arrow points up into that day.
    day_y = axis_of(frame, frame.places["recorder"], "right")
    sheet = frame.sheet.rect
    near_the_wall = is_coloured(frame, DARK.chance, 20)[:, int(sheet.left) : int(sheet.left + 4 * frame.canvas.em)]
    tip = sheet.top + near_the_wall[int(sheet.top) :].any(axis=1).argmax()
    assert day_y(fastest) < tip < day_y(fastest - 1) + 3


def curve_in(frame, area, colour, days):
    """Its value on each day, by the ticks printed in that area. None if no curve there has that colour."""
    is_curve = is_coloured(frame, colour, 30)
    for writing in frame.canvas.writings:
        left, top, right, bottom = (int(edge) for edge in writing.rect.inset(-4, -8, -4, -8))
        is_curve[top:bottom, left:right] = False
    x_of, y_of = axis_of(frame, area, "bottom"), axis_of(frame, area, "left")
    rows = [np.flatnonzero(is_curve[:, int(x_of(day))]) for day in days]
    if not all(map(len, rows)):
        return None
    return (np.array([each.mean() for each in rows]) - y_of[0]) / y_of[1]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_curve_that_is_lit_as_the_votes_answer_is_a_stretch_of_the_dow(seed):
    player = ready_player(seed=seed, view__panels=["vote"], view__days=40)
    assert not is_coloured(drawn(player, HD), DARK.accent).any()  # nothing gives it away
    player.do(Action(view={"overlays": ["answer"]}))
    player.tick(0)
    frame = drawn(player, HD)
    rect = frame.places["vote"]
    thirds = [rect.inset(left=n * rect.width / 3, right=(2 - n) * rect.width / 3) for n in range(3)]
    days = np.arange(1, 39)

    def third_named(pattern):
        ((_, name),) = written(frame, pattern)
        return next(third for third in thirds if third.holds(name.rect))

    def miss(curve, closes):
        return abs(curve - 100 * (closes[..., days] / closes[..., :1] - 1)).mean(axis=-1).min()

    dows_stretches = np.lib.stride_tricks.sliding_window_view(djia.around_1929().closes, 40)
    lit = {third: curve_in(frame, third, DARK.accent, days) for third in thirds}
    real = third_named(r"Dow Jones, 19\d\d.*")
    assert [third for third in thirds if lit[third] is not None] == [real]
    assert miss(lit[real], dows_stretches) < 0.25  # percent
    chain = curve_in(frame, third_named("the chain"), DARK.muted, days)
    assert miss(chain, sbviz.simulate(days=200, seed=seed).index[-40:]) < 0.25 < miss(chain, dows_stretches)
