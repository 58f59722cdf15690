"""The belt's dial, the friction panel, the force arrows and two chains, read off the pixels."""

import math
import re

import numpy as np
import pytest

import sbviz
from sbviz.paint.canvas import Rect
from sbviz.paint.theme import THEMES, channels
from sbviz.physics.simulation import Simulation
from sbviz.scene.format import USUAL_PANELS, Action
from sbviz.view.panels.chain import sizes
from sbviz.view.panels.friction import tug_at
from sbviz.window.run_commands import scale_belt
from tests.helpers import drawn, ready_player, scene

HD, DARK = (1920, 1080), THEMES["dark"]
FRICTION = ["chain", "friction"]
STATIC, KINETIC, BELT = 71.4, 0.45 * 71.4, 5  # of the scene one-block
DROP = STATIC - KINETIC


def after(player, **action):
    player.do(Action(**action))
    player.tick(0)
    return player


def is_coloured(frame, colour, rect=None, within=12):
    """Nothing outside the rectangle counts."""
    left, top, right, bottom = map(round, rect or frame.canvas.rect)
    found = np.zeros(frame.canvas.pixels.shape, bool)
    part = frame.canvas.pixels[top:bottom, left:right, None] >> [16, 8, 0] & 255
    found[top:bottom, left:right] = abs(part - channels(colour)).max(axis=2) <= within
    return found


def writings(frame, pattern):
    return [each for each in frame.canvas.writings if re.fullmatch(pattern, each.words)]


def runs_of(mask):
    """The start and the end of each unbroken stretch."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)


def needle_speed(frame):
    """By the needle's direction, on a dial that sweeps 250° from a quarter of 5 to two and a half times 100."""
    size = sizes.wheel_size(frame)
    hub_x, hub_y = frame.overview.rect.right + 0.45 * size, frame.overview.belt.centre_y
    face = Rect(hub_x - size / 2, hub_y - size / 2, hub_x + size / 2, hub_y + 0.1 * size)
    rows, columns = np.nonzero(is_coloured(frame, DARK.text, face))
    angle = math.atan2((columns + 0.5 - hub_x).mean(), (hub_y - rows - 0.5).mean())
    return 1.25 * 200 ** (0.5 + math.degrees(angle) / 250)


def test_the_needle_points_at_the_days_speed():
    player, speeds = after(ready_player(), pause=True), sbviz.simulate(days=200).belt_speed
    for day in (180, 184, 193, 199):
        frame = drawn(after(player, goto=day * 500 + 250), HD)
        assert needle_speed(frame) == pytest.approx(speeds[day], rel=0.05)
        assert writings(frame, f"{speeds[day]:.1f}" if speeds[day] < 10 else f"{speeds[day]:.0f}")


def test_in_a_still_at_a_close_the_needle_and_the_number_agree():
    player = ready_player()
    for day in (184, 187, 193):
        frame = drawn(after(player, goto=day * 500), HD)
        speed = sbviz.simulate(days=200).belt_speed[day - 1]
        assert needle_speed(frame) == pytest.approx(speed, rel=0.05)
        assert writings(frame, f"{speed:.1f}" if speed < 10 else f"{speed:.0f}")


@pytest.mark.parametrize("name", ["paper", "constant-belt"])
def test_the_dial_answers_to_each_press_that_speeds_the_belt_up(name):
    player = after(ready_player(name), pause=True)
    needles = [needle_speed(drawn(player, HD))]
    for _ in range(5):
        scale_belt(player, 1.25)
        player.tick(0)
        needles.append(needle_speed(drawn(player, HD)))
    assert np.diff(np.log(needles)) == pytest.approx(math.log(1.25), abs=0.05)


def test_the_needle_does_not_jump_about_at_fast_playback():
    player, needles = ready_player(view__speed=64), []
    for _ in range(12):
        player.tick(1 / 60)
        frame = drawn(player, HD)
        needles.append(needle_speed(frame))
        assert not writings(frame, "Fast day.*")
    assert abs(np.diff(np.log(needles))).max() < 0.1


