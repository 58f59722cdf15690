"""A whole frame, from a player's state. The window, screenshots and movies all come through here."""

import math
from collections.abc import Callable
from pathlib import Path

from sbviz import files
from sbviz.market.summary import Summary
from sbviz.paint.canvas import BODY, CAPTION, CENTRE, TITLE, Canvas, Rect
from sbviz.physics import mechanics
from sbviz.playback.player import Player
from sbviz.playback.scene import Panel
from sbviz.view import diagram, motion, stage, statistics, strip
from sbviz.view.layout import arrange
from sbviz.view.panel import Frame

PAINTERS: dict[Panel, Callable[[Frame, Rect], None]] = {
    "chain": stage.draw_chain,
    "closeup": stage.draw_closeup,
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
}


def draw_frame(canvas: Canvas, player: Player, market: Summary | None = None, area: Rect | None = None) -> Frame | None:
    """Draw into `area`, or all of the canvas. None while the player has nothing to show yet."""
    canvas.pixels.fill(canvas.theme.page)
    if player.moment is None:
        return None
    frame = Frame(canvas, player.moment, player.camera, market)
    gap = 14 * canvas.unit
    area = (area or canvas.rect.inset(bottom=gap)).inset(left=gap, right=gap)
    area = _draw_caption(canvas, _draw_header(frame, area, player), frame.view.caption)
    for panel, rect in arrange(area, frame.view, gap, twins=frame.moment.twin is not None).items():
        with canvas.clipped(rect):
            PAINTERS[panel](frame, rect)
    return frame


def pace(player: Player) -> str:
    days = abs(player.steps_per_second) / player.timeline.run.time.steps_per_day
    rate = f"{days:,.0f} days/s" if days >= 10 else f"{days:#.2g} days/s"
    return ("◀◀ " if player.shuttle < 0 else "▶▶ " if player.shuttle else "") + rate


def _draw_header(frame: Frame, area: Rect, player: Player) -> Rect:
    canvas, theme, simulation = frame.canvas, frame.canvas.theme, frame.moment.chain.simulation
    em, time = canvas.em, simulation.setup.time
    day, belt = f"day {int(frame.moment.day):,}", f"{simulation.belt_speed:.1f}"
    if "units" in frame.view.overlays:
        day += f" = {frame.moment.day * time.steps_per_day * time.dt * mechanics.SECONDS:,.0f} s"
        belt = f"{simulation.belt_speed * mechanics.CENTIMETRES_A_SECOND:.0f} cm/s"
    kind = "random" if simulation.setup.belt.random else "constant"
    fields = [(day, theme.text), (f"{kind} belt {belt}", theme.muted), (pace(player), theme.muted)]
    if player.lecture_step is not None:
        fields.append((f"{player.lecture_step + 1} / {len(player.scene.steps)}", theme.accent))
    x, y = area.right - 0.5 * em, area.top + 1.6 * em
    for words, colour in reversed(fields):
        # Each field has room for its widest number, so that its neighbours stand still.
        spare = canvas.text_width("0" * (4 - len(belt)), BODY) if "belt" in words else 0
        x -= canvas.text_width(words, BODY) + spare
        canvas.text(words, x, y, colour, BODY)
        x -= 1.2 * em
    banner = _crash_banner(frame)
    title, colour = (banner, theme.loss) if banner else (player.scene.title, theme.text)
    room = x - area.left - 0.5 * em
    size = TITLE * min(1.0, max(0.6, 0.97 * room / max(1, canvas.text_width(title, TITLE, True))))
    canvas.text(title, area.left + 0.5 * em, y, colour, math.floor(size), bold=True, room=room)
    return area.inset(top=3.1 * em)


def _crash_banner(frame: Frame) -> str | None:
    crash = frame.moment.spotlight
    if crash is None:
        return None
    days = crash.trough - crash.peak
    tense = "Crash ahead" if frame.moment.day < crash.peak else "Crash"
    return f"{tense}: the index falls {-math.expm1(-crash.depth):.1%} in {days} day{'s' * (days > 1)}"


def _draw_caption(canvas: Canvas, area: Rect, caption: str) -> Rect:
    if not caption.strip():
        return area
    for size in range(CAPTION, 12, -3):
        lines, height = canvas.wrap(caption, size, area.width - 4 * canvas.em), 1.3 * canvas.font_size(size)
        if len(lines) * height < 0.3 * area.height:
            break
    band = min(max(len(lines), 2) * height + 0.7 * canvas.em, 0.4 * area.height)
    top = area.bottom - band / 2 + 0.25 * canvas.em - (len(lines) - 1) * height / 2
    for number, line in enumerate(lines):
        canvas.text(line, area.centre_x, top + number * height, canvas.theme.text, size, align=CENTRE)
    return area.inset(bottom=band)


def save_picture(canvas: Canvas, path: Path) -> None:
    from PIL import Image

    with files.replacing(path) as scratch:
        Image.fromarray(canvas.rgb()).save(scratch, "PNG")
