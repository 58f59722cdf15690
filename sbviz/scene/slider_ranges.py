"""How far each slider goes, in the window and on the page."""

from typing import NamedTuple


class SliderRange(NamedTuple):
    low: float
    high: float
    notch: float


SLIDER_RANGES = {
    "chain.blocks": SliderRange(1, 100, 1),
    "chain.static_friction": SliderRange(10, 150, 2),
    "chain.kinetic_ratio": SliderRange(0.1, 1, 0.05),
    "belt.speed": SliderRange(0.5, 40, 0.5),
    "belt.exponent": SliderRange(-6, -1, 0.25),
}
