"""Where each panel goes. When room is short, minor panels are left out before the chain gives up any."""

import math
from collections.abc import Mapping, Set
from functools import lru_cache
from typing import Literal, NamedTuple

from sbviz.paint.canvas import Rect
from sbviz.scene.format import BOARD_PANELS, STATISTICS_PANELS, Panel

Slot = Panel | Literal["twin", "rows"]
Heights = tuple[float, float]  # the least, and the most that is of use

APPARATUS: tuple[Slot, ...] = ("closeup", "chain", "rows", "twin")
STRIP: tuple[Slot, ...] = ("index", "returns", "belt")
SIDE: tuple[Slot, ...] = (*STRIP, "magnitudes")
_MECHANICS: tuple[Slot, ...] = ("diagram", "phase", "energy")
_FIRST_TO_GO: tuple[Slot, ...] = (
    "belt", "returns", "closeup", "energy", "phase", "diagram", "index", "magnitudes", "recorder",
    *STATISTICS_PANELS[::-1],
    *BOARD_PANELS, "twin",
)  # fmt: skip

# The least height of a plot, in ems, and its share of the rest.
_PLOTS: dict[Slot, tuple[float, float]] = {
    "recorder": (7, 2.6), "index": (6.5, 1.7), "returns": (6, 0.9), "belt": (6, 0.3), "magnitudes": (9, 1.7),
}  # fmt: skip
_OTHER_PLOTS, _STATISTICS, _BOARD = (8, 1.1), (10, 2.6), (6, 2.6)
_APPARATUS_SHARE = 4.0
_STRIP_SHARE, _LONE_PLOT_SHARE = 0.25, 0.34  # of the width
_STRIP_EMS, _PLOT_EMS, _STAGE_EMS = 13, 13, 22  # the least widths
_STRIP_GAP_EMS = 1.3
_TALL = 1.05  # an area narrower than this has a single column


class _Row(NamedTuple):
    slots: tuple[Slot, ...]
    least: float
    share: float
    most: float = math.inf


def strip_room(area: Rect, slots: Set[Slot], em: float) -> float:
    """What the strip takes from the stage when it stands beside it."""
    share = _LONE_PLOT_SHARE if len(slots & set(SIDE)) == 1 else _STRIP_SHARE
    return max(share * area.width, _STRIP_EMS * em) + _STRIP_GAP_EMS * em


@lru_cache(maxsize=8)
def arrange(
    area: Rect, slots: frozenset[Slot], em: float, apparatus: tuple[tuple[Slot, Heights], ...]
) -> Mapping[Slot, Rect]:
    """The stage on the left, the strip on its right, and statistics along the bottom."""

    def shown(group: tuple[Slot, ...]) -> tuple[Slot, ...]:
        return tuple(slot for slot in group if slot in slots)

    def plots(group: tuple[Slot, ...], least: float, share: float, width: float) -> list[_Row]:
        across = max(1, int(width / (_PLOT_EMS * em)))
        return [_Row(group[n : n + across], least * em, share) for n in range(0, len(group), across)]

    def stage(width: float) -> list[_Row]:
        rows = []
        for slot in shown(("closeup", "chain", "rows", "recorder", "twin")):
            least, most = dict(apparatus)[slot] if slot in APPARATUS else (_PLOTS[slot][0] * em, math.inf)
            rows.append(_Row((slot,), least, _APPARATUS_SHARE if slot in APPARATUS else _PLOTS[slot][1], most))
        return rows + plots(shown(_MECHANICS), *_OTHER_PLOTS, width)

    strip = [_Row((slot,), _PLOTS[slot][0] * em, _PLOTS[slot][1]) for slot in shown(SIDE)]
    statistics = plots(shown(STATISTICS_PANELS), *_STATISTICS, area.width)
    statistics += [_Row((slot,), _BOARD[0] * em, _BOARD[1]) for slot in shown(BOARD_PANELS)]
    gap = _STRIP_GAP_EMS * em
    side = strip_room(area, slots, em) - gap
    beside = stage(area.width - side - gap)
    is_wide = area.width > _TALL * area.height and area.width - side > _STAGE_EMS * em
    # Under a bare chain, plots can have the whole width.
    if not (strip and beside and is_wide and (statistics or any(row.most == math.inf for row in beside))):
        if beside and any(row.most == math.inf for row in beside):
            strip = [row._replace(share=row.share / 2) for row in strip]
        return _stack(area, stage(area.width) + strip + statistics, em)
    upper = _Row(("chain",), sum(row.least for row in beside[:2]), sum(row.share for row in beside) / 4)
    places = _stack(area, [upper, *statistics], em)
    area = places.pop("chain")
    return (
        places
        | _stack(area.inset(right=side + gap), beside, em)
        | _stack(area.inset(left=area.width - side), strip, em)
    )


def _gaps(rows: list[_Row], em: float) -> list[float]:
    """Above each row. The lens, the chain and its paper touch."""
    return [0 if n == 0 or {"chain", "recorder"} & set(row.slots) else 0.5 * em for n, row in enumerate(rows)]


def _fitted(rows: list[_Row], height: float, em: float) -> list[_Row]:
    for slot in _FIRST_TO_GO:
        if len(rows) > 1 and sum(row.least for row in rows) + sum(_gaps(rows, em)) > height:
            rows = [row._replace(slots=kept) for row in rows if (kept := tuple(s for s in row.slots if s != slot))]
    return rows


def _stack(area: Rect, rows: list[_Row], em: float) -> dict[Slot, Rect]:
    rows = _fitted(rows, area.height, em)
    gaps, heights = _gaps(rows, em), [min(row.least, area.height) for row in rows]
    for _ in rows:  # each pass fills a row to its most, or uses up the room
        spare = max(0.0, area.height - sum(gaps) - sum(heights))
        shares = [row.share * (height < row.most) for row, height in zip(rows, heights, strict=True)]
        grown = [height + spare * share / (sum(shares) or 1) for height, share in zip(heights, shares, strict=True)]
        heights = [min(height, row.most) for row, height in zip(rows, grown, strict=True)]
    places, top = {}, area.top + max(0.0, area.height - sum(gaps) - sum(heights)) / 2
    for row, gap, height in zip(rows, gaps, heights, strict=True):
        top, left = top + gap, area.left
        widths = [2 if slot == "memory" else 1 for slot in row.slots]  # it has two plots
        for slot, share in zip(row.slots, widths, strict=True):
            width = (area.width + em) * share / sum(widths)
            places[slot] = Rect(*map(round, (left, top, left + width - em, top + height))).inset()
            left += width
        top += height
    return places
