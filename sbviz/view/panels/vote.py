"""A vote on which of three curves is a real market's."""

import numpy as np

from sbviz.paint.canvas import CENTRE, HEADING, RIGHT, TITLE, Rect
from sbviz.paint.plot import Axis, Plot, number
from sbviz.physics.driver import INDEX
from sbviz.study.vote import Candidate, deal
from sbviz.view.panel import Frame, PanelSpec, Zone, ems

_LETTERS = "ABC"


def candidates(frame: Frame) -> tuple[Candidate, ...]:
    moment = frame.moment
    return deal(frame.market_prices, moment.chain.closes[:, INDEX], frame.view.days, moment.setup.seed)


def _name(frame: Frame, candidate: Candidate) -> str:
    if candidate.source == "chain":
        return frame.words.chain
    if candidate.source == "walk":
        return frame.words.walk
    market = frame.market_name
    if candidate.dates is None:
        return market
    first, last = np.datetime_as_string(candidate.dates[[0, -1]], unit="Y")
    return f"{market}, {first}" if first == last else f"{market}, {first}–{last}"


def _third(rect: Rect, place: int) -> Rect:
    """Side by side, or in a tall panel one under another."""
    others_after = 2 - place
    if rect.width > rect.height:
        width = rect.width / 3
        return rect.inset(left=place * width, right=others_after * width)
    height = rect.height / 3
    return rect.inset(top=place * height, bottom=others_after * height)


def _draw_candidate(frame: Frame, area: Rect, letter: str, candidate: Candidate, y: Axis) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    em = canvas.em
    colour = theme.text
    if frame.view.tells_answer:
        colour = theme.accent if candidate.is_real else theme.muted
    days = len(candidate.closes)
    x = Axis(0, days, unit=frame.words.day, whole=True)
    plot = Plot(canvas, area.inset(top=2.4 * em, right=0.5 * em), x, y)
    plot.curve(np.arange(days), candidate.changes, colour, width=4)
    middle = area.top + 1.3 * em
    canvas.text(letter, plot.rect.left, middle, colour, TITLE, bold=True)
    if frame.view.tells_answer:
        name = _name(frame, candidate)
        room = plot.rect.width - 2 * em
        size = canvas.fitted(name, HEADING, room, least=0.4, bold=True)
        canvas.text(name, plot.rect.right, middle, colour, size, align=RIGHT, bold=True, fit=room)


def draw_vote(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    three = candidates(frame)
    if not three:
        canvas.note(frame.words.too_few, rect.centre_x, rect.centre_y, canvas.theme.muted, align=CENTRE)
        return
    changes = np.array([candidate.changes for candidate in three])
    low, high = changes.min(), changes.max()
    margin = 0.08 * (high - low) + 0.1
    y = Axis(low - margin, high + margin, spell=lambda value: number(value) + "%")
    for place, candidate in enumerate(three):
        area = _third(rect, place)
        with canvas.clipped(area):
            _draw_candidate(frame, area, _LETTERS[place], candidate, y)


VOTE = PanelSpec(name="vote", draw=draw_vote, zone=Zone.BOARD, order=20, room=ems(least=6, share=2.6), priority=150)
