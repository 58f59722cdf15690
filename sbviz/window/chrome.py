"""What the window draws over a frame, and movies leave out: hints, messages, help and the pointer's card."""

from collections.abc import Sequence

from sbviz.paint.canvas import BODY, CENTRE, HEADING, RIGHT, SMALL, Canvas, Rect
from sbviz.paint.plot import number
from sbviz.physics import mechanics
from sbviz.view.panel import Frame
from sbviz.window.keys import KEYS, MOUSE
from sbviz.window.mouse import Point

_HINTS = (
    ("H", "all keys"),
    ("Space", "pause"),
    ("R", "belt randomness"),
    ("+ −", "speed"),
    ("←", "rewind"),
    ("C", "next crash"),
    ("Tab", "statistics"),
    ("V", "record"),
    ("P", "sliders"),
)
_LECTURE_HINTS = (_HINTS[0], ("PageDown", "next"), ("PageUp", "back"), ("B", "blank"), _HINTS[1])


def footer_of(canvas: Canvas) -> Rect:
    return canvas.rect.inset(1.15 * canvas.em, canvas.rect.height - 2.1 * canvas.em, 1.15 * canvas.em)


def draw_footer(canvas: Canvas, *, lecture: bool, paused: bool) -> None:
    theme, em, rect = canvas.theme, canvas.em, footer_of(canvas)
    x, right, y = rect.left, rect.right, rect.centre_y
    if paused:
        right -= em + canvas.text("▮▮ paused", right, y, theme.accent, BODY, align=RIGHT, bold=True)
    for key, does in _LECTURE_HINTS if lecture else _HINTS:
        if x + canvas.text_width(key, bold=True) + canvas.text_width(does) + 0.4 * em < right:
            x += 0.4 * em + canvas.text(key, x, y, theme.text, bold=True)
            x += 1.3 * em + canvas.text(does, x, y, theme.muted)


def _draw_lines(canvas: Canvas, rect: Rect, lines: Sequence[tuple[str, int]], size: float, edge: int) -> None:
    canvas.box(rect.inset(*[-2 * canvas.unit] * 4), edge, 0.6 * canvas.em)
    canvas.box(rect, canvas.theme.raised, 0.52 * canvas.em)
    height = 1.35 * canvas.font_size(size)
    for place, (line, colour) in enumerate(lines):
        y = rect.centre_y + (place - (len(lines) - 1) / 2) * height
        canvas.text(line, rect.centre_x, y, colour, size, align=CENTRE)


def _card_size(canvas: Canvas, lines: Sequence[str], size: float) -> tuple[float, float]:
    width = max(canvas.text_width(line, size) for line in lines) + 1.8 * canvas.em
    return width, len(lines) * 1.35 * canvas.font_size(size) + canvas.em


def draw_recording_sign(canvas: Canvas, seconds: float, *, paused: bool) -> None:
    """In place of the footer, since the window shows just what is being recorded."""
    words = f"● REC {int(seconds) // 60}:{int(seconds) % 60:02}" + ", paused" * paused
    (width, height), right, top = _card_size(canvas, [words], SMALL), canvas.size[0] - canvas.em, 3.25 * canvas.em
    rect = Rect(right - width, top, right, top + 0.8 * height)
    _draw_lines(canvas, rect, [(words, canvas.theme.alarm)], SMALL, canvas.theme.alarm)


def draw_message(canvas: Canvas, message: str, *, place: float, alarm: bool = False) -> None:
    """`place` goes from 0 at the top of the window to 1 at its bottom."""
    lines = canvas.wrap(message[:900], HEADING + 2, 0.7 * canvas.size[0])
    width, height = _card_size(canvas, lines, HEADING + 2)
    top = 0.3 * canvas.em + place * (canvas.size[1] - height - 0.6 * canvas.em)
    rect = Rect((canvas.size[0] - width) / 2, top, (canvas.size[0] + width) / 2, top + height)
    edge = canvas.theme.alarm if alarm else canvas.theme.accent
    _draw_lines(canvas, rect, [(line, canvas.theme.text) for line in lines], HEADING + 2, edge)


def draw_block_card(frame: Frame, block: int, point: Point) -> None:
    canvas, pose = frame.canvas, frame.moment.chain
    simulation, real = pose.simulation, "units" in frame.view.overlays

    def spell(value: float, scale: float, unit: str) -> str:
        return f"{number(round(value * scale, 2))} {unit}" if real else number(round(value, 1))

    load = mechanics.spring_loads(simulation.setup.chain, simulation.positions)[block]
    lines = [
        f"Block {block + 1}: {'held' if simulation.held == block else 'slipping' if pose.slip[block] else 'stuck'}",
        f"position {spell(pose.positions[block], mechanics.CENTIMETRES, 'cm')}",
        f"velocity {spell(simulation.velocities[block], mechanics.CENTIMETRES_A_SECOND, 'cm/s')}",
        f"springs {spell(load, mechanics.NEWTONS, 'N')}",
        f"friction {spell(simulation.frictions[block], mechanics.NEWTONS, 'N')}",
    ]
    width, height = _card_size(canvas, [*lines, "velocity −000.00 cm/s" if real else "Block 00: slipping"], SMALL)
    left = min(max(point[0] - width / 2, 4), canvas.size[0] - width - 4)
    top = point[1] + 2.6 * canvas.em
    top = top if top + height < canvas.size[1] else point[1] - 2.6 * canvas.em - height
    colours = [canvas.theme.accent, *[canvas.theme.text] * 4]
    rect = Rect(left, top, left + width, top + height - 1.35 * canvas.em)
    _draw_lines(canvas, rect, list(zip(lines, colours, strict=True)), SMALL, canvas.theme.belt_marks)


def draw_help(canvas: Canvas) -> None:
    theme, groups = canvas.theme, list(KEYS.items())
    columns = groups[:3], groups[3:]
    rows = max(sum(len(bindings) + 1.5 for _, bindings in column) for column in columns) + 2.2
    # It has to fit whole, whatever the text size.
    line = min(0.92 * canvas.size[1] / rows, canvas.size[0] / 41)
    size = 0.66 * line / (canvas.unit * canvas.text_size)
    middle, top = canvas.rect.centre_x, canvas.rect.centre_y - rows * line / 2
    canvas.box(canvas.rect, theme.page, opacity=0.75)
    canvas.box(Rect(middle - 20 * line, top, middle + 20 * line, top + rows * line), theme.raised, line / 2)
    for x, column in zip((middle - 14 * line, middle + 8 * line), columns, strict=True):
        y = top + line
        for title, bindings in column:
            canvas.text(title, x + 0.4 * line, y, theme.accent, size, bold=True)
            for binding in bindings:
                y += line
                canvas.text(binding.label, x - 0.4 * line, y, theme.text, size, align=RIGHT, bold=True)
                canvas.text(binding.does, x + 0.4 * line, y, theme.text, size)
            y += 1.5 * line
    canvas.text(MOUSE, middle, top + (rows - 1) * line, theme.muted, size, align=CENTRE)
