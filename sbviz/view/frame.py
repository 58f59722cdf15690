"""A whole frame, from a player's moment. The window, screenshots and movies all come through here."""

import math
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from sbviz.market.summary import Summary
from sbviz.paint.canvas import Canvas, Rect
from sbviz.playback.player import Player
from sbviz.system import outputs
from sbviz.view import header_footer
from sbviz.view.layout import place_panels
from sbviz.view.panel import Frame, PanelSpec
from sbviz.view.panels import PANELS, recorder

Guard = Callable[[str], AbstractContextManager[object]]  # around each part, which it is told the name of
_Bands = dict[Rect, Callable[[], object]]  # that a second core is making ready, each with the way to wait for it


class _Layout(NamedTuple):
    header: header_footer.Header
    body: Rect
    footer: Rect
    wanted: Mapping[str, PanelSpec]
    places: Mapping[str, Rect]


_layouts: WeakKeyDictionary[Canvas, tuple[object, _Layout]] = WeakKeyDictionary()


def _unguarded(_: str) -> AbstractContextManager[object]:
    return nullcontext()


def draw_frame(
    canvas: Canvas,
    player: Player,
    market: Summary | None = None,
    area: Rect | None = None,
    pointed: int | None = None,
    guard: Guard = _unguarded,
    *,
    is_bare: bool = False,
) -> Frame | None:
    """Draw into `area`, or all of the canvas. A bare frame has no header and no footer.

    None while the player has nothing to show yet.
    """
    if player.moment is None:
        canvas.blank(canvas.theme.background)
        return None
    frame = Frame(canvas, player.moment, area or canvas.rect, market, pointed)
    header = _lay_out(frame, is_bare)
    canvas.begin()
    if is_bare:
        canvas.clear(canvas.rect, but=frame.body)
        _draw_panels(frame, guard)
        return frame
    with guard("the header"):
        header_footer.draw_header(frame, header)
    with guard("the footer"):
        header_footer.draw_footer(frame)
    _draw_panels(frame, guard)
    return frame


def _lay_out(frame: Frame, is_bare: bool) -> header_footer.Header:
    """The last layout of each canvas is kept, since it seldom changes."""
    canvas = frame.canvas
    moment = frame.moment
    setups = [pose.setup for pose in moment.poses]
    facts = (
        is_bare,
        canvas.theme,
        frame.area,
        canvas.text_size,
        moment.view,
        moment.words,
        moment.title,
        setups,
        frame.spelled("{market}"),
    )
    known_facts, layout = _layouts.get(canvas, (None, None))
    if layout is None or facts != known_facts:
        area = frame.area.inset(left=30 * canvas.unit, right=30 * canvas.unit)
        frame.wanted = {name: panel for name, panel in PANELS.items() if panel.is_wanted(frame)}
        header = header_footer.plan_header(frame, area)
        footer = area._replace(top=round(area.bottom - header_footer.FOOTER_EMS * canvas.em))
        frame.body = area.inset(top=header.rect.height, bottom=footer.height)
        if is_bare:
            frame.body = area.inset(top=round(canvas.em), bottom=round(canvas.em / 2))
        layout = _Layout(header, frame.body, footer, frame.wanted, place_panels(frame))
        _layouts[canvas] = facts, layout
    header, frame.body, frame.footer, frame.wanted, frame.places = layout
    frame.sheet = recorder.place_sheet(frame)
    return header


def _draw_panels(frame: Frame, guard: Guard) -> None:
    unready = _start_background(frame, guard)

    def wait_for(rect: Rect) -> None:
        for band in [band for band in unready if band.meets(rect)]:
            with guard("the recorder's sheet"):
                unready.pop(band)()

    def turn(panel: PanelSpec) -> tuple[bool, int, float]:
        """The chain comes first, while the bands around it are made ready. The sheet takes longest."""
        waits_for_sheet = frame.sheet is not None and frame.sheet.rect.meets(frame.places[panel.name])
        return waits_for_sheet, panel.zone, -panel.priority

    for panel in sorted(frame.placed, key=turn):
        rect = frame.places[panel.name]
        wait_for(rect)
        with guard(f"the panel '{panel.name}'"), frame.canvas.clipped(rect):
            panel.draw(frame, rect)
    wait_for(frame.canvas.rect)
    with (
        guard("the belt's wheel"),
        frame.canvas.clipped(frame.canvas.rect._replace(top=frame.body.top, bottom=frame.body.bottom)),
    ):
        for draw in frame.overhangs:
            draw()


def _start_background(frame: Frame, guard: Guard) -> _Bands:
    """Clear the chain's band of the body now, and leave the rest and the recorder's sheet to a second core."""
    canvas = frame.canvas
    body = canvas.rect._replace(top=frame.body.top, bottom=frame.body.bottom)
    if not frame.sheet:
        canvas.clear(body)
        return {}
    above = body._replace(bottom=math.floor(frame.places.get("chain", body).top))
    below = body._replace(top=frame.sheet.rect.top)
    unready: _Bands = {}
    unready[above] = canvas.meanwhile(partial(canvas.clear, above))
    unready[below] = canvas.meanwhile(partial(canvas.clear, below, but=frame.sheet.rect))
    with guard("the recorder's sheet"):
        unready[frame.sheet.rect] = recorder.lay_sheet(frame)
    canvas.clear(body._replace(top=above.bottom, bottom=below.top))
    return unready


def save_picture(canvas: Canvas, path: Path) -> None:
    from PIL import Image

    with outputs.replacing(path) as scratch:
        Image.fromarray(canvas.rgb()).save(scratch, "PNG")
