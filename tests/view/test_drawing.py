import math
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from itertools import combinations
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbviz.paint import rasters, shapes, strokes
from sbviz.paint.canvas import Canvas, Rect
from sbviz.paint.theme import THEMES, WHITE, channels, contrast, ink_on, luminance
from sbviz.paint.warmup import compile_painters
from sbviz.scene.format import Action, Panel
from tests.helpers import difference, drawn, ready_player


def blank():
    return Canvas((64, 64), THEMES["dark"])


def cover(canvas):
    return canvas.rgb()[:, :, 0] / 255


@pytest.mark.parametrize("shift", [0, 0.1, 0.37, 0.5])
def test_shapes_have_their_area_and_move_by_parts_of_a_pixel(shift):
    box, line, arrow = blank(), blank(), blank()
    box.boxes((30 + shift, 30), (20, 30), WHITE, radius=5, lean=0.16)
    line.line(np.linspace(20, 40, 9) + shift, np.linspace(10, 50, 9), 4, WHITE)
    arrow.arrowheads((24 + shift, 30), (18, 0), 10, WHITE)
    for canvas, area in ((box, 600 - 25 * (4 - math.pi)), (line, 4 * math.hypot(20, 40) + 4 * math.pi), (arrow, 180)):
        assert cover(canvas).sum() == pytest.approx(area, rel=0.015)
        assert np.average(np.arange(64) + 0.5, weights=cover(canvas).sum(axis=0)) == pytest.approx(30 + shift, abs=0.05)


@given(st.lists(st.floats() | st.floats(-80, 150), min_size=4, max_size=4))
def test_nothing_is_drawn_outside_the_clip(numbers):
    canvas, (a, b, c, d) = blank(), numbers
    with canvas.clipped(Rect(10, 10, 50, 50)):
        canvas.boxes((a, b), (c, d), WHITE, radius=3, lean=0.2)
        canvas.line([a, c], [b, d], 3, WHITE)
        canvas.arrowheads((a, b), (c, d), 5, WHITE)
        canvas.coils((a, c), 30, 25, 3, 4, WHITE)
        canvas.funnel(Rect(a, 0, b, 5), Rect(c, 60, d, 64), WHITE)
        canvas.area(np.array([0.0, 64.0]), np.array([a, b]), 30, WHITE, 1)
        canvas.text("x", a, 12, WHITE, 900, moving=True)
    canvas.pixels[10:50, 10:50] = 0
    assert not canvas.pixels.any()


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_themes_meet_wcag_aa(theme):
    assert contrast(0x777777, WHITE) == pytest.approx(4.48, abs=0.01)
    for ground in (theme.background, theme.inset, theme.raised):
        for ink in (theme.text, theme.muted, theme.chance, theme.accent, theme.alarm, theme.robot):
            assert contrast(ink, ground) >= 4.5
    for ground in (theme.background, theme.inset):
        assert min(contrast(mark, ground) for mark in (theme.stuck, theme.avalanche, theme.steel, theme.pen)) >= 3
    for block in (theme.stuck, theme.slipping, theme.avalanche):
        assert contrast(ink_on(block), block) >= 4.5
    assert contrast(theme.chance, theme.random_belt) >= 3
    steps = np.diff([luminance(colour) for colour in (theme.background, *theme.fire)])
    assert (steps > 0).all() or (steps < 0).all()  # greyscale keeps their order


@pytest.mark.parametrize("theme", THEMES.values(), ids=THEMES)
def test_the_kinds_of_block_differ_in_lightness_and_no_glow_is_a_saturated_red(theme):
    """Lightness is what is left to a colour-blind viewer, or on a washed-out projector."""
    for one, other in combinations((theme.stuck, theme.slipping, theme.avalanche), 2):
        assert contrast(one, other) > 1.5
    for colour in (theme.avalanche, *theme.glow_colours.tolist()):
        red, green, blue = ((channels(colour) / 255 + 0.055) / 1.055) ** 2.4
        assert red / (red + green + blue) < 0.8


def test_a_spring_at_rest_is_fifty_pixels():
    frame = drawn(ready_player("from-rest"), (1920, 1080))
    track = frame.tracks[0]
    is_block = frame.canvas.pixels[round(track.floor - 0.37 * track.block_height)] == THEMES["dark"].stuck
    left_edges = np.flatnonzero(np.diff(is_block.astype(int)) > 0)
    assert len(left_edges) > 20
    assert set(np.diff(left_edges)) == {50}


