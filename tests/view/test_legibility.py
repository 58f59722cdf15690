"""Over scenes, steps and sizes: no text overlaps, is cut or hides data, and the chain stays readable."""

from itertools import combinations, product

import numpy as np
import pytest

import sbviz
from sbviz.paint import strokes, text_canvas
from sbviz.paint.canvas import Rect
from sbviz.playback.lecture import slides_of
from sbviz.scene.format import USUAL_PANELS, Action
from tests.helpers import drawn, ready_player, scene

PROJECTORS = (1920, 1080), (1024, 768)
SIZES = *PROJECTORS, (1280, 600), (500, 1000)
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
        if name == "lecture" and size in PROJECTORS:
            assert frame.places.keys() == frame.wanted.keys(), where
        if "chain" in player.view.panels:
            assert (frame.overview or frame.tracks[0]).block_height > 0.035 * min(size[1], 0.75 * size[0]), where


@pytest.mark.parametrize("slide", list({slide.number: slide for slide in SLIDES}.values()), ids=lambda s: s.number + 1)
def test_no_words_of_an_answer_hide_a_curve_or_a_bar(slide, monkeypatch):
    """With the words and their plates left out, their places are bare, but for the faint grid."""
    monkeypatch.setattr(strokes, "stamp", lambda *_: None)
    monkeypatch.setattr(text_canvas, "_PLATE_OPACITY", 0.0)
    player = ready_player("lecture")
    player.show(slide)
    for share, size, text_size in [(0.6, (1920, 1080), 1.5), (0.15, (1920, 1080), 1.0), (0.15, (1024, 768), 1.5)]:
        player.tick(share * slide.step.seconds)
        frame = drawn(player, size, text_size=text_size)
        picture = frame.canvas.rgb()
        plots = [frame.places[panel.name] for panel in frame.placed if not panel.shows_blocks]
        for writing in frame.canvas.writings:
            if not any(plot.meets(writing.rect) for plot in plots):
                continue  # words on blocks, springs and belts are meant to be there
            margin = writing.rect.height / 10
            left, top, right, bottom = map(round, writing.rect.inset(top=margin, bottom=margin))
            under = picture[top:bottom, left:right].reshape(-1, 3)
            is_ink = abs(under - np.median(under, axis=0)).max(axis=1) > 70
            assert is_ink.mean() < 0.01, f"{writing.words} hides something, at {size} and {text_size}"


def test_the_equation_has_the_plates_spring_only_where_there_is_one():
    def words(name):
        return [each.words for each in drawn(ready_player(name, view__panels=["equation"])).canvas.writings]

    assert "0.11 (xᵢ − 50 i)" in words("earthquakes")
    assert not any("50 i" in each for each in words("paper"))


@pytest.mark.parametrize("caption", ["", "A caption"])
def test_the_key_has_three_entries_and_stands_above_the_picture(caption):
    frame = drawn(ready_player(view__caption=caption), (1024, 768), text_size=1.5)
    above = [each.words for each in frame.canvas.writings if each.rect.bottom <= frame.body.top]
    assert above[-3:] == ["stuck", "slipping", "avalanche"]
