"""The one line that tells of an event: an avalanche in orange, or a very fast day in violet."""

from sbviz.paint.canvas import Rect
from sbviz.paint.plot import signed_change
from sbviz.playback.moment.events import Headline
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame


def _words_for(frame: Frame, headline: Headline) -> str:
    if headline.word == "avalanche":
        return with_number(frame.words.avalanche, f"{headline.number:,}")
    change = signed_change(headline.number, 1) if frame.moment.subject.has_index else ""
    if headline.word == "fast_day":
        return f"{frame.words.fast_day} {change}"
    is_crash = headline.word == "crash" and frame.moment.subject.has_index
    return with_number(frame.words.crash if is_crash else frame.words.fall, change)


def draw_headline(frame: Frame, band: Rect, pose: Pose) -> None:
    headline = frame.moment.events_of(pose).headline
    if headline is None:
        return
    canvas = frame.canvas
    words = _words_for(frame, headline).strip()
    colour = canvas.theme.chance if headline.word == "fast_day" else canvas.theme.avalanche
    size = canvas.size_for(min(0.76 * band.height, 0.07 * band.width))
    capitalised = words[:1].upper() + words[1:]
    canvas.text(
        capitalised, band.left, band.centre_y, colour, size, bold=True, fit=band.width, opacity=headline.opacity
    )
