"""What the window adds to a frame, and movies leave out. It goes in the footer, or takes room from the picture."""

from sbviz.paint.canvas import BODY, Canvas
from sbviz.paint.plot import number
from sbviz.physics import mechanics
from sbviz.view import margins
from sbviz.view.panel import Frame

_LONGEST_MESSAGE = 900
_FOOTER_SHARE = 0.7  # of the window's width: what is left for a message beside the signs and the step's number
_LINE_EMS = 1.45


def fits_footer(canvas: Canvas, message: str) -> bool:
    return "\n" not in message and canvas.text_width(message, BODY) < _FOOTER_SHARE * canvas.size[0]


def _lines(canvas: Canvas, message: str) -> tuple[str, ...]:
    most = max(1, int(0.3 * canvas.size[1] / (_LINE_EMS * canvas.em)))
    return canvas.wrap(message[:_LONGEST_MESSAGE], BODY, canvas.size[0] - 4 * canvas.em)[:most]


def band_height(canvas: Canvas, message: str) -> float:
    """Of a message that is too long for the footer."""
    return (len(_lines(canvas, message)) * _LINE_EMS + 0.8) * canvas.em if message else 0.0


def draw_band(canvas: Canvas, message: str, *, alarm: bool) -> None:
    theme, em = canvas.theme, canvas.em
    rect = canvas.rect.inset(top=canvas.size[1] - band_height(canvas, message))
    canvas.cover(rect, theme.raised)
    canvas.box(rect._replace(right=0.4 * em), theme.alarm if alarm else theme.accent)
    for row, line in enumerate(_lines(canvas, message)):
        canvas.text(line, 1.3 * em, rect.top + (0.4 + (row + 0.5) * _LINE_EMS) * em, theme.text, BODY)


def draw_footer(frame: Frame, message: str, *, recorded: float | None, paused: bool) -> None:
    """Signs come first, then a message if there is one, or else as much of the frame's own key as still fits."""
    canvas, theme, em, rect = frame.canvas, frame.canvas.theme, frame.canvas.em, frame.footer
    signs = [("▮▮ paused", theme.accent)] * paused
    if recorded is not None:
        signs.insert(0, (f"● REC {int(recorded) // 60}:{int(recorded) % 60:02}", theme.alarm))
    if not (signs or message):
        return
    canvas.cover(rect.inset(left=-em / 2, right=-em / 2), theme.page)
    for words, colour in signs:
        if (
            canvas.text_width(words, bold=True) + canvas.text_width(message, BODY) + 1.5 * em < rect.width
            or not message
        ):
            used = canvas.text(words, rect.left, rect.centre_y, colour, bold=True, room=rect.width)
            rect = rect.inset(left=used + 1.5 * em)
    if message:
        canvas.text(message, rect.left, rect.centre_y, theme.accent, BODY, room=rect.width)
    else:
        margins.draw_key(frame, rect)


def block_readings(frame: Frame, block: int) -> str:
    pose, real = frame.moment.chain, "units" in frame.view.overlays
    simulation = pose.simulation

    def spell(value: float, scale: float, unit: str) -> str:
        return f"{number(round(value * scale, 2))} {unit}" if real else number(round(value))

    load = mechanics.spring_loads(simulation.setup.chain, simulation.positions)[block]
    readings = [
        f"Block {block + 1} at {spell(pose.positions[block], mechanics.CENTIMETRES, 'cm')}",
        "held" if simulation.held == block else "slipping" if pose.slip[block] else "stuck",
        f"velocity {spell(simulation.velocities[block], mechanics.CENTIMETRES_A_SECOND, 'cm/s')}",
        f"springs {spell(load, mechanics.NEWTONS, 'N')}",
        f"friction {spell(simulation.frictions[block], mechanics.NEWTONS, 'N')}",
    ]
    return "  ·  ".join(readings)
