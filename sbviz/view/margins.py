"""The words around the picture: the title or the caption above it, and the key below."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sbviz.paint.canvas import BODY, CAPTION, RIGHT, SMALL, TITLE, Canvas, Rect
from sbviz.physics import mechanics
from sbviz.playback.player import Player
from sbviz.scene.format import BOARD_PANELS
from sbviz.scene.words import with_number
from sbviz.view.apparatus import LEAN
from sbviz.view.layout import APPARATUS
from sbviz.view.panel import Frame

FOOTER_EMS = 2.3
_HEADER_EMS = 3.2
_MOST_CAPTION = 0.24  # of the picture's height
_FAST = 16  # times real time, from which the day is marked as racing
_LINE = 1.28  # of a font's size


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
    words = frame.words
    width = max(frame.canvas.text_width(word) for word in (words.random_belt, words.constant_belt, "0" * 11))
    return min(width * (1.9 if "units" in frame.view.overlays else 1), 0.3 * frame.canvas.size[0])


def plan_header(frame: Frame, area: Rect) -> Header:
    """A caption takes the title's place, where the back row can see it over other heads."""
    canvas, title, caption = frame.canvas, frame.title, frame.spelled(frame.view.caption).strip()
    room, least = area.width - _status_width(frame) - 1.2 * canvas.em, round(_HEADER_EMS * canvas.em)
    if not caption:
        size = canvas.fitted(title, TITLE, room, least=0.35, bold=True)
        return Header(area._replace(bottom=area.top + least), (title,), size, room, is_caption=False)
    for size in range(CAPTION, 7, -2):
        lines, line = canvas.wrap(caption, size, room), _LINE * canvas.font_size(size)
        if len(lines) * line < _MOST_CAPTION * area.height:
            break
    lines = lines[: max(1, int(2 * _MOST_CAPTION * area.height / line))]
    height = max(least, round(max(len(lines), 2) * line + 1.1 * canvas.em))
    return Header(
        area._replace(bottom=area.top + height), lines, size, room, is_caption=True, is_question=frame.view.asking
    )


def _across(canvas: Canvas, rect: Rect) -> Rect:
    return rect._replace(left=0, right=canvas.size[0])


def draw_header(frame: Frame, header: Header, player: Player) -> None:
    canvas, theme, em, rect = frame.canvas, frame.canvas.theme, frame.canvas.em, header.rect
    day, belt = _status(frame, player)

    def draw() -> None:
        line, room = _LINE * canvas.font_size(header.size), _status_width(frame)
        ink = theme.accent if header.is_question else theme.text
        for number, words in enumerate(header.lines):
            y = rect.centre_y + (number - (len(header.lines) - 1) / 2) * line
            canvas.text(words, rect.left, y, ink, header.size, bold=not header.is_caption, room=header.room)
        for words, y, colour in ((day, 1.15, theme.text), (belt, 2.3, theme.muted)):
            size = canvas.fitted(words, SMALL, room)
            canvas.text(words, rect.right, rect.top + y * em, colour, size, align=RIGHT, room=room)

    canvas.keep(_across(canvas, rect), (header, day, belt), draw)


def _status(frame: Frame, player: Player) -> tuple[str, str]:
    if set(frame.view.panels) <= set(BOARD_PANELS):
        return "", ""
    simulation = frame.moment.chain.simulation
    day = with_number(frame.words.today, f"{int(frame.moment.day):,}")
    belt = frame.words.random_belt if simulation.setup.belt.random else frame.words.constant_belt
    if simulation.setup.belt.random and simulation.setup.belt.mood:
        belt = frame.words.moody_belt
    if "units" in frame.view.overlays:
        time = simulation.setup.time
        day += f" = {frame.moment.day * time.steps_per_day * time.dt * mechanics.SECONDS:,.0f} s"
        belt += f" {simulation.belt_speed * mechanics.CENTIMETRES_A_SECOND:.0f} cm/s"
    if player.shuttle or (frame.moment.speed >= 0.99 * _FAST and not player.paused):
        day = f"{'◀◀' if player.shuttle < 0 else '▶▶'} {day}"
    return day, belt


