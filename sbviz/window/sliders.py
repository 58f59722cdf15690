"""The panel of sliders, for the mouse and for the arrow keys."""

from collections.abc import Callable
from dataclasses import dataclass

from sbviz.paint.canvas import CENTRE, RIGHT, Canvas, Rect
from sbviz.paint.plot import number
from sbviz.physics.parameters import Belt, Chain, Setup
from sbviz.playback.player import Player
from sbviz.scene.format import Patch
from sbviz.scene.schema import difference
from sbviz.scene.slider_ranges import SLIDER_RANGES, SliderRange
from sbviz.window import run_commands
from sbviz.window.keyboard import ARROWS


@dataclass(frozen=True)
class Slider:
    label: str
    table: str
    key: str
    patch: Callable[[Setup, float], Patch] | None = None  # where setting the key is not enough

    @property
    def limits(self) -> SliderRange:
        return SLIDER_RANGES[f"{self.table}.{self.key}"]

    def value(self, setup: Setup) -> float:
        return float(getattr(getattr(setup, self.table), self.key))

    def move_to(self, player: Player, value: float) -> None:
        now = self.value(player.setup)
        low, high, notch = self.limits
        on_notch = round(value / notch) * notch
        low, high = min(low, now), max(high, now)  # a scene may have set it beyond the rail's ends
        value = round(min(max(on_notch, low), high), 6)
        if value != now:
            patch = self.patch(player.setup, value) if self.patch else {self.key: value}
            _retune_safely(player, **{self.table: patch})


SLIDERS = (
    Slider("Blocks", "chain", "blocks", lambda _, blocks: {"blocks": round(blocks)}),
    Slider("Static friction", "chain", "static_friction"),
    Slider("Kinetic ratio", "chain", "kinetic_ratio"),
    Slider("Belt speed", "belt", "speed", lambda setup, speed: run_commands.belt_at(setup.belt, speed)),
    Slider("Exponent", "belt", "exponent"),
)
_BUTTON = len(SLIDERS)  # its place among the controls
_WIDTH, _HEIGHT = 14, 22  # of the panel, in ems


def _retune_safely(player: Player, chain: Patch | None = None, belt: Patch | None = None) -> None:
    """A sudden change can throw blocks into each other, so bumpers come with it."""
    run_commands.retune(player, chain=(chain or {}) | {"bumpers": True}, belt=belt)


def _back_to_paper(player: Player) -> str:
    setup = player.setup
    _retune_safely(player, difference(Chain(), setup.chain), difference(Belt(), setup.belt))
    return "The paper's values"


class Sliders:
    def __init__(self) -> None:
        self.is_open = False
        self.rect = Rect(0, 0, 0, 0)
        self.controls: list[Rect] = []  # each slider's rail, and then the button
        self._chosen = 0
        self._is_dragged = False

    def toggle(self) -> str:
        self.is_open = not self.is_open
        self._is_dragged = False
        return "Sliders: ↑ ↓ choose, ← → change" if self.is_open else ""

    def wants(self, name: str) -> bool:
        return self.is_open and name.removeprefix("Shift+") in (*ARROWS, "Enter")

    def key(self, player: Player, name: str) -> str:
        if name in "↑↓":
            way = 1 if name == "↓" else -1
            self._chosen = (self._chosen + way) % (_BUTTON + 1)
        elif self._chosen == _BUTTON:
            return _back_to_paper(player) if name == "Enter" else ""
        elif name != "Enter":
            slider = SLIDERS[self._chosen]
            change = slider.limits.notch if name == "→" else -slider.limits.notch
            slider.move_to(player, slider.value(player.setup) + change)
        return ""

    def covers(self, x: float, y: float) -> bool:
        return self.is_open and self.rect.contains(x, y)

    def press(self, player: Player, x: float, y: float) -> str:
        for place, control in enumerate(self.controls):
            if control.inset(left=-control.height / 2, right=-control.height / 2).contains(x, y):
                self._chosen = place
                self._is_dragged = place != _BUTTON
                if place == _BUTTON:
                    return _back_to_paper(player)
                self.drag(player, x)
        return ""

    def drag(self, player: Player, x: float) -> None:
        if self._is_dragged and self._chosen != _BUTTON:
            slider = SLIDERS[self._chosen]
            rail = self.controls[self._chosen]
            share = min(max((x - rail.left) / rail.width, 0), 1)
            low, high, _ = slider.limits
            slider.move_to(player, low + share * (high - low))

    def release(self) -> None:
        self._is_dragged = False

    def width(self, canvas: Canvas) -> float:
        """The pixels that the panel takes from the picture."""
        if not self.is_open:
            return 0
        return round(min(_WIDTH * canvas.em, 0.3 * canvas.rect.width))

    def draw(self, canvas: Canvas, setup: Setup, area: Rect) -> None:
        self.rect = area._replace(right=self.width(canvas))
        em = min(self.rect.width / _WIDTH, area.height / _HEIGHT)  # it has to fit whole
        spare = (area.height - _HEIGHT * em) / 2
        inside = self.rect.inset(1.1 * em, spare, 1.1 * em, spare)
        canvas.cover(self.rect, canvas.theme.raised)
        self.controls = []
        for place, slider in enumerate(SLIDERS):
            row = inside.inset(top=(1.5 + 3.4 * place) * em)
            self.controls.append(_draw_slider(canvas, row, em, slider, setup, is_chosen=place == self._chosen))
        button = inside.inset(top=inside.height - 3.2 * em, bottom=1.1 * em)
        _draw_button(canvas, button, em, is_chosen=self._chosen == _BUTTON)
        self.controls.append(button)


def _draw_slider(canvas: Canvas, row: Rect, em: float, slider: Slider, setup: Setup, *, is_chosen: bool) -> Rect:
    """Draw the label and the value at the row's top, and the rail below them. Returns the rail."""
    value = slider.value(setup)
    size = canvas.size_for(em)
    colour = canvas.theme.accent if is_chosen else canvas.theme.text
    label = f"▸ {slider.label}" if is_chosen else slider.label
    canvas.text(label, row.left, row.top, colour, size)
    canvas.text(number(float(f"{value:.3g}")), row.right, row.top, colour, size, align=RIGHT, bold=True)
    rail = Rect(row.left, row.top + 0.5 * em, row.right, row.top + 2.1 * em)
    low, high, _ = slider.limits
    share = min(max((value - low) / (high - low), 0), 1)
    canvas.box(rail.inset(top=0.68 * em, bottom=0.68 * em), canvas.theme.steel, em)
    canvas.discs(rail.left + share * rail.width, rail.centre_y, em, colour)
    return rail


def _draw_button(canvas: Canvas, rect: Rect, em: float, *, is_chosen: bool) -> None:
    theme = canvas.theme
    canvas.box(rect, theme.accent if is_chosen else theme.background, 0.4 * em)
    ink = theme.background if is_chosen else theme.text
    canvas.text("The paper's values", rect.centre_x, rect.centre_y, ink, canvas.size_for(em), align=CENTRE)
