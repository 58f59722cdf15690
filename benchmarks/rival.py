"""The usual frame as a careful matplotlib user would animate it: artists made once, and then updated."""

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

SQUARE = np.array([[-0.5, 0], [0.5, 0], [0.5, 1], [-0.5, 1]])
ALONG = np.linspace(0, 1, 50)


def rectangles(centres, widths, heights):
    sizes = np.column_stack(np.broadcast_arrays(widths, heights, centres)[:2])
    return SQUARE * sizes[:, None] + np.column_stack([centres, np.zeros(len(centres))])[:, None]


class Stage:
    def __init__(self, axes, span, block_width, numbered):
        self.axes, self.span, self.block_width = axes, span, block_width
        axes.set(xlim=(0, span), ylim=(-1, 2.4), xticks=[], yticks=[])
        axes.axhspan(-0.4, 0, color="lightgrey")
        (self.chevrons,) = axes.plot([], [], ">")
        (self.springs,) = axes.plot([], [])
        (self.arrows,) = axes.plot([], [], "<")
        (self.bracket,) = axes.plot([], [], lw=3)
        self.blocks = axes.add_collection(PolyCollection([]))
        self.label, self.marker = axes.text(0, 1.8, ""), axes.text(0, -0.8, "▲ index = centre of mass" * (not numbered))
        self.numbers = [axes.text(0, 0.4, str(n + 1), ha="center") for n in range(30 * numbered)]
        self.artists = [self.chevrons, self.springs, self.arrows, self.bracket, self.blocks, self.label, self.marker]
        self.artists += self.numbers

    def update(self, pose, origin):
        xs = pose.positions - origin
        starts = np.append(-origin, xs[:-1])
        self.springs.set_data(
            (starts[:, None] + (xs - starts)[:, None] * ALONG).ravel(), np.tile(0.5 + 0.2 * np.sin(31.4 * ALONG), 30)
        )
        self.chevrons.set_data((np.arange(25) * self.span / 25 + pose.belt_travel) % self.span, np.full(25, -0.2))
        self.blocks.set_verts(rectangles(xs, self.block_width, 1))
        self.blocks.set_facecolor(colormaps["inferno"](abs(pose.slip) / 80))
        slipping = xs[pose.slip != 0]
        self.arrows.set_data(slipping, np.full(len(slipping), 1.3))
        self.bracket.set_data(slipping, np.full(len(slipping), 1.6))
        self.label.set(x=self.span / 2, text=f"avalanche: {len(slipping)} blocks")
        self.marker.set_x(xs.mean())
        for number, x in zip(self.numbers, xs, strict=False):
            number.set(x=x, visible=0 < x < self.span)


class Rival:
    def __init__(self, player):
        self.player = player
        self.figure = figure = Figure(figsize=(19.2, 10.8), dpi=100)
        self.canvas = FigureCanvasAgg(figure)
        layout = [["The whole chain", "Index"], ["Close-up", "Daily log-return"], ["Who slips when", "Belt speed"]]
        spacing = {"left": 0.03, "right": 0.99, "bottom": 0.04, "top": 0.92}
        panels = figure.subplot_mosaic(layout, width_ratios=[5, 2], gridspec_kw=spacing)
        for title, axes in panels.items():
            axes.set_title(title, loc="left")
        chain, index, closeup, returns, diagram, belt = panels.values()
        figure.text(0.01, 0.96, player.scene.title, size=26)
        self.stages = Stage(chain, 8400, 100, numbered=False), Stage(closeup, 1300, 31, numbered=True)
        self.image = diagram.imshow(np.zeros((30, 801)), aspect="auto", vmin=0, vmax=255, cmap="inferno")
        (self.index,), (self.belt,) = index.plot([], []), belt.plot([], [], drawstyle="steps-pre")
        self.bars = returns.add_collection(PolyCollection([]))
        self.strip = index, returns, belt
        self.shades = [
            axes.add_collection(PolyCollection([], alpha=0.3, transform=axes.get_xaxis_transform()))
            for axes in self.strip
        ]
        self.notes = [figure.text(x, y, "", size=16) for x, y in [(0.7, 0.96), (0.5, 0.93), (0.9, 0.93), (0.9, 0.62)]]
        self.axes = [diagram.xaxis, *(axis for axes in self.strip for axis in (axes.xaxis, axes.yaxis))]
        self.artists = [*self.stages[0].artists, *self.stages[1].artists, self.image, self.index, self.belt, self.bars]
        self.artists += self.shades + self.notes
        self.background = None

    def update(self):
        moment = self.player.moment
        pose, day = moment.chain, moment.day
        self.stages[0].update(pose, 0)
        self.stages[1].update(pose, self.player.camera.centre - 650)
        self.image.set(data=moment.diagram.T, extent=(day - 40, day, 30.5, 0.5))
        self.image.axes.set_xlim(day - 40, day)
        days, index = pose.first_day + np.arange(len(pose.closes)), pose.closes[:, 0]
        returns = 100 * np.diff(np.log(index))
        self.index.set_data(days, index)
        self.belt.set_data(days, pose.closes[:, 1])
        self.bars.set_verts(rectangles(days[1:], 1, returns))
        self.bars.set_facecolor(np.where(returns < 0, "C1", "C0"))
        peaks, troughs = np.array([(crash.peak, crash.trough) for crash in moment.crashes]).reshape(-1, 2).T
        for axes, shade, values in zip(self.strip, self.shades, (index, returns, pose.closes[:, 1]), strict=True):
            axes.set(xlim=(day - 200, day), ylim=(values.min(), values.max()))
            shade.set_verts(rectangles((peaks + troughs) / 2, troughs - peaks, 1))
        words = f"day {day:.0f}", f"{np.count_nonzero(pose.slip)} slipping", f"{index[-1]:.0f}", f"{returns.std():.2f}"
        for note, text in zip(self.notes, words, strict=True):
            note.set_text(text)

    def blit(self, *, scroll_axes):
        moving = self.artists + self.axes * scroll_axes
        self.update()
        if self.background is None:
            for artist in moving:
                artist.set_animated(True)
            self.canvas.draw()
            self.background = self.canvas.copy_from_bbox(self.figure.bbox)
        self.canvas.restore_region(self.background)
        for artist in moving:
            self.figure.draw_artist(artist)
