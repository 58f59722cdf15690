"""The panels' records, and the moment that they take their data from."""

import weakref
from typing import get_args

import numpy as np

from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import Action, Panel
from sbviz.view.frame import draw_frame
from sbviz.view.panels import PANELS, chart
from tests.helpers import drawn, ready_player


def test_each_name_that_a_scene_may_use_has_a_record_and_each_record_can_be_asked_for():
    names = set(get_args(Panel))
    assert names <= set(PANELS)
    assert {name for name, panel in PANELS.items() if panel.when is None} <= names


def test_a_moment_stays_the_same_when_its_past_is_changed_before_it_is_drawn():
    panels = ["chain", "recorder", "index", "diagram", "energy", "distribution"]
    expected = drawn(ready_player(view__panels=panels), (800, 1600))
    assert set(expected.places) == set(panels)

    player = ready_player(view__panels=panels)
    kept = player.moment
    for action in (Action(goto=150 * 500), Action(belt={"random": False}), Action(goto=200 * 500)):
        player.do(action)
        player.tick(0)
    assert player.moment.chain.index != kept.chain.index
    player.moment = kept
    canvas = Canvas((800, 1600), THEMES["dark"])
    draw_frame(canvas, player)
    np.testing.assert_array_equal(canvas.pixels, expected.canvas.pixels)


def test_nothing_is_worked_out_for_panels_that_are_not_shown(monkeypatch):
    for costly in ("motion", "columns"):
        monkeypatch.delattr(Timeline, costly)
    monkeypatch.delattr("sbviz.view.panels.statistics.measure_curves")
    assert set(drawn(ready_player(view__panels=["chain", "index"])).places) == {"chain", "index"}


def test_the_turning_chart_never_shows_high_prices_below_low_ones():
    player = ready_player(view__panels=["chain", "chart"])
    for _ in range(20):
        player.tick(0.25)
        frame = drawn(player, (320, 180))
        sheet = chart._sheet(frame, frame.places["chart"], chart.Turning.at(frame.moment))
        assert sheet.along_prices[1] <= 0
    assert sheet.along_days[0] > 0 and sheet.along_prices[1] < 0


def test_a_frame_is_freed_without_waiting_for_the_garbage_collector():
    frame = weakref.ref(drawn(ready_player()))
    assert frame() is None
