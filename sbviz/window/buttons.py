"""The bar of buttons, for a smart board or a mouse alone. Each stands for a key of the table of commands."""

from sbviz.paint.canvas import CENTRE, SMALL, Canvas, Point, Rect
from sbviz.window.commands import Button, buttons_of
from sbviz.window.session import Session

_GAP = 0.25  # ems between two buttons
_GAP_AFTER = 0.7  # ems after the last


class Bar:
    def __init__(self) -> None:
        self.places: dict[Button, Rect] = {}  # empty while it is hidden

    def button_at(self, point: Point) -> Button | None:
        for button, place in self.places.items():
            if place.inset(-2, -9, -2, -9).contains(*point):  # a finger may miss by some pixels
                return button
        return None

    def draw(self, canvas: Canvas, rect: Rect, session: Session, pointer: Point | None) -> Rect:
        """Draw the buttons from the left of `rect`, and return the part of it that stays free."""
        buttons = buttons_of(session)
        widths, shrink = _measure(canvas, rect, buttons)
        gap = _GAP * canvas.em
        margin = 0.1 * rect.height
        left = rect.left
        self.places = {}
        for button, width in zip(buttons, widths, strict=True):
            place = Rect(left, rect.top + margin, left + (width - gap) * shrink, rect.bottom - margin)
            self.places[button] = place
            is_pointed = pointer is not None and place.contains(*pointer)
            _draw_button(canvas, place, button.label, shrink, is_on=button.is_on(session), is_pointed=is_pointed)
            left = place.right + gap * shrink
        return rect.inset(left=left - rect.left + _GAP_AFTER * canvas.em)


def room_beside_bar(canvas: Canvas, rect: Rect, session: Session) -> float:
    widths, shrink = _measure(canvas, rect, buttons_of(session))
    return rect.width - shrink * sum(widths) - _GAP_AFTER * canvas.em


def _measure(canvas: Canvas, rect: Rect, buttons: list[Button]) -> tuple[list[float], float]:
    """Each button's width with the gap after it, and the factor by which all shrink."""
    widths = [max(canvas.text_width(button.label), canvas.em) + (0.6 + _GAP) * canvas.em for button in buttons]
    filling = rect.width / sum(widths)
    wanted = max(0.62 * filling, 0.9)  # leave room for a message, unless the labels would get small
    return widths, min(wanted, filling, 1.0)


def _draw_button(canvas: Canvas, place: Rect, label: str, shrink: float, *, is_on: bool, is_pointed: bool) -> None:
    theme = canvas.theme
    face = theme.belt if is_pointed else theme.raised
    ink = theme.text
    if is_on:
        face = theme.accent
        ink = theme.background
    canvas.box(place, face, 0.35 * canvas.em)
    canvas.text(label, place.centre_x, place.centre_y, ink, SMALL * shrink, align=CENTRE)
