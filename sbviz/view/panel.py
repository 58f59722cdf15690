"""What all panels share: the frame that they draw into, and their heading."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sbviz.market.summary import Summary
from sbviz.paint.canvas import HEADING, Canvas, Rect
from sbviz.paint.plot import Plot
from sbviz.playback.camera import Camera
from sbviz.playback.moment import Moment
from sbviz.scene.format import View
from sbviz.scene.words import Words, with_market
from sbviz.view.geometry import Sheet, Track
from sbviz.view.layout import Slot

HEADING_EMS = 1.6


@dataclass
class Frame:
    """A frame in the making. Panels note in it what the mouse can point at."""

    canvas: Canvas
    moment: Moment
    camera: Camera
    words: Words
    title: str
    area: Rect
    market: Summary | None = None  # None is the DJIA
    pointed: int | None = None  # the block to light up, from 0
    places: Mapping[Slot, Rect] = field(default_factory=dict)
    body: Rect = Rect(0, 0, 0, 0)  # noqa: RUF009
    footer: Rect = Rect(0, 0, 0, 0)  # noqa: RUF009
    tracks: list[Track] = field(default_factory=list)
    overview: Track | None = None
    sheet: Sheet | None = None
    time_plots: list[Plot] = field(default_factory=list)

    @property
    def view(self) -> View:
        return self.moment.view

    def spelled(self, text: str) -> str:
        return with_market(text, self.words, self.market.name if self.market else None)


def heading(canvas: Canvas, rect: Rect, title: str) -> Rect:
    """Draw a panel's title. Returns the room below."""
    y = rect.top + HEADING_EMS * canvas.em / 2
    size = canvas.fitted(title, HEADING, rect.width, bold=True)
    canvas.text(title, rect.left, y, canvas.theme.text, size, bold=True, room=rect.width)
    return rect.inset(top=HEADING_EMS * canvas.em)
