"""The words around the picture: the title or the caption, the key and the day above it, and a line below."""

from typing import NamedTuple

from sbviz.paint.canvas import BODY, CAPTION, LINE, RIGHT, SMALL, TITLE, Canvas, Rect
from sbviz.physics import mechanics
from sbviz.playback.moment.subject import MACHINE
from sbviz.scene.words import belt_name, with_number
from sbviz.view.panel import Frame, PanelSpec, Zone
from sbviz.view.panels.chain.apparatus import LEAN

FOOTER_EMS = 2.3


class Header(NamedTuple):
    rect: Rect
    lines: tuple[str, ...]  # of the caption, or the title
    size: float
    room: float  # for those lines
    key_size: float  # 0 where no blocks are shown
    is_stacked: bool  # the day stands above the key, and not beside it


def _day_room(frame: Frame) -> float:
    """The same whatever the day, so that a caption never wraps anew."""
    return min((13 if "units" in frame.view.overlays else 7.6) * frame.canvas.em, 0.3 * frame.area.width)


def _key_words(frame: Frame) -> tuple[str, str, str]:
    return frame.words.stuck, frame.words.slipping, frame.words.in_avalanche


def _key_width(frame: Frame, size: float) -> float:
    return sum(frame.canvas.text_width(words, size) for words in _key_words(frame)) + 5.5 * frame.canvas.font_size(size)


def plan_header(frame: Frame, area: Rect) -> Header:
    """A caption takes the title's place, where the back row can see it over other heads."""
    canvas = frame.canvas
    em = canvas.em
    key_size = key_width = 0.0
    if any(panel.shows_blocks for panel in frame.wanted.values()):
        key_size = SMALL * min(1.0, 0.36 * area.width / _key_width(frame, SMALL))
        key_width = _key_width(frame, key_size)
    room = area.width - max(_day_room(frame), key_width) - 1.2 * em
    rect = area._replace(bottom=area.top + round(3.8 * em))
    caption = frame.spelled(frame.view.caption).strip()
    if not caption:
        beside_both = area.width - _day_room(frame) - key_width - 2 * em
        is_stacked = canvas.text_width(frame.title, TITLE, bold=True) > beside_both
        size = canvas.fitted(frame.title, TITLE, room, least=0.35, bold=True)
        return Header(rect, (frame.title,), size, room, key_size, is_stacked)

    fitted = canvas.paragraphs([caption], CAPTION, room, 0.24 * area.height)
    (lines,) = fitted.wrapped
    # Room for two lines keeps the picture still from one short caption to the next.
    height = round(max(len(lines), 2) * fitted.line + 1.1 * em)
    return Header(rect._replace(bottom=max(rect.bottom, area.top + height)), lines, fitted.size, room, key_size, True)


def _across(canvas: Canvas, rect: Rect) -> Rect:
    return rect._replace(left=0, right=canvas.size[0])


def draw_header(frame: Frame, header: Header) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    rect = header.rect
    view = frame.view
    belt = frame.moment.setup.belt
    shows_present = any(panel.zone is not Zone.BOARD for panel in frame.wanted.values())
    # A bare machine has no days, unless a plot counts them.
    counts_days = frame.moment.subject is not MACHINE or frame.sheet or any(map(_has_days, frame.placed))
    day = _day_status(frame) if shows_present and counts_days else ""
    kind = belt_name(frame.words, belt) if shows_present and not header.key_size else ""  # or else the wheel names it

    def draw() -> None:
        line = LINE * canvas.font_size(header.size)
        is_title = not view.caption.strip()
        ink = theme.accent if view.asking and not is_title else theme.text
        for row, words in enumerate(header.lines):
            y = rect.centre_y + (row - (len(header.lines) - 1) / 2) * line
            canvas.text(words, rect.left, y, ink, header.size, bold=is_title, fit=header.room)

        room = _day_room(frame)
        apart = 0.65 * canvas.em if kind or (header.key_size and header.is_stacked) else 0
        canvas.text(day, rect.right, rect.centre_y - apart, theme.muted, align=RIGHT, fit=room)
        ink = theme.chance if belt.random else theme.muted
        canvas.text(kind, rect.right, rect.centre_y + apart, ink, align=RIGHT, fit=room)
        if header.key_size:
            _draw_key(
                frame, rect.right if header.is_stacked else rect.right - room, rect.centre_y + apart, header.key_size
            )

    canvas.keep(_across(canvas, rect), (header, day, kind, view.asking, _key_words(frame)), draw)