@pytest.mark.parametrize("view", [{}, {"camera": "rows"}, {"panels": ["chain"]}, {"panels": ["chain", "recorder"]}])
def test_the_belts_kind_shows_on_the_apparatus_at_once_even_while_paused(view):
    player = after(ready_player("constant-belt"), pause=True, view=view)
    steady = drawn(player)
    random = drawn(after(player, belt={"random": True}))
    for frame, name in ((steady, "constant"), (random, "random")):
        strip = frame.places.get("belt", Rect(0, 0, 0, 0))  # which marks the change too
        (writing,) = [each for each in writings(frame, "random|constant") if not strip.meets(each.rect)]
        assert writing.words == name and frame.body.holds(writing.rect)
    assert not is_coloured(steady, DARK.chance).any()
    assert is_coloured(random, DARK.random_belt).sum() > 5000


def test_the_header_names_the_belt_where_no_dial_does():
    frame = drawn(ready_player(view__panels=["index"]))
    (writing,) = writings(frame, "random belt")
    assert writing.rect.bottom <= frame.body.top


def test_the_belt_lights_up_on_fast_days_and_never_before():
    player, speeds = ready_player(), sbviz.simulate(days=200).belt_speed
    is_fast = speeds > 4 * 9.524  # the mean of the power law
    assert is_fast[180:].any()
    for day in range(180, 200):
        frame = drawn(after(player, goto=day * 500 + 250), (640, 360))
        _, _, blue = np.median(frame.canvas.rgb()[round(frame.overview.belt.centre_y), 30:150], axis=0)
        if is_fast[day]:
            assert blue > 170 and writings(frame, "Fast day.*")
        elif not is_fast[day - 6 : day].any():
            assert blue < 120 and not writings(frame, "Fast day.*")


class Plotted:
    """The friction panel's curves, by the two levels that it names."""

    def __init__(self, frame):
        (limit,), (zero,) = writings(frame, r"static limit .*"), writings(frame, "0")
        self.frame = frame
        self.zero = zero.rect.centre_y
        self.scale = float(limit.words.split()[-1]) / (self.zero - limit.rect.centre_y)
        self.area = frame.places["friction"].inset(top=2 * frame.canvas.em)
        width = limit.rect.left - frame.canvas.em - self.area.left
        self.now = round(self.area.left + frame.moment.position / tug_at(frame.moment).span % 1 * width)
        for writing in frame.canvas.writings:
            frame.canvas.box(writing.rect.inset(0, -5, 0, -5), DARK.background)

    def curve(self, colour):
        """The force in each column of pixels, or NaN."""
        found = is_coloured(self.frame, colour, self.area, within=40)
        with np.errstate(invalid="ignore"):
            rows = (np.arange(len(found)) + 0.5) @ found / found.sum(axis=0)
        return (self.zero - rows) * self.scale


def test_one_blocks_forces_follow_the_closed_form():
    player = ready_player("one-block", view__panels=FRICTION)
    end_of_a_sweep = 25 * tug_at(player.moment).span - 1
    plotted = Plotted(drawn(after(player, goto=end_of_a_sweep), HD))
    pull, friction = plotted.curve(DARK.text), plotted.curve(DARK.accent)
    swing = math.hypot(DROP, BELT)
    assert (np.nanmin(pull), np.nanmax(pull)) == pytest.approx((KINETIC - swing, KINETIC + swing), abs=0.6)

    is_slipping = is_coloured(plotted.frame, DARK.slipping, plotted.area).any(axis=0)
    (start, end), (next_start, _) = runs_of(is_slipping)[-2:]
    stick, slip = 2 * DROP / BELT, 2 * (math.pi - math.atan(DROP / BELT))
    assert (end - start) / (next_start - start) == pytest.approx(slip / (stick + slip), abs=0.005)
    assert np.nanmedian(friction[start:end]) == pytest.approx(KINETIC, abs=0.4)
    climb = np.linspace(KINETIC - DROP, STATIC, next_start - end)
    for curve in (pull, friction):
        assert curve[end + 20 : next_start - 20] == pytest.approx(climb[20:-20], abs=0.8)


