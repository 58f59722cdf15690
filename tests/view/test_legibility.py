"""Over scenes, lecture steps, sizes and text sizes: no text overlaps or is cut, and the chain stays readable."""

from itertools import combinations, product

import pytest

import sbviz
from sbviz.paint.canvas import Rect
from sbviz.playback.lecture import slides_of
from sbviz.scene.format import USUAL_PANELS, Action
from tests.helpers import drawn, ready_player, scene

SIZES = (1920, 1080), (1024, 768), (1280, 600), (500, 1000)
VIEWS = {
    "crash": Action(goto=233 * 500, view={"spotlight": (231, 237)}),
    "statistics": Action(
        goto=3000 * 500, view={"panels": ["chain", "index", "distribution", "avalanches", "horizons"]}
    ),
    "everything": Action(view={"panels": [*USUAL_PANELS, "phase", "energy"], "overlays": ["forces", "loads", "units"]}),
    "rows": Action(view={"camera": "rows"}),
    "long caption": Action(view={"caption": "Many words, and then some more. " * 18}),
    "long chain": Action(restart=True, chain={"blocks": 1000}, time={"warmup_days": 0}),
}
SLIDES = list(slides_of(scene("lecture")))
CASES = [
    *((name, None) for name in sbviz.scenes() if name != "lecture"),
    *(("lecture", click) for click in range(len(SLIDES))),
    *(("paper", view) for view in VIEWS),
]


@pytest.mark.parametrize(("name", "part"), CASES)
def test_every_word_is_whole_and_the_chain_readable(name, part):
    player = ready_player(name)
    if name == "lecture":
        player.show(SLIDES[part])
    elif part:
        player.do(VIEWS[part])
    for size, text_size in product(SIZES, (1.0, 1.5)):
        player.tick(0.7)
        frame, where = drawn(player, size, text_size=text_size), f"{size} at {text_size}"
        writings = frame.canvas.writings
        for writing in writings:
            assert Rect(*writing.clip).inset(-1, -1, -1, -1).holds(writing.rect), f"{writing.words} is cut, {where}"
            assert not writing.words.endswith("…"), f"{writing.words} is shortened, {where}"
        for one, other in combinations(writings, 2):
            assert not one.rect.meets(other.rect), f"{one.words} overlaps {other.words}, {where}"
        assert "".join(frame.spelled(player.view.caption).split()) in "".join(
            "".join(each.words for each in writings).split()
        )
        if "chain" in player.view.panels:
            assert frame.tracks[0].block_height > 0.035 * min(size[1], 0.75 * size[0]), where
