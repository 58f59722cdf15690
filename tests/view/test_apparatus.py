"""Which way things point on the apparatus, read from the pixels of one block that sticks and slips."""

import numpy as np
import pytest

from sbviz.paint.theme import THEMES
from sbviz.scene.format import Action
from tests.helpers import drawn, ready_player

DARK = THEMES["dark"]


def one_block(is_wanted, overlays=()):
    """The first frame in which the block's pose is as wanted."""
    player = ready_player("one-block", view__panels=["chain"], view__overlays=["mechanics", *overlays])
    while not is_wanted(player.moment.chain):
        player.tick(0.02)
    return drawn(player, (1920, 1080))


def load(pose):
    """The linear spring's pull, over static friction."""
    return (pose.positions[0] - 50) / 71.4


def test_a_block_that_slips_towards_the_wall_leans_that_way():
    frame = one_block(lambda pose: pose.slip[0] < -20)
    track = frame.overview
    x = round(track.x(frame.moment.chain.positions[0]))

    def right_edge(height):
        row = frame.canvas.pixels[round(track.floor - height * track.block_height), x:]
        return np.argmax(row == DARK.background)

    assert right_edge(0.85) < right_edge(0.15) - 5


def test_the_belts_marks_move_with_a_stuck_block():
    player = ready_player("one-block", view__panels=["chain"], view__overlays=["mechanics"], view__speed=1 / 16)
    belts = []
    for _ in range(2):
        player.do(Action(goto=player.step + 2))
        player.tick(0)
        frame = drawn(player, (1920, 1080))
        left, top, right, bottom = map(round, frame.overview.belt)
        middle = (top + bottom) // 2
        belts.append(frame.canvas.rgb()[middle - 3 : middle + 3, left:right, 0].astype(float))
    # A pattern that moves to the right darkens wherever it brightens towards the right.
    slope = np.gradient(belts[0] + belts[1], axis=1)
    change = belts[1] - belts[0]
    moved = abs(change) > 5
    assert moved.any() and (slope * change < 0)[moved].mean() > 0.7


def test_a_gauge_is_as_full_as_the_spring_is_near_the_static_limit():
    frame = one_block(lambda pose: not pose.slip[0] and 0.55 < load(pose) < 0.75, ["loads"])
    track = frame.overview
    column = frame.canvas.pixels[: round(track.roof), round(track.x(frame.moment.chain.positions[0]))]
    full, empty = (column == DARK.muted).sum(), (column == DARK.belt).sum()
    assert full / (full + empty) == pytest.approx(load(frame.moment.chain), abs=0.05)


def test_a_stretched_spring_pulls_towards_the_wall_and_friction_holds_against_it():
    frame = one_block(lambda pose: not pose.slip[0] and load(pose) > 0.6, ["forces"])
    track = frame.overview
    x = track.x(frame.moment.chain.positions[0])
    pixels = frame.canvas.pixels[round(track.rect.top) : round(track.floor), : round(track.rect.right)]
    pull, friction = (np.nonzero(pixels == colour)[1].mean() - x for colour in (DARK.text, DARK.accent))
    assert pull < -10 and friction == pytest.approx(-pull, rel=0.1)
