"""What all panels share: what they are given, their card, and their legend."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sbviz.market.summary import Summary
from sbviz.paint.canvas import HEADING, RIGHT, Canvas, Rect
from sbviz.paint.plot import Plot
from sbviz.playback.camera import Camera
from sbviz.playback.moment import Moment
from sbviz.playback.scene import View
from sbviz.view.track import Track


@dataclass
class Frame:
    """A frame in the making. Panels note in it what the mouse can point at."""

    canvas: Canvas
    moment: Moment
    camera: Camera
    market: Summary | None = None  # None is the DJIA
    tracks: list[Track] = field(default_factory=list)
    overview: Track | None = None
    time_plots: list[Plot] = field(default_factory=list)

    @property
    def view(self) -> View:
        return self.moment.view


def card(canvas: Canvas, rect: Rect, title: str, *notes: str) -> Rect:
    """Draw a panel's ground, its title, and the first of the notes that fits. Returns the room inside."""
    em, theme = canvas.em, canvas.theme
    canvas.box(rect, theme.panel, 12 * canvas.unit)
    inside, y = rect.inset(0.8 * em, 2.1 * em, 0.8 * em, 0.4 * em), rect.top + 1.1 * em
    size = HEADING * min(1.0, max(0.8, 0.98 * inside.width / canvas.text_width(title, HEADING, True)))
    used = canvas.text(title, inside.left, y, theme.text, size, bold=True, room=inside.width)
    if note := next((note for note in notes if canvas.text_width(note) < inside.width - used - 0.6 * em), None):
        canvas.text(note, inside.right, y, theme.muted, align=RIGHT)
    return inside


def legend(canvas: Canvas, area: Rect, entries: Sequence[tuple[str, int, float]]) -> Rect:
    """Lines with a label, a colour and a width, along the top of `area`. Returns the room below them."""
    em = canvas.em
    x, y = area.left, area.top + 0.5 * em
    for label, colour, width in entries:
        if x > area.left and x + 1.4 * em + canvas.text_width(label) > area.right:
            x, y = area.left, y + 1.25 * em
        canvas.line([x + 2, x + em], [y, y], width * canvas.unit, colour)
        x += 2.2 * em + canvas.text(label, x + 1.4 * em, y, canvas.theme.muted, room=area.width - 1.4 * em)
    return area.inset(top=y + 0.9 * em - area.top)