def test_the_folded_view_has_every_block_at_true_scale():
    frame = drawn(ready_player(view__camera="rows"), (1920, 1080))
    assert {track.scale for track in frame.tracks} == {1}
    for position in frame.moment.chain.positions:
        assert sum(track.rect.left <= track.xs(position) < track.rect.right for track in frame.tracks) == 1


def test_it_opens_settled_with_an_avalanche_in_seconds():
    player, largest = ready_player(), 0
    assert len(player.moment.chain.closes) > player.view.days
    for _ in range(30):
        player.tick(0.1)
        largest = max([largest, *(each.size for each in player.moment.chain.simulation.slip_patches)])
    assert largest > 15


def test_slow_motion_moves_between_steps():
    player = ready_player(view__speed=1 / 64)
    step, before = player.step, drawn(player).canvas.rgb()
    player.tick(1 / 60)
    assert player.step == step
    apparatus = np.s_[:, :600]  # the strip scrolls by whole pixels
    assert 0 < difference(drawn(player).canvas.rgb()[apparatus], before[apparatus]) < 0.5


panel_sets = st.lists(st.sampled_from(get_args(Panel)), min_size=1, unique=True)


@given(panel_sets, st.sampled_from([(1024, 768), (500, 1000)]))
def test_panels_never_overlap(panels, size):
    frame = drawn(ready_player("from-rest", view__panels=panels), size)
    places = frame.places
    assert not any(one.meets(other) for one, other in combinations(places.values(), 2))
    assert set(places) == set(frame.wanted) or len(panels) > 2
    assert ("chain" in places or "rows" in places) == ("chain" in panels)


@settings(max_examples=60)
@given(
    panel_sets,
    st.sampled_from([1, 2, 30, 1000]),
    st.sampled_from([(64, 64), (1024, 768), (300, 900), (1, 1)]),
    st.sampled_from([0.01, 0.5]),
    st.sampled_from(["follow", "rows"]),
    st.sampled_from([0, 0.3, 9]),
    st.text(max_size=40),
)
def test_any_view_of_any_run_can_be_drawn(panels, blocks, size, dt, camera, seconds, words):
    view = {"panels": panels, "camera": camera, "overlays": ["forces", "loads", "units"], "caption": words}
    player = ready_player("from-rest", chain__blocks=blocks, time__dt=dt, view=view, title=words)
    player.do(Action(chain={"bumpers": seconds > 1}))
    player.tick(seconds)
    assert drawn(player, size, text_size=1.5).canvas.pixels.any()


def test_no_drawing_compiles_a_painter_again():
    painters = [each for module in (rasters, shapes, strokes) for each in vars(module).values()]
    painters = [each for each in painters if hasattr(each, "nopython_signatures")]
    compile_painters()
    rasters.touch_compiled_code()
    assert painters and all(len(painter.signatures) == 1 for painter in painters)
    canvas, colour = blank(), np.uint32(WHITE)
    canvas.line([1, 9], [1, 9], 2, colour)
    canvas.text("x", 5, 5, colour, moving=True)
    canvas.funnel(Rect(0, 0, 9, 9), Rect(0, 20, 9, 30), colour)
    canvas.heat_map(canvas.rect, np.zeros((4, 6), np.uint8).T, 0)
    canvas.slide(canvas.rect, (blank().pixels,) * 3, 0, 1)
    drawn(ready_player(view__panels=["chain", "diagram", "index", "phase"], view__overlays=["forces"]))
    drawn(ready_player())
    assert all(len(painter.signatures) == 1 for painter in painters)


def test_a_failing_painter_leaves_none_at_work_on_the_other_core():
    canvas = Canvas((1280, 720), THEMES["dark"])
    both_began = threading.Barrier(2, timeout=60)
    caller = threading.current_thread()

    def painter(pixels, _):
        both_began.wait()
        if threading.current_thread() is caller:
            raise ZeroDivisionError
        time.sleep(0.1)
        pixels[0, 0] = 7

    with pytest.raises(ZeroDivisionError):
        canvas.draw_apart(dict.fromkeys("ab", lambda: canvas.paint(painter)), nullcontext)
    assert canvas.pixels[0, 0] == 7


def test_one_core_paints_once_python_takes_no_more_jobs(monkeypatch):
    closed = ThreadPoolExecutor()
    closed.shutdown()  # as when a user's thread outlives the main one
    monkeypatch.setattr("sbviz.paint.canvas._second_core", closed)
    canvas = Canvas((1280, 720), THEMES["dark"])
    canvas.draw_apart({"all": lambda: canvas.paste(canvas.rect, 7)}, nullcontext)
    assert (canvas.pixels == 7).all()
