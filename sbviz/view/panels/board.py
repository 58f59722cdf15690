"""Panels of words, as on a blackboard: the equation of motion, and a list of points."""

from typing import NamedTuple

from sbviz.paint.canvas import CENTRE, HEADING, LINE, Canvas, Rect
from sbviz.view.panel import Frame, PanelSpec, Zone, ems

_EQUATION_WIDTH = 0.9
_MOST_SHRUNK_EQUATION = 0.1
_EQUALS = "  =  "
_LETTERS_GAP = " " * 5

_TICKED = "+ "
_CROSSED = "- ", "− "


class _Term(NamedTuple):
    text: str
    name: str
    colour: int
    way: int = 0  # in which that force usually pulls: 1 is away from the wall


def _terms(frame: Frame) -> list[_Term]:
    """The equation's terms, in the colours of the force arrows."""
    theme = frame.canvas.theme
    words = frame.words
    terms = [
        _Term("m ẍᵢ", words.acceleration, theme.muted),
        _Term(_EQUALS, "", theme.muted),
        _Term("T(xᵢ₊₁ − xᵢ)", words.spring_ahead, theme.text, way=1),
        _Term("  −  ", "", theme.muted),
        _Term("T(xᵢ − xᵢ₋₁)", words.spring_behind, theme.text, way=-1),
        _Term("  +  ", "", theme.muted),
        _Term("f(ẋᵢ − u)", words.belt_friction, theme.accent, way=1),
    ]
    chain = frame.moment.setup.chain
    if chain.leaf_stiffness:
        leaf = f"{chain.leaf_stiffness:.2g} (xᵢ − {chain.rest_length:g} i)"
        terms += [_Term("  −  ", "", theme.muted), _Term(leaf, words.leaf_spring, theme.text, way=-1)]
    return terms


def draw_equation(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    terms = _terms(frame)
    equation = "".join(term.text for term in terms)
    largest = min(76, canvas.size_for(0.22 * rect.height))
    size = canvas.fitted(equation, largest, _EQUATION_WIDTH * rect.width, least=_MOST_SHRUNK_EQUATION)
    height = canvas.font_size(size)
    widths = [canvas.text_width(term.text, size) for term in terms]
    overhang = 0.9 * canvas.text_width(_EQUALS, size)
    rooms = [width + overhang for width in widths]
    name_size = min(HEADING, largest / 2)
    for term, room in zip(terms, rooms, strict=True):  # each name gets two lines, with no word broken
        longest_word = max(term.name.split(), key=len, default="")
        name_size = canvas.fitted(longest_word, name_size, room, least=0.3)
        name_size = canvas.paragraphs([term.name], name_size, room, 2.01 * LINE * canvas.font_size(name_size)).size
    names = [canvas.paragraphs([term.name], name_size, room) for term, room in zip(terms, rooms, strict=True)]
    letters_drop = 1.05 * height + max(name.height for name in names) + 1.1 * names[0].line

    x = rect.centre_x - sum(widths) / 2
    y = rect.centre_y - letters_drop / 2
    for term, width, name in zip(terms, widths, names, strict=True):
        canvas.text(term.text, x, y, term.colour, size)
        if term.name:
            _underline(canvas, term, x, x + width, y + 0.8 * height, 0.08 * height)
            name.draw(x + width / 2, y + 1.05 * height, [term.colour], CENTRE)
        x += width
    _draw_letters(frame, rect, y + letters_drop, name_size)


def _underline(canvas: Canvas, term: _Term, left: float, right: float, y: float, thickness: float) -> None:
    """A force has an arrow like the one on the blocks."""
    middle = (left + right) / 2
    if not term.way:
        canvas.boxes((middle, y), (right - left, canvas.unit), term.colour)
        return
    head = 3.6 * thickness
    shaft = right - left - head
    canvas.boxes((middle - term.way * head / 2, y), (shaft + 1, thickness), term.colour)
    canvas.arrowheads((middle + term.way * (shaft - head) / 2, y), (term.way * head, 0), head / 2, term.colour)


def _draw_letters(frame: Frame, rect: Rect, y: float, largest: float) -> None:
    """What each stands for, in the colour that it has on the apparatus."""
    canvas = frame.canvas
    theme = canvas.theme
    words = frame.words
    letters = [
        ("x", words.key_x, theme.text),
        ("T", words.key_t, theme.text),
        ("f", words.key_f, theme.accent),
        ("u", words.key_u, theme.chance if frame.moment.setup.belt.random else theme.text),
    ]
    line = _LETTERS_GAP.join(f"{letter}  {meaning}" for letter, meaning, _ in letters)
    size = canvas.fitted(line, largest, _EQUATION_WIDTH * rect.width, least=_MOST_SHRUNK_EQUATION)
    x = rect.centre_x - canvas.text_width(line, size) / 2
    for letter, meaning, colour in letters:
        x += canvas.text(letter, x, y, colour, size, bold=True) + canvas.text_width("  ", size)
        x += canvas.text(meaning, x, y, theme.muted, size) + canvas.text_width(_LETTERS_GAP, size)


EQUATION = PanelSpec(
    name="equation", draw=draw_equation, zone=Zone.BOARD, order=30, room=ems(least=6, share=2.6), priority=160
)


def draw_points(frame: Frame, rect: Rect) -> None:
    """Points that begin with + are ticked, those with - are crossed, and the rest go below."""
    canvas = frame.canvas
    theme = canvas.theme
    points = [frame.spelled(point) for point in frame.view.points]
    ticked = [point[2:] for point in points if point.startswith(_TICKED)]
    crossed = [point[2:] for point in points if point.startswith(_CROSSED)]
    plain = [point for point in points if not point.startswith((_TICKED, *_CROSSED))]
    if not (ticked or crossed):
        below = canvas.paragraphs(plain, 42, rect.width, 0.9 * rect.height, gap=0.6)
        below.draw(rect.centre_x, rect.centre_y - below.height / 2, [theme.text], CENTRE)
        return

    below = canvas.paragraphs(plain, 29, rect.width, 0.3 * rect.height, gap=0.6)
    indent = min(2.6 * canvas.em, rect.width / 12)
    room = rect.width / 2 - 1.7 * indent, 0.85 * (rect.height - below.height)
    size = min(canvas.paragraphs(side, 42, *room, gap=0.6).size for side in (ticked, crossed))
    left, right = (canvas.paragraphs(side, size, *room, gap=0.6) for side in (ticked, crossed))
    spare = rect.height - max(left.height, right.height) - below.height
    top = rect.top + spare / 3
    for side, x, mark, colour in ((left, rect.left, "✓", theme.accent), (right, rect.centre_x, "✗", theme.steel)):
        for down in side.tops[:-1]:
            canvas.text(mark, x, top + down + side.line / 2, colour, size, bold=True)
        side.draw(x + indent, top, [theme.text])
    below.draw(rect.centre_x, rect.bottom - below.height - spare / 4, [theme.muted], CENTRE)


POINTS = PanelSpec(
    name="points", draw=draw_points, zone=Zone.BOARD, order=40, room=ems(least=4, share=2.2), priority=170
)
