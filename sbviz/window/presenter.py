"""A second window, for the lecturer alone: the picture in small, the answer, the notes, what comes next, a clock."""

from collections.abc import Callable
from datetime import datetime
from math import inf
from time import monotonic
from typing import NamedTuple

import pygame

from sbviz.paint.canvas import CENTRE, HEADING, RIGHT, Canvas, Point, Rect
from sbviz.scene.words import with_market
from sbviz.window.buttons import Bar
from sbviz.window.help import draw_help
from sbviz.window.notices import clock_text
from sbviz.window.screen import Screen
from sbviz.window.session import Session
from sbviz.window.stopwatch import Stopwatch


class _Paragraph(NamedTuple):
    title: str
    text: str
    colour: int


class Presenter:
    def __init__(self, screen: Screen) -> None:
        self.screen = screen
        self.canvas: Canvas | None = None
        self.bar = Bar()
        self.pointer: Point | None = None
        self._preview = Rect(0, 0, 1, 1)
        self.stopwatch = Stopwatch()
        self.clock_buttons: dict[Rect, Callable[[], None]] = {}
        self._shown = -inf

    def in_picture(self, point: Point, size: tuple[int, int]) -> Point:
        """Where a point of the preview lies in the picture itself."""
        across = (point[0] - self._preview.left) / self._preview.width
        down = (point[1] - self._preview.top) / self._preview.height
        return across * size[0], down * size[1]

    def press_clock(self) -> bool:
        """Press the stopwatch's button under the pointer. False if there is none."""
        for place, act in self.clock_buttons.items():
            if self.pointer and place.contains(*self.pointer):
                act()
                return True
        return False

    def show(self, session: Session, message: str, *, at_once: bool, resting: bool) -> None:
        period = 1.0 if resting else 0.1  # seconds; the projector has first call on the processor
        if not at_once and monotonic() - self._shown < period:
            return
        self._shown = monotonic()
        size = self.screen.size
        if not self.canvas or self.canvas.size != size:
            self.canvas = Canvas(size, session.canvas.theme, text_size=1.3)
        self.canvas.theme = session.canvas.theme
        self._draw(self.canvas, session, message)
        self.screen.show(self.canvas)

    def _draw(self, canvas: Canvas, session: Session, message: str) -> None:
        em = canvas.em
        canvas.blank(canvas.theme.inset)
        area = canvas.rect.inset(em, 0.6 * em, em, 0.5 * em)
        self._draw_header(canvas, area, session)

        footer = area.inset(top=area.height - 2.4 * em)
        body = area.inset(top=2.6 * em, bottom=footer.height + 0.5 * em)
        left = body.inset(right=0.44 * body.width)
        self._draw_preview(canvas, session.canvas, left.inset(bottom=0.25 * left.height))
        below_preview = left._replace(top=self._preview.bottom + 0.5 * em)
        _write(canvas, below_preview, [_Paragraph("", message, canvas.theme.accent)])
        _write(canvas, body.inset(left=left.width + 1.5 * em), _prompts(session))

        self.bar.draw(canvas, footer, session, self.pointer)
        if session.help:
            draw_help(canvas, session)

    def _draw_header(self, canvas: Canvas, area: Rect, session: Session) -> None:
        y = area.top + canvas.em
        ink = canvas.theme.text
        canvas.text(f"{datetime.now():%H:%M}", area.right, y, ink, size=44, align=RIGHT, bold=True)
        right = self._draw_stopwatch(canvas, area.right - 7 * canvas.em, y)
        parts = [session.player.slide.label] if session.player.slide else []
        parts.extend(sign.words for sign in session.signs)
        canvas.text("     ".join(parts), area.left, y, ink, HEADING, fit=max(right - area.left, 1))

    def _draw_stopwatch(self, canvas: Canvas, right: float, y: float) -> float:
        """Draw the time and its two buttons, ending at `right`. Returns their left edge."""
        theme = canvas.theme
        pad = 0.6 * canvas.em
        half_height = 0.8 * canvas.em
        pause = "Run clock" if self.stopwatch.is_paused else "Stop clock"
        self.clock_buttons = {}
        for label, act in (("Reset", self.stopwatch.reset), (pause, self.stopwatch.toggle_pause)):
            place = Rect(right - canvas.text_width(label) - 2 * pad, y - half_height, right, y + half_height)
            canvas.box(place, theme.raised, pad / 2)
            canvas.text(label, place.centre_x, y, theme.text, align=CENTRE)
            self.clock_buttons[place] = act
            right = place.left - pad
        ink = theme.muted if self.stopwatch.is_paused else theme.text
        spoken = f"{clock_text(self.stopwatch.seconds)} so far"
        return right - canvas.text(spoken, right, y, ink, HEADING, align=RIGHT) - pad

    def _draw_preview(self, canvas: Canvas, picture: Canvas, room: Rect) -> None:
        scale = min(room.width / picture.rect.width, room.height / picture.rect.height)
        width, height = (max(1, int(side * scale)) for side in picture.size)
        left, top = int(room.left), int(room.top)
        self._preview = Rect(left, top, left + width, top + height)
        source = picture.surface()
        if scale < 0.3:  # smoothing all of a 4K picture would cost the projector a frame
            source = pygame.transform.scale(source, (2 * width, 2 * height))
        small = pygame.transform.smoothscale(source, (width, height))
        small.set_alpha(None)
        canvas.surface().blit(small, (left, top))


def _prompts(session: Session) -> list[_Paragraph]:
    theme = session.canvas.theme
    slide = session.player.slide
    if not slide:
        return [_Paragraph("", "This scene has no steps, and so no notes.", theme.muted)]
    paragraphs = []
    following = slide.next
    if slide.awaits_click and following:
        title = "The next click starts the motion" if slide.step.still else "The next click"
        paragraphs.append(_Paragraph(title, slide.step.caption, theme.accent))
        following = following.next
    paragraphs.append(_Paragraph("Notes", slide.step.notes, theme.text))
    outlook = "None: this is the last."
    if following:
        outlook = following.caption or "It has no caption."
    paragraphs.append(_Paragraph("The next step", outlook, theme.muted))
    market = session.market.name if session.market else None
    return [each._replace(text=with_market(each.text, slide.scene.words, market)) for each in paragraphs if each.text]


def _write(canvas: Canvas, rect: Rect, paragraphs: list[_Paragraph]) -> None:
    """Write the paragraphs as large as fits, with each title in the gap above its text."""
    texts = canvas.paragraphs(
        [each.text for each in paragraphs], HEADING, rect.width, rect.height - 1.5 * canvas.em, 1.7
    )
    top = rect.top + (texts.line if paragraphs[0].title else 0)
    with canvas.clipped(rect):
        texts.draw(rect.left, top, [each.colour for each in paragraphs])
        for paragraph, down in zip(paragraphs, texts.tops, strict=False):
            y = top + down - texts.line / 2
            canvas.text(paragraph.title, rect.left, y, canvas.theme.muted, 0.75 * texts.size, bold=True)
