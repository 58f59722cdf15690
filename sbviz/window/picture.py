"""The window's picture: a frame, with the buttons, messages, sliders, help and laser pointer on it."""

from sbviz.paint.canvas import BODY, Canvas, Point, Rect
from sbviz.paint.theme import BLACK, LASER, WHITE
from sbviz.view import header_footer
from sbviz.view.panel import Frame
from sbviz.window import notices
from sbviz.window.buttons import Bar, room_beside_bar
from sbviz.window.help import draw_help
from sbviz.window.notices import Sign
from sbviz.window.presenter import Presenter
from sbviz.window.session import Session


def show(session: Session, bar: Bar, message: str, presenter: Presenter | None) -> None:
    """Draw the picture and put it on the screen.

    With a presenter's window, messages and help appear there, out of the audience's sight.
    """
    size = session.screen.size
    if size != session.canvas.size:
        session.canvas = Canvas(size, session.canvas.theme, session.canvas.text_size)
    canvas = session.canvas
    has_pointer = not (presenter and presenter.pointer)
    bar.places = {}
    if session.is_blank:
        canvas.blank(BLACK)
    else:
        _draw_or_excuse(session, bar if has_pointer else None, "" if presenter else message, bool(presenter))
    shows_laser = session.has_laser and session.mouse.is_active and not session.is_blank
    if shows_laser:
        _draw_laser(canvas, session.mouse.point)
    shows_arrow = session.mouse.is_active and not shows_laser
    session.screen.show_pointer(shows_arrow or not has_pointer)
    session.screen.show(canvas)


def _draw_or_excuse(session: Session, bar: Bar | None, message: str, has_presenter: bool) -> None:
    with session.mishaps.survived("the picture"):
        _draw(session, bar, message, has_presenter)
        return
    # The keys still work, and the next step may draw.
    session.canvas.blank(session.canvas.theme.background)
    notices.draw_band(session.canvas, message, alarm=True)


def _draw(session: Session, bar: Bar | None, message: str, has_presenter: bool) -> None:
    canvas = session.canvas
    player = session.player
    fits_footer = player.moment is not None and notices.fits_footer(canvas, message)
    in_footer = message if fits_footer else ""
    in_band = "" if fits_footer else message
    area = canvas.rect.inset(top=notices.band_height(canvas, in_band))
    picture_area = area.inset(left=session.sliders.width(canvas))
    pointed = None if session.has_laser else session.mouse.pointed_block(player, session.frame)
    session.frame = session.draw(canvas, picture_area, pointed)
    if session.frame:
        _draw_footer(session, session.frame, bar, in_footer, [] if has_presenter else session.signs)
    if in_band:
        notices.draw_band(canvas, in_band, alarm=bool(player.fault))
    if session.sliders.is_open:
        session.sliders.draw(canvas, player.setup, area)
    if session.help and not has_presenter:
        draw_help(canvas, session)


def _fits_beside_bar(session: Session, frame: Frame, words: str) -> bool:
    return not words or frame.canvas.text_width(words) < room_beside_bar(frame.canvas, frame.footer, session)


def _wants_bar(session: Session, frame: Frame, words: str) -> bool:
    # The bar stays under a resting pointer, or the first click after a minute's talk would only wake it.
    if frame.footer.contains(*session.mouse.point):
        return True
    return session.mouse.is_active and not session.has_laser and _fits_beside_bar(session, frame, words)


def _draw_footer(session: Session, frame: Frame, bar: Bar | None, message: str, signs: list[Sign]) -> None:
    """On the left go the buttons or the signs. On their right goes a message, a block's readings or the legend."""
    canvas = frame.canvas
    rect = frame.footer
    readings = [] if frame.pointed is None else notices.block_readings(frame, frame.pointed)
    if not _wants_bar(session, frame, message or " ".join(readings)):
        bar = None
    if not (bar or signs or message or readings):
        return
    canvas.cover(rect.inset(left=-canvas.em / 2, right=-canvas.em / 2), canvas.theme.background)
    if bar:
        rect = bar.draw(canvas, rect, session, session.mouse.point)
    else:
        rect = notices.draw_signs(canvas, rect, signs, message)
    if bar and not _fits_beside_bar(session, frame, message):
        _draw_over_bar(frame, message)
    elif message:
        notices.draw_line(canvas, rect, [message])
    elif readings:
        notices.draw_line(canvas, rect, readings)
    else:
        header_footer.draw_footnotes(frame, rect)


def _draw_over_bar(frame: Frame, message: str) -> None:
    """The buttons stay put under the pointer, so a message that has no room beside them goes above."""
    canvas = frame.canvas
    footer = frame.footer
    line = footer._replace(top=footer.top - 1.7 * canvas.em, bottom=footer.top)
    width = min(canvas.text_width(message, BODY) + canvas.em, line.width)
    plate = line._replace(right=line.left + width)
    canvas.cover(plate, canvas.theme.raised)
    notices.draw_line(canvas, plate.inset(left=canvas.em / 2), [message])


def _draw_laser(canvas: Canvas, point: Point) -> None:
    size = 30 * canvas.unit
    x, y = point
    canvas.cover(Rect(x - size, y - size, x + size, y + size), LASER, opacity=0)  # so that it is drawn anew
    glow = 1.9 * size
    canvas.boxes(point, (glow, glow), LASER, radius=size, opacity=0.35)
    canvas.discs(x, y, 1.15 * size, WHITE)
    canvas.discs(x, y, 0.95 * size, LASER)
