"""The audience's scoreboard: which of a market's traits a few models have. The numbers stay in the report."""

from sbviz.market import djia
from sbviz.paint.canvas import CAPTION, CENTRE, Canvas, Rect
from sbviz.study.scoreboard import AUDIENCE_MODELS, ticks
from sbviz.view.panel import Frame, PanelSpec, Zone, ems

_LEAST_SCALE = 0.25  # of a text that has to shrink
# In heights of a row.
_TITLE_HEIGHT = 1.1
_CAVEAT_HEIGHT = 0.9


def draw_scoreboard(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    rows = ticks((frame.market or djia.summary()).facts)
    titles = [frame.market_name, *(_word(frame, model) for model in AUDIENCE_MODELS)]
    labels = [_word(frame, row.fact) for row in rows]

    row_height = rect.height / (_TITLE_HEIGHT + len(rows) + _CAVEAT_HEIGHT)
    table = rect.inset(bottom=_CAVEAT_HEIGHT * row_height)
    label_width = 0.38 * rect.width
    column_width = (rect.width - label_width) / len(titles)
    middles = [rect.left + label_width + (column + 0.5) * column_width for column in range(len(titles))]
    size_of_a_row = canvas.size_for(row_height)
    largest = min(CAPTION, 0.5 * size_of_a_row)
    title_size = _common_size(canvas, titles[1:], largest, column_width, bold=True)
    label_size = _common_size(canvas, labels, largest, label_width)

    behind_market = table._replace(left=middles[0] - column_width / 2, right=middles[0] + column_width / 2)
    canvas.box(behind_market, theme.inset, 0.2 * row_height)
    y = rect.top + _TITLE_HEIGHT / 2 * row_height
    for title, x in zip(titles, middles, strict=True):
        canvas.text(title, x, y, theme.text, title_size, align=CENTRE, bold=True, fit=column_width)

    marks = {True: ("✓", theme.accent), False: ("✗", theme.steel), None: ("?", theme.muted)}
    mark_size = min(0.66 * size_of_a_row, canvas.fitted("✓", 3 * CAPTION, column_width / 2, _LEAST_SCALE))
    for number, (row, label) in enumerate(zip(rows, labels, strict=True)):
        top = rect.top + (number + _TITLE_HEIGHT) * row_height
        y = top + row_height / 2
        canvas.box(Rect(rect.left, top, rect.right, top + max(1, canvas.unit)), theme.grid)
        canvas.text(label, rect.left, y, theme.text, label_size, fit=label_width)
        for has_it, x in zip(row.havers, middles, strict=True):
            mark, colour = marks[has_it]
            canvas.text(mark, x, y, colour, mark_size, align=CENTRE, bold=True)

    caveat = frame.words.ticks_caveat
    size = _common_size(canvas, [caveat], label_size, rect.width)
    canvas.text(
        caveat, rect.centre_x, (table.bottom + rect.bottom) / 2, theme.muted, size, align=CENTRE, fit=rect.width
    )


SCOREBOARD = PanelSpec(
    name="scoreboard", draw=draw_scoreboard, zone=Zone.BOARD, order=50, room=ems(least=6, share=2.6), priority=180
)


def _word(frame: Frame, name: str) -> str:
    word: str = getattr(frame.words, f"score_{name}")
    return word


def _common_size(canvas: Canvas, texts: list[str], largest: float, width: float, *, bold: bool = False) -> float:
    """The largest at which each of the texts fits."""
    return min(canvas.fitted(text, largest, 0.92 * width, least=_LEAST_SCALE, bold=bold) for text in texts)