@pytest.mark.parametrize(
    ("name", "block", "step", "chain"),
    [
        ("paper", 7, 100_300, {}),
        ("paper", 2, 100_040, {"kinetic_ratio": 0.7, "static_friction": 60}),
        ("earthquakes", 22, 200_200, {}),
        ("one-block", 1, 103_000, {"kinetic_ratio": 1}),
    ],
)
def test_the_plot_ends_in_the_picked_blocks_forces_of_this_moment(name, block, step, chain):
    player = ready_player(name, view__panels=FRICTION)
    simulation = Simulation(scene(name))
    simulation.advance(player.step - simulation.step)
    after(player, chain=chain, view={"block": block}, pause=True)
    simulation.retune(player.setup)
    simulation.advance(step - simulation.step)

    frame = drawn(after(player, goto=step), HD)
    assert writings(frame, f"Forces on block {block}")
    assert bool(writings(frame, "no drop")) == (name == "one-block")
    plotted, forces = Plotted(frame), simulation.forces
    tolerance = 0.02 * player.setup.chain.static_friction
    assert plotted.curve(DARK.text)[plotted.now + 3] == pytest.approx(-forces.springs[block - 1], abs=tolerance)
    assert plotted.curve(DARK.accent)[plotted.now + 14] == pytest.approx(forces.friction[block - 1], abs=tolerance)
    if name != "one-block":
        track = frame.overview
        frame_columns = np.flatnonzero(is_coloured(frame, DARK.accent)[round(track.roof) - 7])
        assert frame_columns.mean() == pytest.approx(track.x(simulation.positions[block - 1]), abs=1.5)


@pytest.mark.parametrize("speed", [1, 2, 16])
def test_the_curves_stand_still_instead_of_flashing_past(speed):
    player, lit = ready_player(view__panels=["friction"], view__speed=speed), []
    for _ in range(20):
        player.tick(1 / 20)
        lit.append(is_coloured(drawn(player, (480, 270)), DARK.accent, within=90))
    changes_in_a_second = np.diff(lit, axis=0).sum(axis=0)
    assert changes_in_a_second.any() and (changes_in_a_second > 4).mean() < 0.005


def test_the_friction_arrows_of_neighbours_stay_apart():
    player = ready_player(view__overlays=["forces"], view__panels=["closeup"])
    for _ in range(10):
        player.tick(0.7)
        frame = drawn(player)
        (track,) = frame.tracks
        xs = track.xs(player.moment.chain.positions)
        is_arrow = is_coloured(frame, DARK.accent, track.rect._replace(top=track.middle), within=4).any(axis=0)
        assert is_arrow.any()
        assert all(((start <= xs) & (xs < end)).sum() <= 1 for start, end in runs_of(is_arrow))


def test_two_belts_share_the_stage_equally_and_joining_brings_the_old_view_back():
    player = ready_player()
    before = drawn(player)
    two = drawn(after(player, twin={"belt": {"random": False}}))
    assert set(two.places) == {"chain", "twin", "index", "returns", "belt"}
    for panel, name in (("chain", "random"), ("twin", "constant")):
        assert any(two.places[panel].holds(each.rect) for each in writings(two, name))
    # They have not parted yet, so every block is where its twin is.
    height = two.places["chain"].bottom - two.overview.middle
    upper, lower = (two.canvas.pixels[round(two.places[panel].bottom - height)] for panel in ("chain", "twin"))
    assert (upper == DARK.stuck).any()
    np.testing.assert_array_equal(upper == DARK.stuck, lower == DARK.stuck)
    again = drawn(after(player, join=True))
    assert again.places == before.places and set(again.places) == set(USUAL_PANELS)


def test_a_longer_twin_fits_beside_its_dial():
    frame = drawn(ready_player(twin__chain={"blocks": 45}, view__overlays=["forces", "loads"]))
    assert 0.8 < frame.overview.x(frame.moment.twin.positions[-1]) / frame.overview.rect.right < 1


def inked_rows(name, panels):
    frame = drawn(ready_player(name, view__panels=panels))
    body = frame.canvas.pixels[round(frame.body.top) : round(frame.body.bottom)]
    return (body != DARK.background).any(axis=1)


@pytest.mark.parametrize(("name", "panels"), [("paper", ["chain", "closeup"]), ("one-block", ["chain"])])
def test_a_few_panels_spread_over_the_picture(name, panels):
    assert inked_rows(name, panels).mean() > 0.5


def test_a_chain_in_rows_spans_the_picture():
    """It cannot fill it too, without flashing."""
    is_inked = inked_rows("paper", ["chain"])
    assert np.ptp(np.flatnonzero(is_inked)) > 0.85 * len(is_inked)
