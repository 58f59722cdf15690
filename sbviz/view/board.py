"""Panels of words, as on a blackboard: the equation of motion, and a list of points."""

from sbviz.paint.canvas import CENTRE, HEADING, Canvas, Rect
from sbviz.view.panel import Frame

_EQUATION_SIZE, _POINT_SIZE, _LINE = 76, 42, 1.3


def draw_equation(frame: Frame, rect: Rect) -> None:
    """Its terms have the colours of the force arrows."""
    canvas, theme, words = frame.canvas, frame.canvas.theme, frame.words
    terms = [
        ("m ẍᵢ", words.acceleration, theme.muted),
        ("  =  ", "", theme.muted),
        ("T(xᵢ₊₁ − xᵢ)", words.spring_ahead, theme.text),
        ("  −  ", "", theme.muted),
        ("T(xᵢ − xᵢ₋₁)", words.spring_behind, theme.text),
        ("  +  ", "", theme.muted),
        ("f(ẋᵢ − u)", words.belt_friction, theme.accent),
    ]
    largest = min(_EQUATION_SIZE, 0.4 * rect.height / (canvas.unit * canvas.text_size))
    size = canvas.fitted("".join(term for term, _, _ in terms), largest, 0.9 * rect.width, least=0.1)
    widths, height = [canvas.text_width(term, size) for term, _, _ in terms], canvas.font_size(size)
    x, y = rect.centre_x - sum(widths) / 2, rect.centre_y - 0.4 * height
    rooms = [width + 0.9 * widths[1] for width in widths]
    small = min(canvas.fitted(name, HEADING, room, least=0.3) for (_, name, _), room in zip(terms, rooms, strict=True))
    for (term, name, colour), width, room in zip(terms, widths, rooms, strict=True):
        canvas.text(term, x, y, colour, size)
        if name:
            canvas.box(Rect(x, y + 0.8 * height, x + width, y + 0.8 * height + 2 * canvas.unit), colour, opacity=0.6)
            canvas.text(
                name, x + width / 2, y + 0.9 * height + canvas.font_size(small), colour, small, align=CENTRE, room=room
            )
        x += width


def _wrapped(canvas: Canvas, points: list[str], size: float, room: float) -> tuple[list[tuple[str, ...]], float]:
    """The points' lines, and their height with half a line between points."""
    lines = [canvas.wrap(point, size, room) for point in points]
    return lines, sum(len(each) + 0.6 for each in lines) * _LINE * canvas.font_size(size)


def draw_points(frame: Frame, rect: Rect) -> None:
    """Those that begin with + are ticked on the left, those with - crossed on the right, and the rest go below."""
    canvas, theme, points = frame.canvas, frame.canvas.theme, [frame.spelled(point) for point in frame.view.points]
    columns = [[point[2:] for point in points if point[:2] in marks] for marks in (("+ ",), ("- ", "− "))]
    rest = [point for point in points if point[:2] not in ("+ ", "- ", "− ")]
    for size in range(_POINT_SIZE, 5, -2):
        indent, small = 1.5 * canvas.font_size(size), 0.7 * size
        wrapped = [_wrapped(canvas, column, size, rect.width / 2 - 1.7 * indent) for column in columns]
        below, below_height = _wrapped(canvas, rest, small if any(columns) else size, rect.width)
        tallest = max(height for _, height in wrapped)
        if tallest + below_height + indent < rect.height:
            break
    gap, line = (rect.height - tallest - below_height) / 3, _LINE * canvas.font_size(size)
    for left, (lines, _), mark, colour in zip(
        (rect.left, rect.centre_x), wrapped, "✓✗", (theme.gain, theme.loss), strict=True
    ):
        y = rect.top + gap + line / 2
        for point in lines:
            canvas.text(mark, left, y, colour, size, bold=True)
            for row, words in enumerate(point):
                canvas.text(words, left + indent, y + row * line, theme.text, size)
            y += (len(point) + 0.6) * line
    size_below, ink = (small, theme.muted) if any(columns) else (size, theme.text)
    line = _LINE * canvas.font_size(size_below)
    y = rect.top + tallest + (2.3 if any(columns) else 1.5) * gap + line / 2
    for point in below:
        for row, words in enumerate(point):
            canvas.text(words, rect.centre_x, y + row * line, ink, size_below, align=CENTRE)
        y += (len(point) + 0.6) * line
