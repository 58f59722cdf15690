"""Drawing messages, signs and a block's readings: in the footer, or if they are long in a band at the top."""

from typing import NamedTuple

from sbviz.paint.canvas import BODY, Canvas, Paragraphs, Rect
from sbviz.paint.plot import number
from sbviz.physics import mechanics
from sbviz.view.panel import Frame


class Sign(NamedTuple):
    """A word in the footer for a state that lasts, such as a pause."""

    words: str
    is_alarm: bool = False


def clock_text(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes}:{rest:02}"


def fits_footer(canvas: Canvas, message: str) -> bool:
    room = 0.7 * canvas.rect.width  # beside the signs and the step's number
    return "\n" not in message and canvas.text_width(message, BODY) < room


def _band_text(canvas: Canvas, message: str) -> Paragraphs:
    width, height = canvas.size
    return canvas.paragraphs([message[:900]], BODY, width - 4 * canvas.em, 0.3 * height)


def band_height(canvas: Canvas, message: str) -> float:
    """The room for a message that is too long for the footer."""
    return round(_band_text(canvas, message).height + canvas.em) if message else 0


def draw_band(canvas: Canvas, message: str, *, alarm: bool) -> None:
    theme = canvas.theme
    rect = canvas.rect._replace(bottom=band_height(canvas, message))  # at the top, so that the buttons stay put
    canvas.cover(rect, theme.raised)
    canvas.box(rect._replace(right=0.4 * canvas.em), theme.alarm if alarm else theme.accent)
    _band_text(canvas, message).draw(1.3 * canvas.em, canvas.em / 2, [theme.text])


def draw_signs(canvas: Canvas, rect: Rect, signs: list[Sign], message: str) -> Rect:
    """Draw as many signs as leave room for the message, and return that room."""
    for sign in signs:
        taken = canvas.text_width(sign.words, bold=True) + 1.5 * canvas.em
        if taken + canvas.text_width(message, BODY) < rect.width:
            colour = canvas.theme.alarm if sign.is_alarm else canvas.theme.accent
            canvas.text(sign.words, rect.left, rect.centre_y, colour, bold=True)
            rect = rect.inset(left=taken)
    return rect


def draw_line(canvas: Canvas, rect: Rect, parts: list[str]) -> None:
    """Join the parts into one line. If it is too long even in smaller type, the last parts are left out."""
    for count in range(len(parts), 0, -1):
        line = " · ".join(parts[:count])
        if canvas.text_width(line, 0.7 * BODY) < rect.width:
            break
    canvas.text(line, rect.left, rect.centre_y, canvas.theme.accent, BODY, fit=rect.width)


def block_readings(frame: Frame, block: int) -> list[str]:
    pose = frame.moment.chain
    simulation = pose.simulation

    def spell(value: float, scale: float, unit: str) -> str:
        if "units" in frame.view.overlays:
            return f"{number(round(value * scale, 2))} {unit}"
        return number(round(value))

    state = "slipping" if pose.slip[block] else "stuck"
    if simulation.held == block:
        state = "held"
    forces = simulation.forces
    return [
        f"Block {block + 1} at {spell(pose.instant_positions[block], mechanics.CENTIMETRES, 'cm')}",
        state,
        f"velocity {spell(simulation.velocities[block], mechanics.CENTIMETRES_A_SECOND, 'cm/s')}",
        f"springs {spell(forces.springs[block], mechanics.NEWTONS, 'N')}",
        f"friction {spell(forces.friction[block], mechanics.NEWTONS, 'N')}",
    ]
