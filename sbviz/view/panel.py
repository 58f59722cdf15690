"""What all panels share: the record that describes one, the frame that they draw into, and their heading."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

from sbviz.market import djia
from sbviz.market.series import Series
from sbviz.market.summary import Summary
from sbviz.paint.canvas import HEADING, Canvas, Rect
from sbviz.paint.plot import Plot
from sbviz.playback.moment.camera import Camera
from sbviz.playback.moment.moment import Moment
from sbviz.scene.format import View
from sbviz.scene.words import Words, with_market
from sbviz.view.geometry import SheetRuler, Track

HEADING_EMS = 1.6
_NOWHERE = Rect(0, 0, 0, 0)

Arguments = ParamSpec("Arguments")
Measure = TypeVar("Measure")


class Zone(IntEnum):
    """Where a panel goes. In a tall picture the zones come one under another, in this order."""

    STAGE = auto()  # on the left, one under another
    MECHANICS = auto()  # under the stage, side by side
    STRIP = auto()  # on the right, one under another on one axis of days
    UNDER_STRIP = auto()  # on the right too, with axes of its own
    STATISTICS = auto()  # along the bottom, side by side
    BOARD = auto()  # along the bottom, one under another; these show nothing of the present day


class Room(NamedTuple):
    """What a panel wants. Heights are in pixels."""

    least: float
    share: float  # of the height that is left when every panel has its least
    most: float = math.inf  # that is of use
    breadth: int = 1  # its share of the width, among those side by side


def ems(least: float, share: float, breadth: int = 1) -> Callable[["Frame"], Room]:
    """The room for a panel whose least height is so many lines of small text."""
    return lambda frame: Room(least * frame.canvas.em, share, breadth=breadth)


@dataclass(frozen=True, kw_only=True, eq=False)
class PanelSpec:
    """All that the picture knows of a panel. It stands beside its painter, in a module of `view/panels`."""

    name: str  # as in `view.panels`
    draw: Callable[["Frame", Rect], None]  # it asks `frame.moment` for what it needs
    zone: Zone
    order: int  # within its zone, lowest first
    room: Callable[["Frame"], Room]  # like `when`, it is asked again only when the view or the parameters change
    priority: float  # when room is short, the lowest gives way first; infinity never does
    when: Callable[["Frame"], bool] | None = None  # if not simply when the view names it
    shows_blocks: bool = False  # and so needs the key to their colours
    clears_itself: bool = False  # or else it finds its place blank in every frame
    touches_above: bool = False  # with no gap

    def is_wanted(self, frame: "Frame") -> bool:
        return self.when(frame) if self.when else self.name in frame.view.panels


@dataclass
class Frame:
    """A frame in the making."""

    canvas: Canvas
    moment: Moment
    area: Rect
    market: Summary | None = None  # None is the DJIA
    pointed: int | None = None  # the block to light up, from 0

    # Its layout.
    body: Rect = _NOWHERE
    footer: Rect = _NOWHERE
    wanted: Mapping[str, PanelSpec] = field(default_factory=dict)  # by zone and order
    places: Mapping[str, Rect] = field(default_factory=dict)  # of those that found room
    placed: Sequence[PanelSpec] = ()  # those, by zone and order
    measures: dict[object, Any] = field(default_factory=dict)  # see `per_layout`
    sheet: SheetRuler | None = None

    overhangs: list[Callable[[], None]] = field(default_factory=list)  # drawn last, and free to leave their panels

    # What the mouse can point at, which panels note as they draw.
    tracks: list[Track] = field(default_factory=list)
    overview: Track | None = None
    time_plots: list[Plot] = field(default_factory=list)

    @property
    def view(self) -> View:
        return self.moment.view

    @property
    def camera(self) -> Camera:
        return self.moment.camera

    @property
    def words(self) -> Words:
        return self.moment.words

    @property
    def title(self) -> str:
        return self.moment.title

    @property
    def market_name(self) -> str:
        return self.market.name if self.market else self.words.dow

    @property
    def market_prices(self) -> Series:
        """Of the Dow's prices, sbviz has only those around 1929."""
        return self.market.series if self.market and self.market.series else djia.around_1929()

    @property
    def shows_blocks(self) -> bool:
        return any(panel.shows_blocks for panel in self.placed)

    def spelled(self, text: str) -> str:
        return with_market(text, self.words, self.market.name if self.market else None)


def per_layout(
    measure: Callable[Concatenate[Frame, Arguments], Measure],
) -> Callable[Concatenate[Frame, Arguments], Measure]:
    """Keep a measure for as long as the layout lasts. It may read the view and the parameters, but no motion."""

    @wraps(measure)
    def kept(frame: Frame, /, *arguments: Arguments.args, **named: Arguments.kwargs) -> Measure:
        key = measure, *arguments, *named.items()
        if key not in frame.measures:
            frame.measures[key] = measure(frame, *arguments, **named)
        known: Measure = frame.measures[key]
        return known

    return kept


def heading(canvas: Canvas, rect: Rect, title: str) -> Rect:
    """Draw a panel's title. Returns the room below."""
    y = rect.top + HEADING_EMS * canvas.em / 2
    canvas.text(title, rect.left, y, canvas.theme.text, HEADING, bold=True, fit=rect.width)
    return rect.inset(top=HEADING_EMS * canvas.em)
