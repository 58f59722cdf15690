"""What the window adds to a frame, and movies leave out. It goes in the footer, or takes room from the picture."""

from sbviz.paint.canvas import BODY, Canvas, Rect
from sbviz.paint.plot import number
from sbviz.physics import mechanics
from sbviz.view.panel import Frame

_LONGEST_MESSAGE = 900
_FOOTER_SHARE = 0.7  # of the window's width: what is left for a message beside the signs and the step's number
_SMALLEST = 0.7
_LINE_EMS = 1.45


def fits_footer(canvas: Canvas, message: str) -> bool:
    return "\n" not in message and canvas.text_width(message, BODY) < _FOOTER_SHARE * canvas.size[0]


def _lines(canvas: Canvas, message: str) -> tuple[str, ...]:
    most = max(1, int(0.3 * canvas.size[1] / (_LINE_EMS * canvas.em)))
    return canvas.wrap(message[:_LONGEST_MESSAGE], BODY, canvas.size[0] - 4 * canvas.em)[:most]


def band_height(canvas: Canvas, message: str) -> float:
    """Of a message that is too long for the footer."""
    return round((len(_lines(canvas, message)) * _LINE_EMS + 0.8) * canvas.em) if message else 0.0


def draw_band(canvas: Canvas, message: str, *, alarm: bool) -> None:
    theme, em = canvas.theme, canvas.em
    rect = canvas.rect._replace(bottom=band_height(canvas, message))  # at the top, so that the buttons stay put
    canvas.cover(rect, theme.raised)
    canvas.box(rect._replace(right=0.4 * em), theme.alarm if alarm else theme.accent)
    for row, line in enumerate(_lines(canvas, message)):
        canvas.text(line, 1.3 * em, rect.top + (0.4 + (row + 0.5) * _LINE_EMS) * em, theme.text, BODY)


def draw_signs(canvas: Canvas, rect: Rect, signs: list[str], message: str) -> Rect:
    """As many as leave room for the message. Returns that room."""
    for sign in signs:
        if canvas.text_width(sign, bold=True) + canvas.text_width(message, BODY) + 1.5 * canvas.em < rect.width:
            colour = canvas.theme.alarm if "REC" in sign else canvas.theme.accent
            rect = rect.inset(left=canvas.text(sign, rect.left, rect.centre_y, colour, bold=True) + 1.5 * canvas.em)
    return rect


def draw_line(canvas: Canvas, rect: Rect, parts: list[str]) -> None:
    """In smaller type if need be, and then without its last parts."""
    lines = [" · ".join(parts[:count]) for count in range(len(parts), 0, -1)]
    line = next((line for line in lines if canvas.text_width(line, _SMALLEST * BODY) < rect.width), lines[-1])
    size = canvas.fitted(line, BODY, rect.width, least=_SMALLEST)
    canvas.text(line, rect.left, rect.centre_y, canvas.theme.accent, size, room=rect.width)


def block_readings(frame: Frame, block: int) -> list[str]:
    pose, real = frame.moment.chain, "units" in frame.view.overlays
    simulation = pose.simulation

    def spell(value: float, scale: float, unit: str) -> str:
        return f"{number(round(value * scale, 2))} {unit}" if real else number(round(value))

    load = mechanics.spring_loads(simulation.setup.chain, simulation.positions)[block]
    return [
        f"Block {block + 1} at {spell(pose.positions[block], mechanics.CENTIMETRES, 'cm')}",
        "held" if simulation.held == block else "slipping" if pose.slip[block] else "stuck",
        f"velocity {spell(simulation.velocities[block], mechanics.CENTIMETRES_A_SECOND, 'cm/s')}",
        f"springs {spell(load, mechanics.NEWTONS, 'N')}",
        f"friction {spell(simulation.frictions[block], mechanics.NEWTONS, 'N')}",
    ]
