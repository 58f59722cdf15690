"""A whole frame, from a player's moment. The window, screenshots and movies all come through here."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from sbviz.market.summary import Summary
from sbviz.paint.canvas import Canvas, Guard, Rect
from sbviz.playback.player import Player
from sbviz.system import outputs
from sbviz.view import header_footer
from sbviz.view.layout import place_panels
from sbviz.view.panel import Frame, PanelSpec
from sbviz.view.panels import PANELS, recorder


class _Layout(NamedTuple):
    header: header_footer.Header
    body: Rect
    footer: Rect
    wanted: Mapping[str, PanelSpec]
    places: Mapping[str, Rect]
    placed: list[PanelSpec]
    measures: dict[object, Any]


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
    # What lies between the panels is cleared only when they move.
    whole = canvas.rect if is_bare else canvas.rect._replace(top=frame.body.top, bottom=frame.body.bottom)
    canvas.keep(whole, (frame.area, frame.places), lambda: None)
    if not is_bare:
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
        area = frame.area.inset(left=40 * canvas.unit, right=40 * canvas.unit)
        frame.wanted = {name: panel for name, panel in PANELS.items() if panel.is_wanted(frame)}
        header = header_footer.plan_header(frame, area)
        footer = area._replace(top=round(area.bottom - header_footer.FOOTER_EMS * canvas.em))
        frame.body = area.inset(top=header.rect.height, bottom=footer.height)
        if is_bare:
            frame.body = area.inset(top=round(canvas.em), bottom=round(canvas.em / 2))
        places = place_panels(frame)
        placed = [panel for name, panel in frame.wanted.items() if name in places]
        layout = _Layout(header, frame.body, footer, frame.wanted, places, placed, {})
        _layouts[canvas] = facts, layout
    header, frame.body, frame.footer, frame.wanted, frame.places, frame.placed, frame.measures = layout
    frame.sheet = recorder.place_sheet(frame)
    return header


def _draw_panels(frame: Frame, guard: Guard) -> None:
    canvas = frame.canvas

    def draw_panel(panel: PanelSpec) -> None:
        rect = frame.places[panel.name]
        if not panel.clears_itself:
            canvas.clear(rect)
        with canvas.clipped(rect):
            panel.draw(frame, rect)

    canvas.draw_apart({f"the panel '{panel.name}'": partial(draw_panel, panel) for panel in frame.placed}, guard)
    with guard("the belt's wheel"):
        while frame.overhangs:  # each refers to the frame, which would keep it and its sheet in memory
            draw = frame.overhangs.pop(0)
            draw()


def save_picture(canvas: Canvas, path: Path) -> None:
    from PIL import Image

    with outputs.replacing(path) as scratch:
        Image.fromarray(canvas.rgb()).save(scratch, "PNG")
