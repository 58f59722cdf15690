"""The window's picture: a frame, with the window's own things around it."""

from dataclasses import replace

import pygame

from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import BLACK
from sbviz.view.frame import draw_frame
from sbviz.view.panel import Frame
from sbviz.window import notices
from sbviz.window.help import draw_help
from sbviz.window.session import Session

_WAY_ON = "Space goes on with bumpers between the blocks. ← rewinds, and Home starts again."


def show(session: Session, filmed: Frame | None, *, tells_wait: bool) -> None:
    """`filmed` is the frame that a recording has just drawn, if any."""
    size, canvas = session.screen.surface.get_size(), session.canvas
    if size != canvas.size:
        session.canvas = canvas = Canvas(size, canvas.theme, canvas.text_size)
    if session.is_blank:
        canvas.blank(BLACK)
    else:
        _draw(session, filmed, tells_wait=tells_wait)
    pygame.mouse.set_visible(session.mouse.is_active)
    session.screen.show(canvas)


def _draw(session: Session, filmed: Frame | None, *, tells_wait: bool) -> None:
    canvas, player, message = session.canvas, session.player, session.messages.showing
    if player.busy and (tells_wait or not session.frame):
        message = player.busy
    is_short = player.moment is not None and notices.fits_footer(canvas, message)
    band = f"{player.fault}\n{_WAY_ON}" if player.fault else "" if is_short else message
    area = canvas.rect.inset(bottom=notices.band_height(canvas, band))
    picture_area = area.inset(left=session.sliders.width(canvas))
    pointed = session.mouse.pointed_block(player, session.frame)
    if filmed and filmed.canvas.rect == picture_area and pointed is None:
        # Two cores cannot draw each frame twice and encode it too.
        canvas.copy_from(filmed.canvas)
        session.frame = replace(filmed, canvas=canvas)
    else:
        session.frame = draw_frame(canvas, player, session.market, picture_area, pointed)
    if frame := session.frame:
        readings = "" if pointed is None else notices.block_readings(frame, pointed)
        notices.draw_footer(frame, message * is_short or readings, recorded=session.saver.seconds, paused=player.paused)
    if band:
        notices.draw_band(canvas, band, alarm=bool(player.fault))
    if session.sliders.is_open:
        session.sliders.draw(canvas, player.setup, area)
    if session.shows_help:
        draw_help(canvas)
