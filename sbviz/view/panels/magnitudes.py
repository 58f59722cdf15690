"""The Gutenberg-Richter law, as the earthquake chain builds it up."""

import numpy as np

from sbviz.paint.canvas import RIGHT, Rect
from sbviz.paint.plot import Axis, Plot, power_of_ten
from sbviz.physics import patches
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading


def draw_magnitudes(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    words = frame.words
    counts = frame.moment.chain.simulation.magnitude_counts
    met = patches.MAGNITUDES[counts > 0]
    lowest = max(met.min(initial=-4), -7)  # the axis always holds the usual ones, but never the tiniest
    highest = met.max(initial=3)
    x = Axis(lowest - 0.5, highest + 0.5, label=words.magnitude)
    y = Axis(0.7, max(100, 3 * counts.max()), log=True, spell=power_of_ten)
    plot = Plot(canvas, heading(canvas, rect, words.magnitudes), x, y, margin=2.0)
    shown = met > x.low
    plot.dots(met[shown], counts[counts > 0][shown], theme.text, size=13)

    law = patches.gutenberg_richter(counts)
    if law:
        ends = np.array(patches.FITTED_MAGNITUDES)
        plot.curve(ends, law.count_at_zero * np.exp(-law.slope * ends), theme.avalanche, width=4.5)
    right, top = plot.rect.right, plot.rect.top
    total = with_number(words.quakes, f"{int(counts.sum()):,}")
    canvas.note(total, right, top + 0.2 * canvas.em, theme.muted, align=RIGHT)
    if law:
        slope = with_number(words.slope, f"{law.slope:.2f}")
        canvas.note(slope, right, top + 1.6 * canvas.em, theme.avalanche, align=RIGHT, bold=True)


MAGNITUDES = PanelSpec(
    name="magnitudes", draw=draw_magnitudes, zone=Zone.UNDER_STRIP, order=10, room=ems(least=9, share=1.7), priority=80
)
