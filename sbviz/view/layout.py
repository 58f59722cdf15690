"""Where each panel goes."""

from collections.abc import Mapping

from sbviz.paint.canvas import Rect
from sbviz.playback.scene import STATISTICS_PANELS, Panel, View

_STRIP_WIDTH = 0.285
_STRIP: dict[Panel, float] = {"index": 1.3, "returns": 1.2, "belt": 0.9}
_MECHANICS: tuple[Panel, ...] = ("phase", "energy")

Row = tuple[Panel, ...]


def arrange(area: Rect, view: View, gap: float, *, twins: bool = False) -> dict[Panel, Rect]:
    """The stage on the left, the strip on the right, and statistics along the bottom."""
    folded = view.camera == "rows" and "closeup" in view.panels
    heights: dict[Row, float] = {
        ("chain",): 0 if folded else 1.7 if twins else 1.15,
        ("closeup",): 4.2 if folded else 1.5 if view.overlays else 1.15,
        ("diagram",): 1.45,
        _MECHANICS: 1.6,
    }
    stage = {
        shown: height
        for row, height in heights.items()
        if height and (shown := tuple(panel for panel in row if panel in view.panels))
    }
    strip: dict[Row, float] = {(panel,): height for panel, height in _STRIP.items() if panel in view.panels}
    places: dict[Panel, Rect] = {}
    if statistics := tuple(panel for panel in STATISTICS_PANELS if panel in view.panels):
        share = 0.0 if not (stage or strip) else 0.32 if max(len(stage), len(strip)) == 1 else 0.58
        places |= _stack(area.inset(top=share * area.height + gap * bool(share)), {statistics: 1}, gap)
        area = area.inset(bottom=(1 - share) * area.height)
    if not (stage and strip) or (len(stage) + len(strip) <= 3 and not statistics):
        return places | _stack(area, stage | {row: 1.25 * height for row, height in strip.items()}, gap)
    side = _STRIP_WIDTH * area.width
    places |= _stack(area.inset(right=side + gap), stage, gap)
    return places | _stack(area.inset(left=area.width - side), strip, gap)


def _stack(area: Rect, rows: Mapping[Row, float], gap: float) -> dict[Panel, Rect]:
    places, top = {}, area.top
    for row, weight in rows.items():
        height = (area.height + gap) * weight / sum(rows.values())
        width = (area.width + gap) / len(row)
        for number, panel in enumerate(row):
            left = area.left + number * width
            places[panel] = Rect(*map(round, (left, top, left + width - gap, top + height - gap))).inset()
        top += height
    return places
