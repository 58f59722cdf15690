"""A whole frame, from a player's state. The window, screenshots and movies all come through here."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from sbviz import outputs
from sbviz.market.summary import Summary
from sbviz.paint.canvas import Canvas, Rect
from sbviz.playback.player import Player
from sbviz.scene.words import of_quakes
from sbviz.view import board, diagram, margins, markets, motion, quakes, recorder, scores, stage, statistics, strip
from sbviz.view.layout import Slot
from sbviz.view.panel import Frame

PAINTERS: dict[Slot, Callable[[Frame, Rect], None]] = {
    "chain": stage.draw_chain,
    "closeup": stage.draw_closeup,
    "twin": stage.draw_twin,
    "rows": stage.draw_rows,
    "recorder": recorder.draw_recorder,
    "diagram": diagram.draw_diagram,
    "index": strip.draw_index,
    "returns": strip.draw_returns,
    "belt": strip.draw_belt,
    "distribution": statistics.draw_distribution,
    "avalanches": statistics.draw_avalanches,
    "horizons": statistics.draw_horizons,
    "memory": statistics.draw_memory,
    "energy": motion.draw_energy,
    "phase": motion.draw_phase,
    "history": markets.draw_history,
    "vote": markets.draw_vote,
    "equation": board.draw_equation,
    "points": board.draw_points,
    "scoreboard": scores.draw_scoreboard,
    "magnitudes": quakes.draw_magnitudes,
}
_MARGIN = 30  # pixels of the 1920x1080 layout


Guard = Callable[[str], AbstractContextManager[object]]  # around each part, which it is told the name of


def _unguarded(_: str) -> AbstractContextManager[object]:
    return nullcontext()


def draw_frame(
    canvas: Canvas,
    player: Player,
    market: Summary | None = None,
    area: Rect | None = None,
    pointed: int | None = None,
    guard: Guard = _unguarded,
) -> Frame | None:
    """Draw into `area`, or all of the canvas. None while the player has nothing to show yet."""
    if player.moment is None:
        canvas.blank(canvas.theme.page)
        return None
    words = of_quakes(player.scene.words) if player.moment.has_quakes else player.scene.words
    frame = Frame(
        canvas,
        player.moment,
        player.camera,
        words,
        player.scene.title,
        area or canvas.rect,
        market,
        pointed,
    )
    area = frame.area.inset(left=_MARGIN * canvas.unit, right=_MARGIN * canvas.unit)
    header = margins.plan_header(frame, area)
    frame.footer = area._replace(top=round(area.bottom - margins.FOOTER_EMS * canvas.em))
    frame.body = body = area.inset(top=header.rect.height, bottom=frame.footer.height)
    frame.places = stage.place_panels(frame, body)
    if frame.moment.paper and "recorder" in frame.places:
        frame.sheet = recorder.sheet_of(frame, frame.places["recorder"], frame.moment.paper)
    canvas.begin()
    with guard("the header"):
        margins.draw_header(frame, header, player)
    with guard("the footer"):
        margins.draw_footer(frame)
    _draw_panels(frame, canvas.rect._replace(top=body.top, bottom=body.bottom), guard)
    return frame


def _draw_panels(frame: Frame, body: Rect, guard: Guard) -> None:
    """Those above the paper come first, so that it can be laid meanwhile."""
    canvas, split = frame.canvas, frame.sheet.rect.top if frame.sheet else body.bottom
    finish_paper = None
    with guard("the recorder's paper"):
        finish_paper = recorder.lay_paper(frame, body._replace(top=split)) if frame.sheet else None
    canvas.clear(body._replace(bottom=split) if finish_paper else body)
    for slot, paint in PAINTERS.items():
        if rect := frame.places.get(slot):
            if finish_paper and rect.bottom > split:
                with guard("the recorder's paper"):
                    finish_paper()
                finish_paper = None
            with guard(f"the panel '{slot}'"), canvas.clipped(rect):
                paint(frame, rect)


def save_picture(canvas: Canvas, path: Path) -> None:
    from PIL import Image

    with outputs.replacing(path) as scratch:
        Image.fromarray(canvas.rgb()).save(scratch, "PNG")
