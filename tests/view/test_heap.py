"""The heap of daily changes, where the run does not simply go on."""

from sbviz.scene.format import Action
from sbviz.view.panels.heap import Heap
from tests.helpers import drawn, ready_player


def on_day(player, day):
    player.do(Action(goto=day * 500))
    player.tick(0)
    return player


def test_it_is_empty_when_wound_back_past_the_opening():
    frame = drawn(on_day(ready_player(view__panels=["heap"]), 150))
    assert "0 days" in [writing.words for writing in frame.canvas.writings]


def test_the_jump_of_a_chain_that_gains_blocks_is_no_days_change():
    player = on_day(ready_player(view__panels=["heap"]), 205)
    player.do(Action(chain={"blocks": 60, "bumpers": True}))
    heap = Heap.at(on_day(player, 230).moment)
    assert len(heap.landed) > 20 and heap.landed.max() < 8
