"""The three wallets, as cards for the back row. A card is lit while its wallet is invested."""

from typing import NamedTuple

from sbviz.paint.canvas import LEFT, RIGHT, Canvas, Rect
from sbviz.view.panel import Frame
from sbviz.view.panels.game.score import Standing, Wallet

_WIDEST_WORTH = "000.0"
# In ems.
_CORNER = 0.5
_STRIPE = 0.4
_PAD = 0.6
# The texts' boxes, in shares of a card's inside. Each is as high as its font may be.
_YOUR_NAME = Rect(0, 0.08, 0.42, 0.3)
_YOUR_STANCE = Rect(0.46, 0.11, 1, 0.29)
_YOUR_WORTH = Rect(0, 0.35, 1, 0.93)
_RIVAL_NAME = Rect(0, 0.14, 0.44, 0.48)
_RIVAL_STANCE = Rect(0, 0.56, 0.44, 0.84)
_RIVAL_WORTH = Rect(0.5, 0.2, 1, 0.8)


class _Line(NamedTuple):
    words: str
    box: Rect
    colour: int
    fellows: tuple[str, ...] = ()  # that may take its place, and must have the same size
    align: float = LEFT
    bold: bool = True


def draw_wallets(frame: Frame, rect: Rect, standing: Standing) -> None:
    theme = frame.canvas.theme
    gap = 0.35 * frame.canvas.em
    yours = rect._replace(bottom=rect.top + 0.48 * rect.height)
    rivals = rect.inset(top=yours.height)
    upper = rivals.inset(top=gap, bottom=rivals.height / 2)
    lower = rivals.inset(top=rivals.height / 2 + gap)
    _draw_yours(frame, yours, standing.you)
    _draw_rival(frame, upper, frame.words.game_robot, standing.robot, theme.robot)
    _draw_rival(frame, lower, frame.words.game_holding, standing.holding, theme.text)


def _draw_yours(frame: Frame, card: Rect, wallet: Wallet) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    if wallet.is_in:
        canvas.box(card, theme.accent, _CORNER * canvas.em)
    else:
        _draw_plate(canvas, card, theme.accent)
    ink = theme.background if wallet.is_in else theme.accent
    _write(canvas, card, _Line(frame.words.game_you, _YOUR_NAME, ink))
    _write(canvas, card, _stance(frame, wallet, _YOUR_STANCE, ink)._replace(align=RIGHT))
    _write(canvas, card, _worth(wallet, _YOUR_WORTH, ink))


def _draw_rival(frame: Frame, card: Rect, name: str, wallet: Wallet, colour: int) -> None:
    """A rival's card is lit only faintly, since the robot buys and sells every few seconds."""
    canvas = frame.canvas
    _draw_plate(canvas, card, colour)
    if wallet.is_in:
        canvas.box(card, colour, _CORNER * canvas.em, opacity=0.14)
    stance_ink = canvas.theme.text if wallet.is_in else canvas.theme.muted
    names = frame.words.game_robot, frame.words.game_holding
    _write(canvas, card, _Line(name, _RIVAL_NAME, colour, names))
    _write(canvas, card, _stance(frame, wallet, _RIVAL_STANCE, stance_ink))
    _write(canvas, card, _worth(wallet, _RIVAL_WORTH, colour))


def _draw_plate(canvas: Canvas, card: Rect, colour: int) -> None:
    """A card's ground, with a stripe in the colour of its line on the chart."""
    radius = _CORNER * canvas.em
    canvas.box(card, canvas.theme.inset, radius)
    with canvas.clipped(card._replace(right=card.left + _STRIPE * canvas.em)):
        canvas.box(card, colour, radius)


def _stance(frame: Frame, wallet: Wallet, box: Rect, colour: int) -> _Line:
    words = frame.words
    stance = words.game_in if wallet.is_in else words.game_out
    return _Line(stance, box, colour, (words.game_in, words.game_out), bold=False)


def _worth(wallet: Wallet, box: Rect, colour: int) -> _Line:
    return _Line(f"{wallet.worth:,.1f}", box, colour, (_WIDEST_WORTH,), align=RIGHT)


def _write(canvas: Canvas, card: Rect, line: _Line) -> None:
    inside = card.inset(left=(_STRIPE + _PAD) * canvas.em, right=_PAD * canvas.em)
    room = line.box.width * inside.width
    wanted = canvas.size_for(line.box.height * inside.height)
    size = min(canvas.fitted(words, wanted, room, 0.2, line.bold) for words in (line.words, *line.fellows))
    x = inside.left + line.box.left * inside.width + line.align * room
    y = inside.top + line.box.centre_y * inside.height
    canvas.text(line.words, x, y, line.colour, size, align=line.align, bold=line.bold, fit=room)