Sample = Callable[[float, float], None]  # draws a small picture, centred on a point


def _key(frame: Frame) -> list[tuple[Sample | None, str, int]]:
    """What the colours and the overlays mean, the most needed first."""
    canvas, theme, em, words = frame.canvas, frame.canvas.theme, frame.canvas.em, frame.words
    chain, shown = frame.moment.chain.simulation.setup.chain, frame.view.overlays

    def block(colour: int, lean: float) -> Sample:
        return lambda x, y: canvas.boxes((x + 0.3 * em, y), (0.6 * em, 1.05 * em), colour, 0.1 * em, lean, relief=1.0)

    def coil(x: float, y: float) -> None:
        canvas.coils((x - 0.7 * em, x + 0.7 * em), y, 0.36 * em, 3, 0.1 * em, theme.springs[-1])

    def glow(x: float, y: float) -> None:
        canvas.boxes((x + em * np.linspace(-0.5, 0.5, 9), y), (0.14 * em + 1, 0.6 * em), theme.glow_colours[20:200:20])

    entries: list[tuple[Sample | None, str, int]] = []
    if "forces" in shown:
        entries += [(None, f"→ {words.springs}", theme.text), (None, f"→ {words.friction}", theme.accent)]
    if "loads" in shown:
        entries.append((None, f"▮ {words.load}", theme.gain))
    if "units" in shown:
        spring = f"{chain.rest_length * mechanics.CENTIMETRES:.3g} cm, {mechanics.NEWTONS_PER_METRE} N/m"
        holds = f"{mechanics.KILOGRAMS * 1000:.0f} g, {chain.static_friction * mechanics.NEWTONS:.3g} N"
        entries += [(coil, spring, theme.muted), (block(theme.stuck, 0), holds, theme.muted)]
    return [
        *entries,
        (block(theme.stuck, 0), words.stuck, theme.muted),
        (block(theme.slip[1], -LEAN), words.slipping, theme.muted),
        *[(glow, words.glow, theme.muted)] * ("recorder" in frame.places),
        (coil, words.taut, theme.muted),
    ]


def draw_footer(frame: Frame) -> None:
    canvas, rect = frame.canvas, frame.footer
    page = frame.moment.page
    frame.footer = rect.inset(right=canvas.text_width(page) + 1.5 * canvas.em) if page else rect

    def draw() -> None:
        canvas.text(page, rect.right, rect.centre_y, canvas.theme.muted, align=RIGHT)
        draw_key(frame, frame.footer)

    content = rect, page, frame.title, frame.words, frame.view, frame.moment.chain.simulation.setup.chain, *frame.places
    canvas.keep(_across(canvas, rect)._replace(bottom=canvas.size[1]), content, draw)


def draw_key(frame: Frame, rect: Rect) -> None:
    """Nothing here is needed for long, so the window may use this line for its own words."""
    canvas, theme, em, has_caption = frame.canvas, frame.canvas.theme, frame.canvas.em, frame.view.caption.strip()
    left, right, y = rect.left, rect.right, rect.centre_y
    if frame.sheet and not (has_caption or frame.view.overlays):
        size = canvas.fitted(frame.words.moral, BODY, right - left - 1, least=0.75)
        if canvas.text_width(frame.words.moral, size) < right - left:
            left += 1.5 * em + canvas.text(frame.words.moral, left, y, theme.text, size)
    entries = _key(frame) if frame.places.keys() & APPARATUS else []
    widths = np.cumsum([canvas.text_width(label) + (2.9 if sample else 1.2) * em for sample, label, _ in entries])
    fitting = int(np.searchsorted(widths, right - left + 1.2 * em))
    if fitting >= min(2, len(entries)) > 0 or (fitting and frame.view.overlays):
        x = right - widths[fitting - 1] + 1.2 * em
        right = x - 1.5 * em
        for sample, label, colour in entries[:fitting]:
            if sample:
                sample(x + 0.7 * em, y)
                x += 1.7 * em
            x += 1.2 * em + canvas.text(label, x, y, colour)
    if has_caption and canvas.text_width(frame.title) < right - left:
        canvas.text(frame.title, left, y, theme.muted)
