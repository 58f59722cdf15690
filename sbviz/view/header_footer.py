"""The words around the picture: the title or the caption above it, and the key below."""

from dataclasses import dataclass

from sbviz.paint.canvas import BODY, CAPTION, LINE, RIGHT, TITLE, Canvas, Rect
from sbviz.physics import mechanics
from sbviz.scene.words import belt_name, with_number
from sbviz.view.legend import draw_legend
from sbviz.view.panel import Frame, Zone

# In ems.
FOOTER_EMS = 2.3
_HEADER_EMS = 3.2
_DAY_MIDDLE = 1.15  # from the header's top
_BELT_MIDDLE = 2.3
_FOOTER_GAP = 1.5  # between its parts

_LEAST_CAPTION_LINES = 2  # so that the picture stands still from one short caption to the next

_LONGEST_DAY = "0" * 11
_UNITS_WIDENING = 1.9  # of the status
_RACING_SPEED = 16


@dataclass(frozen=True)
class Header:
    rect: Rect
    lines: tuple[str, ...]
    size: float
    room: float
    is_caption: bool
    is_question: bool = False


def _status_width(frame: Frame) -> float:
    """The same whatever it says, so that a caption never wraps anew."""
    longest = frame.words.random_belt, frame.words.constant_belt, _LONGEST_DAY
    width = max(frame.canvas.text_width(words) for words in longest)
    if "units" in frame.view.overlays:
        width *= _UNITS_WIDENING
    return min(width, 0.3 * frame.canvas.size[0])


def plan_header(frame: Frame, area: Rect) -> Header:
    """A caption takes the title's place, where the back row can see it over other heads."""
    canvas = frame.canvas
    room = area.width - _status_width(frame) - 1.2 * canvas.em
    least_height = round(_HEADER_EMS * canvas.em)
    caption = frame.spelled(frame.view.caption).strip()
    if not caption:
        title_size = canvas.fitted(frame.title, TITLE, room, least=0.35, bold=True)
        rect = area._replace(bottom=area.top + least_height)
        return Header(rect, (frame.title,), title_size, room, is_caption=False)

    fitted = canvas.paragraphs([caption], CAPTION, room, 0.24 * area.height)
    (lines,) = fitted.wrapped
    size = fitted.size
    height = round(max(len(lines), _LEAST_CAPTION_LINES) * fitted.line + 1.1 * canvas.em)
    rect = area._replace(bottom=area.top + max(least_height, height))
    return Header(rect, lines, size, room, is_caption=True, is_question=frame.view.asking)


def _across(canvas: Canvas, rect: Rect) -> Rect:
    return rect._replace(left=0, right=canvas.size[0])


def draw_header(frame: Frame, header: Header) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    rect = header.rect
    shows_present = any(panel.zone is not Zone.BOARD for panel in frame.wanted.values())
    day = _day_status(frame) if shows_present else ""
    belt = _belt_status(frame) if shows_present else ""

    def draw_status(words: str, ems_down: float, colour: int) -> None:
        room = _status_width(frame)
        canvas.text(words, rect.right, rect.top + ems_down * canvas.em, colour, align=RIGHT, fit=room)

    def draw() -> None:
        line = LINE * canvas.font_size(header.size)
        ink = theme.accent if header.is_question else theme.text
        middle_row = (len(header.lines) - 1) / 2
        for row, words in enumerate(header.lines):
            y = rect.centre_y + (row - middle_row) * line
            canvas.text(words, rect.left, y, ink, header.size, bold=not header.is_caption, fit=header.room)
        draw_status(day, _DAY_MIDDLE if belt else _HEADER_EMS / 2, theme.text)
        draw_status(belt, _BELT_MIDDLE, theme.muted)

    canvas.keep(_across(canvas, rect), (header, day, belt), draw)


def _day_status(frame: Frame) -> str:
    moment = frame.moment
    day = with_number(frame.words.today, f"{int(moment.day):,}")
    if "units" in frame.view.overlays:
        seconds = moment.day * moment.steps_per_day * moment.setup.time.dt * mechanics.SECONDS
        day += f" = {seconds:,.0f} s"
    is_racing = moment.speed.times >= _RACING_SPEED
    if moment.speed.winding < 0:
        return f"◀◀ {day}"
    if moment.speed.winding > 0 or is_racing:
        return f"▶▶ {day}"
    return day


def _belt_status(frame: Frame) -> str:
    """The dial names the belt wherever the blocks are shown."""
    parts = []
    if not any(panel.shows_blocks for panel in frame.placed):
        parts.append(belt_name(frame.words, frame.moment.setup.belt))
    if "units" in frame.view.overlays:
        speed = frame.moment.chain.simulation.belt_speed * mechanics.CENTIMETRES_A_SECOND
        parts.append(f"{speed:.0f} cm/s")
    return " ".join(parts)


def draw_footer(frame: Frame) -> None:
    """A lecture step's label takes the right end, and `frame.footer` is left with the rest."""
    canvas = frame.canvas
    rect = frame.footer
    label = frame.moment.label
    if label:
        frame.footer = rect.inset(right=canvas.text_width(label) + _FOOTER_GAP * canvas.em)

    def draw() -> None:
        canvas.text(label, rect.right, rect.centre_y, canvas.theme.muted, align=RIGHT)
        draw_key(frame, frame.footer)

    content = rect, label, frame.title, frame.words, frame.view, frame.moment.setup.chain, *frame.places
    canvas.keep(_across(canvas, rect)._replace(bottom=canvas.size[1]), content, draw)


def draw_key(frame: Frame, rect: Rect) -> None:
    """Nothing here is needed for long, so the window may use this line for its own words."""
    canvas = frame.canvas
    gap = _FOOTER_GAP * canvas.em
    has_caption = bool(frame.view.caption.strip())
    left = rect.left
    if frame.sheet and not has_caption and not frame.view.overlays:
        moral = frame.words.moral
        size = canvas.fitted(moral, BODY, rect.width - 1, least=0.75)
        if canvas.text_width(moral, size) < rect.width:
            left += gap + canvas.text(moral, left, rect.centre_y, canvas.theme.text, size)
    legend_left = draw_legend(frame, rect._replace(left=left))
    right = rect.right if legend_left is None else legend_left - gap
    if has_caption and canvas.text_width(frame.title) < right - left:
        canvas.text(frame.title, left, rect.centre_y, canvas.theme.muted)
