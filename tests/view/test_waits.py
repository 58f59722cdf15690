"""The heaps of investors who have heard of a loss or a gain."""

import numpy as np
import pytest

import sbviz
from sbviz.market.series import Series
from sbviz.market.summary import Summary
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.scene.format import Action
from sbviz.view.frame import draw_frame
from tests.helpers import ready_player


def counted(closes, days):
    """Of 1,000 buyers, those with a loss of five standard deviations within so many days, and those with a gain."""
    logs = np.log(closes)
    level = 5 * np.diff(logs).std()
    changes = np.lib.stride_tricks.sliding_window_view(logs, days + 1) - logs[:-days, None]
    return [1000 * (changes.min(axis=1) <= -level).mean(), 1000 * (changes.max(axis=1) >= level).mean()]


def test_the_heaps_count_who_has_heard_and_a_market_of_ones_own_stands_beside_the_dow():
    closes = sbviz.simulate(days=5000).index
    mirrored = 1 / closes  # its gains come first
    player = ready_player(view__panels=["waits"])
    player.do(Action(goto=5010 * 500, pause=True))
    player.tick(0)
    market = Summary.of(Series("Mirror", mirrored))
    frame = draw_frame(Canvas((1280, 720), THEMES["dark"]), player, market)
    written = [each.words for each in frame.canvas.writings]
    counts = [int(words) for words in written if words.isdigit()]
    assert {frame.words.dow, "Mirror"} <= set(written)
    assert counts[:2] == pytest.approx(counted(closes, 10), abs=2)
    assert counts[6:] == pytest.approx(counted(mirrored, 10), abs=2)
    assert counts[2] > counts[3] and counts[6] < counts[7]


def test_the_dows_larger_heap_is_named_the_loss_and_has_the_colour_of_avalanches():
    player = ready_player(view__panels=["waits"])
    player.do(Action(goto=10 * 500, pause=True))
    player.tick(0)
    theme = THEMES["dark"]
    frame = draw_frame(Canvas((1280, 720), theme), player)
    writings = frame.canvas.writings
    (dow,) = [each for each in writings if each.words == frame.words.dow]

    def nearest(candidates, to):
        return min(candidates, key=lambda each: abs(each.rect.centre_x - to.rect.centre_x))

    def count_above(word):
        name = nearest([each for each in writings if each.words == word], dow)
        return nearest([each for each in writings if each.words.isdigit()], name)

    losses, gains = count_above(frame.words.loss), count_above(frame.words.gain)
    assert int(losses.words) > int(gains.words)  # in the Dow, losses come sooner
    assert (losses.colour, gains.colour) == (theme.avalanche, theme.text)