def _draw_key(frame: Frame, right: float, y: float, size: float) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    em = canvas.font_size(size)
    x = right - _key_width(frame, size)
    looks = (theme.stuck, 0), (theme.slipping, -LEAN), (theme.avalanche, -LEAN)
    for words, (colour, lean) in zip(_key_words(frame), looks, strict=True):
        canvas.boxes((x + 0.35 * em, y), (0.56 * em, 1.15 * em), colour, 0.1 * em, lean, relief=1.0)
        x += 1.1 * em
        x += 1.1 * em + canvas.text(words, x, y, theme.muted, size)


def _has_days(panel: PanelSpec) -> bool:
    return panel.zone is Zone.STRIP or panel.name in ("diagram", "energy")


def _day_status(frame: Frame) -> str:
    moment = frame.moment
    day = with_number(frame.words.today, f"{int(moment.day):,}")
    if "units" in frame.view.overlays:
        seconds = moment.day * moment.steps_per_day * moment.setup.time.dt * mechanics.SECONDS
        day += f" = {seconds:,.0f} s"
    if moment.speed.winding < 0:
        return f"◀◀ {day}"
    if moment.speed.winding > 0 or moment.speed.times >= 16:
        return f"▶▶ {day}"
    return day


def _footnotes(frame: Frame) -> tuple[tuple[str, int], ...]:
    """What the overlays mean, or else the title under a caption, or else what the recorder shows."""
    theme = frame.canvas.theme
    words = frame.words
    overlays = frame.view.overlays if frame.shows_blocks else ()
    notes = []
    if "forces" in overlays:
        notes += [(f"→ {words.springs}", theme.text), (f"→ {words.friction}", theme.accent)]
    if "loads" in overlays:
        notes.append((f"▮ {words.load}", theme.muted))
    if "units" in overlays:
        chain = frame.moment.setup.chain
        spring = f"{chain.rest_length * mechanics.CENTIMETRES:.3g} cm, {mechanics.NEWTONS_PER_METRE} N/m"
        block = f"{mechanics.KILOGRAMS * 1000:.0f} g, {chain.static_friction * mechanics.NEWTONS:.3g} N"
        belt = f"{frame.moment.chain.simulation.belt_speed * mechanics.CENTIMETRES_A_SECOND:.0f} cm/s"
        for name, measures in ((words.springs, spring), (words.blocks, block), (words.belt, belt)):
            notes.append((f"{name}: {measures}", theme.muted))
    if notes:
        return tuple(notes)
    if frame.view.caption.strip():
        return ((frame.title, theme.muted),)
    return ((words.moral, theme.muted),) if frame.sheet and not frame.view.hides_market else ()


def draw_footer(frame: Frame) -> None:
    """A lecture step's label takes the right end, and `frame.footer` is left with the rest."""
    canvas = frame.canvas
    rect = frame.footer
    label = frame.moment.label
    if label:
        frame.footer = rect.inset(right=canvas.text_width(label) + 1.5 * canvas.em)

    def draw() -> None:
        canvas.text(label, rect.right, rect.centre_y, canvas.theme.muted, align=RIGHT)
        draw_footnotes(frame, frame.footer)

    canvas.keep(_across(canvas, rect)._replace(bottom=canvas.size[1]), (rect, label, _footnotes(frame)), draw)


def draw_footnotes(frame: Frame, rect: Rect) -> None:
    """Draw as many as fit. They can be spared, so the window may put its own words on this line."""
    canvas = frame.canvas
    x = rect.left
    for words, colour in _footnotes(frame):
        size = canvas.fitted(words, BODY, rect.width, least=0.75)
        if x + canvas.text_width(words, size) <= rect.right:
            x += 1.5 * canvas.em + canvas.text(words, x, rect.centre_y, colour, size)
