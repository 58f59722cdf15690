"""Panels of words, as on a blackboard: the equation of motion, and a list of points."""

from dataclasses import dataclass
from typing import NamedTuple

from sbviz.paint.canvas import CENTRE, HEADING, LEFT, Canvas, Rect
from sbviz.view.panel import Frame, PanelSpec, Zone, ems

_EQUATION_SIZE = 76
_EQUATION_HEIGHT = 0.22  # of the panel's, at most
_EQUATION_WIDTH = 0.9
_MOST_SHRUNK_EQUATION = 0.1
_NAME_SIZE = 0.5  # of the equation's, if that had the width it wants
_NAME_SHRINKS = 1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3
_NAME_LINES = 2
_EQUALS = "  =  "
_NAME_OVERHANG = 0.9  # of the room of an equals sign
# In heights of the equation's text.
_RULE_DROP = 0.8
_NAME_DROP = 1.05
_RULE = 0.08
_ARROW_HEAD = 3.6  # in thicknesses of the rule
_LETTERS_SKIP = 0.6  # lines between the terms' names and the letters' meanings
_LETTERS_GAP = " " * 5

_POINT_SIZES = range(42, 5, -2)  # the first that fits is taken
_FOOTNOTE_SIZE = 0.7  # of the columns'
_TICKED = "+ "
_CROSSED = "- ", "− "
_LINE = 1.3  # of a font's size
_POINT_GAP = 0.6  # lines
_INDENT = 1.5  # font sizes, for a tick or a cross
_COLUMN_MARGINS = 1.7  # indents
# The spare height makes three gaps. So many of them come before the plain points.
_GAPS = 3
_GAPS_BEFORE_FOOTNOTES = 2.3


class _Term(NamedTuple):
    text: str
    name: str
    colour: int
    way: int = 0  # in which that force usually pulls: 1 is away from the wall


def _terms(frame: Frame) -> list[_Term]:
    """They have the colours of the force arrows."""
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
    largest = min(_EQUATION_SIZE, _EQUATION_HEIGHT * rect.height / (canvas.unit * canvas.text_size))
    size = canvas.fitted(equation, largest, _EQUATION_WIDTH * rect.width, least=_MOST_SHRUNK_EQUATION)
    height = canvas.font_size(size)
    widths = [canvas.text_width(term.text, size) for term in terms]
    overhang = _NAME_OVERHANG * canvas.text_width(_EQUALS, size)
    rooms = [width + overhang for width in widths]
    name_size = _name_size(canvas, terms, rooms, min(HEADING, _NAME_SIZE * largest))
    names = [canvas.wrap(term.name, name_size, room) for term, room in zip(terms, rooms, strict=True)]
    line = _LINE * canvas.font_size(name_size)
    name_drop = _NAME_DROP * height + line / 2
    letters_drop = name_drop + (max(map(len, names)) + _LETTERS_SKIP) * line

    x = rect.centre_x - sum(widths) / 2
    y = rect.centre_y - letters_drop / 2
    for term, width, name in zip(terms, widths, names, strict=True):
        canvas.text(term.text, x, y, term.colour, size)
        if term.name:
            _underline(canvas, term, x, x + width, y + _RULE_DROP * height, _RULE * height)
            for row, words in enumerate(name):
                canvas.text(words, x + width / 2, y + name_drop + row * line, term.colour, name_size, align=CENTRE)
        x += width
    _draw_letters(frame, rect, y + letters_drop, name_size)


def _name_size(canvas: Canvas, terms: list[_Term], rooms: list[float], largest: float) -> float:
    """At which every name fits under its term on two lines, with no word broken."""

    def fits(name: str, size: float, room: float) -> bool:
        are_words_whole = all(canvas.text_width(word, size) <= room for word in name.split())
        return are_words_whole and len(canvas.wrap(name, size, room)) <= _NAME_LINES

    for shrink in _NAME_SHRINKS:
        if all(fits(term.name, shrink * largest, room) for term, room in zip(terms, rooms, strict=True)):
            break
    return shrink * largest


def _underline(canvas: Canvas, term: _Term, left: float, right: float, y: float, thickness: float) -> None:
    """A force has an arrow like the one on the blocks."""
    middle = (left + right) / 2
    if not term.way:
        canvas.boxes((middle, y), (right - left, canvas.unit), term.colour)
        return
    head = _ARROW_HEAD * thickness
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
    name="equation", draw=draw_equation, zone=Zone.BOARD, order=30, room=ems(least=7, share=2.6), priority=160
)


@dataclass(frozen=True)
class _Column:
    """Points, each wrapped into lines."""

    canvas: Canvas
    points: list[tuple[str, ...]]
    size: float

    @property
    def line(self) -> float:
        return _LINE * self.canvas.font_size(self.size)

    @property
    def height(self) -> float:
        return sum(len(lines) + _POINT_GAP for lines in self.points) * self.line

    def middles(self, top: float) -> list[float]:
        """Of each point's first line."""
        middles = []
        y = top + self.line / 2
        for lines in self.points:
            middles.append(y)
            y += (len(lines) + _POINT_GAP) * self.line
        return middles

    def draw(self, x: float, top: float, colour: int, align: float = LEFT) -> None:
        for lines, y in zip(self.points, self.middles(top), strict=True):
            for row, words in enumerate(lines):
                self.canvas.text(words, x, y + row * self.line, colour, self.size, align=align)


def draw_points(frame: Frame, rect: Rect) -> None:
    """Those that begin with + are ticked on the left, those with - crossed on the right, and the rest go below."""
    canvas = frame.canvas
    theme = canvas.theme
    points = [frame.spelled(point) for point in frame.view.points]
    ticked = [point[2:] for point in points if point.startswith(_TICKED)]
    crossed = [point[2:] for point in points if point.startswith(_CROSSED)]
    plain = [point for point in points if not point.startswith((_TICKED, *_CROSSED))]
    has_columns = bool(ticked or crossed)

    def column(points: list[str], size: float, room: float) -> _Column:
        return _Column(canvas, [canvas.wrap(point, size, room) for point in points], size)

    for size in _POINT_SIZES:
        indent = _INDENT * canvas.font_size(size)
        room = rect.width / 2 - _COLUMN_MARGINS * indent
        left, right = column(ticked, size, room), column(crossed, size, room)
        below = column(plain, _FOOTNOTE_SIZE * size if has_columns else size, rect.width)
        tallest = max(left.height, right.height)
        if tallest + below.height + indent < rect.height:
            break

    spare = rect.height - tallest - below.height
    if not has_columns:
        below.draw(rect.centre_x, rect.top + spare / 2, theme.text, CENTRE)
        return
    gap = spare / _GAPS
    for side, x, mark, colour in ((left, rect.left, "✓", theme.gain), (right, rect.centre_x, "✗", theme.loss)):
        for y in side.middles(rect.top + gap):
            canvas.text(mark, x, y, colour, size, bold=True)
        side.draw(x + indent, rect.top + gap, theme.text)
    below.draw(rect.centre_x, rect.top + tallest + _GAPS_BEFORE_FOOTNOTES * gap, theme.muted, CENTRE)


POINTS = PanelSpec(
    name="points", draw=draw_points, zone=Zone.BOARD, order=40, room=ems(least=7, share=1.6), priority=170
)
