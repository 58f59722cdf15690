"""Help, over the picture: first the six keys that a lecturer needs, and then all of them."""

from sbviz.paint.canvas import CENTRE, RIGHT, Canvas, Rect
from sbviz.window.commands import HINTS, KEYS
from sbviz.window.session import Help, Session

# In lines of text.
_FIRST_WIDTH = 15  # of the card with the first keys
_WIDTH = 40  # of the card with all keys
_GUTTER = 0.4  # half of the space between a key and what it does
_GROUP_GAP = 1.5

_IN_ANY_SCENE = {
    "Space": "pause",
    "R": "random or constant belt",
    "C": "jump to the next crash",
    "B": "blank the screen",
    "F": "full screen",
}
_FIRST_IN_LECTURE = {"→  ←": "next step, step back"} | _IN_ANY_SCENE
_FIRST_ELSEWHERE = {"←": "rewind, while held"} | _IN_ANY_SCENE
_FIRST_IN_GAME = {
    "Enter": "buy or sell",
    "N": "a new round",
    "Tab": "the chain, or the real market",
    **{key: _IN_ANY_SCENE[key] for key in ("Space", "B", "F")},
}


def draw_help(canvas: Canvas, session: Session) -> None:
    canvas.cover(canvas.rect, canvas.theme.background, opacity=0.75)
    if session.help is Help.ALL_KEYS:
        _draw_all_keys(canvas)
    elif session.player.round:
        _draw_first_keys(canvas, _FIRST_IN_GAME)
    else:
        _draw_first_keys(canvas, _FIRST_IN_LECTURE if session.player.slide else _FIRST_ELSEWHERE)


def _draw_first_keys(canvas: Canvas, keys: dict[str, str]) -> None:
    theme = canvas.theme
    rows = len(keys) + 2
    line = min(0.8 * canvas.rect.height / rows, canvas.rect.width / (_FIRST_WIDTH + 1))
    size = canvas.size_for(0.55 * line)
    across = (canvas.rect.width - _FIRST_WIDTH * line) / 2
    down = (canvas.rect.height - rows * line) / 2
    card = canvas.rect.inset(across, down, across, down)
    canvas.box(card, theme.raised, line / 3)
    x = card.left + 4.2 * line
    for row, (key, does) in enumerate(keys.items(), 1):
        y = card.top + row * line
        canvas.text(key, x - _GUTTER * line, y, theme.accent, size, align=RIGHT, bold=True)
        canvas.text(does, x + _GUTTER * line, y, theme.text, size)
    hint = "H again, or a click, lists every key"
    canvas.text(hint, card.centre_x, card.bottom - 0.75 * line, theme.muted, 0.75 * size, align=CENTRE)


def _draw_all_keys(canvas: Canvas) -> None:
    theme = canvas.theme
    groups = list(KEYS.items())
    columns = groups[:3], groups[3:]
    longest = max(sum(len(bindings) + _GROUP_GAP for _, bindings in column) for column in columns)
    rows = longest + 1.2 + len(HINTS)
    # It has to fit whole, whatever the text size.
    line = min(0.92 * canvas.rect.height / rows, canvas.rect.width / (_WIDTH + 1))
    size = canvas.size_for(0.66 * line)
    middle = canvas.rect.centre_x
    top = canvas.rect.centre_y - rows * line / 2
    half_width = _WIDTH / 2 * line
    canvas.box(Rect(middle - half_width, top, middle + half_width, top + rows * line), theme.raised, line / 2)
    gutter = _GUTTER * line
    for x, column in zip((middle - 14 * line, middle + 8 * line), columns, strict=True):
        y = top + line
        for title, bindings in column:
            canvas.text(title, x + gutter, y, theme.accent, size, bold=True)
            for binding in bindings:
                y += line
                canvas.text("  ".join(binding.handlers), x - gutter, y, theme.text, size, align=RIGHT, bold=True)
                canvas.text(binding.does, x + gutter, y, theme.text, size)
            y += _GROUP_GAP * line
    for row, hint in enumerate(HINTS):
        y = top + (rows - len(HINTS) + row) * line
        canvas.text(hint, middle, y, theme.muted, size, align=CENTRE)
