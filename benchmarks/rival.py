"""The usual frame as a careful matplotlib user would animate it: artists made once, and then updated."""

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from sbviz.playback.moment.samples import ROWS
from sbviz.playback.moment.sheet import OVERLAP

SQUARE = np.array([[-0.5, 0], [0.5, 0], [0.5, 1], [-0.5, 1]])
ALONG = np.linspace(0, 1, 50)
COIL = 0.5 + 0.2 * np.sin(31.4 * ALONG)


def rectangles(centres, widths, heights):
    sizes = np.column_stack(np.broadcast_arrays(widths, heights, centres)[:2])
    return SQUARE * sizes[:, None] + np.column_stack([centres, np.zeros(len(centres))])[:, None]


class Stage:
    def __init__(self, axes, span, block_width, numbered):
        self.span, self.block_width = span, block_width
        axes.set(xlim=(0, span), ylim=(-0.5, 1.9), xticks=[], yticks=[])
        axes.axhspan(-0.5, 0, color="lightgrey")
        (self.chevrons,) = axes.plot([], [], ">")
        self.springs = axes.add_collection(LineCollection([], color="grey"))
        self.blocks = axes.add_collection(PolyCollection([]))
        self.headline = axes.text(0, 1.4, "")
        self.numbers = [axes.text(0, 0.4, str(n + 1), ha="center") for n in range(30 * numbered)]
        self.artists = [self.chevrons, self.springs, self.blocks]
        self.artists += self.numbers or [self.headline]

    def update(self, pose, origin):
        xs = pose.positions - origin
        starts = np.append(-origin, xs[:-1])
        along = starts[:, None] + (xs - starts)[:, None] * ALONG
        self.springs.set_segments(np.dstack(np.broadcast_arrays(along, COIL)))
        self.chevrons.set_data((np.arange(25) * self.span / 25 + pose.belt_travel) % self.span, np.full(25, -0.25))
        self.blocks.set_verts(rectangles(xs, self.block_width, 1))
        self.blocks.set_facecolor(colormaps["inferno"](abs(pose.slip) / 80))
        self.headline.set_text(f"{np.count_nonzero(pose.slip)} blocks slip")
        for number, x in zip(self.numbers, xs, strict=False):
            number.set(x=x, visible=0 < x < self.span)


class Recorder:
    """The glow is an image by day and price, which is far quicker for matplotlib than a mesh between the lines."""

    def __init__(self, axes, reach):
        self.axes, self.prices = axes, np.linspace(0, reach, 300)
        self.glow = axes.imshow(np.zeros((2, 2)), aspect="auto", vmin=0, vmax=1, cmap="inferno", origin="lower")
        self.pens = axes.add_collection(LineCollection([], lw=1.3))
        (self.index,) = axes.plot([], [], "w", lw=4)
        axes.set_xlim(0, reach)
        self.artists, self.rows = [self.glow, self.pens, self.index], {}

    def rows_of(self, segment):
        places, slip = (part[OVERLAP : OVERLAP + ROWS : 2] for part in (segment.places, segment.falling))
        return places, np.array([np.interp(self.prices, *row, right=0) for row in zip(places, slip, strict=True)])

    def update(self, sheet, day):
        self.rows = {segment: self.rows.get(segment) or self.rows_of(segment) for segment in sheet.segments}
        days = sheet.steps[::2] / 500
        places, glow = (np.concatenate(part)[: len(days)] for part in zip(*self.rows.values(), strict=True))
        self.glow.set(data=glow, extent=(0, self.prices[-1], days[0], days[-1]))
        self.pens.set_segments(np.dstack(np.broadcast_arrays(places.T, days)))
        self.index.set_data(sheet.index[::2], days)
        self.axes.set_ylim(day - sheet.span / 500, day)


class Rival:
    def __init__(self, player):
        self.player = player
        self.figure = figure = Figure(figsize=(19.2, 10.8), dpi=100)
        self.canvas = FigureCanvasAgg(figure)
        columns = figure.add_gridspec(1, 2, width_ratios=[4, 1], left=0.04, right=0.99, bottom=0.07, top=0.92)
        closeup, chain, paper = columns[0].subgridspec(3, 1, height_ratios=[1, 1.1, 4.5], hspace=0).subplots()
        self.strip = columns[1].subgridspec(3, 1, height_ratios=[5, 3, 2]).subplots(sharex=True)
        index, returns, belt = self.strip
        for axes, title in zip(self.strip, ("Index", "Daily log-return", "Belt speed"), strict=True):
            axes.set_title(title, loc="left")
        figure.text(0.01, 0.96, player.scene.title, size=26)
        self.stages = Stage(chain, 7800, 100, numbered=False), Stage(closeup, 1360, 34, numbered=True)
        self.recorder = Recorder(paper, 7800)
        (self.index,), (self.belt,) = index.plot([], []), belt.plot([], [], drawstyle="steps-pre")
        self.bars = returns.add_collection(PolyCollection([]))
        self.notes = [figure.text(0.93, y, "", size=16) for y in (0.97, 0.93)]
        self.axes = [paper.yaxis, belt.xaxis, *(axes.yaxis for axes in self.strip)]
        self.artists = [*self.stages[0].artists, *self.stages[1].artists, *self.recorder.artists]
        self.artists += [self.index, self.belt, self.bars, *self.notes]
        self.background = None

    def update(self):
        moment = self.player.moment
        pose, day = moment.chain, moment.day
        self.stages[0].update(pose, 0)
        self.stages[1].update(pose, moment.camera.stretch(1360)[0])
        self.recorder.update(moment.sheet, day)
        days, index = pose.first_day + np.arange(len(pose.closes)), pose.closes[:, 0]
        returns = 100 * np.diff(np.log(index))
        self.index.set_data(days, index)
        self.belt.set_data(days, pose.closes[:, 1])
        self.bars.set_verts(rectangles(days[1:], 1, returns))
        self.bars.set_facecolor(np.where(returns < 0, "C1", "C0"))
        for axes, values in zip(self.strip, (index, returns, pose.closes[:, 1]), strict=True):
            axes.set(xlim=(day - moment.strip_days, day), ylim=(values.min(), values.max()))
        for note, text in zip(self.notes, (f"day {day:.0f}", f"{pose.index:,.0f}"), strict=True):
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
