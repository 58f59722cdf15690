"""How does an avalanche travel along the chain? This draws the deepest of 2,000 days, as a vector PDF."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from PIL import Image

import sbviz

INK, BLUE, SAND, ORANGE, VIOLET = "#10161f", "#4f7fb8", "#d2bc84", "#d46636", "#6c3fd1"
FIRE = LinearSegmentedColormap.from_list("fire", ["#ffc594", "#f99a5a", "#e0723a", "#ad5434", "#66302a"])

fall = max(sbviz.simulate("paper", days=2000).falls, key=lambda fall: fall.depth)
motion = sbviz.trajectory("paper", start=fall.peak - 4, end=fall.trough + 4, every=10)
is_falling = (fall.peak <= motion.day) & (motion.day <= fall.trough)
print(f"The index falls by {fall.depth:.1%} from day {fall.peak} to day {fall.trough}.")
print(f"Up to {motion.slipping[is_falling].sum(axis=1).max()} of the 30 blocks slip at once.")

# Each block's line is cut into pieces from one sample to the next, so that each piece can have its own colour.
points = np.stack(np.broadcast_arrays(motion.day[:, None], motion.positions), axis=-1)
pieces = np.stack([points[:-1], points[1:]], axis=2)
speeds = abs(motion.velocities - motion.belt_speed[:, None])[1:]
in_avalanche = (motion.slipping & is_falling[:, None])[1:]
avalanche = LineCollection(pieces[in_avalanche], array=speeds[in_avalanche], cmap=FIRE, lw=2, capstyle="round")

plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False, "pdf.fonttype": 42})
figure, (sheet, index, belt) = plt.subplots(3, sharex=True, height_ratios=[6, 1.3, 1], layout="constrained")
figure.set_size_inches(7, 5.6)
stuck, *_ = sheet.plot(motion.day, motion.positions, color=BLUE, lw=0.7, zorder=1)
slipping, *_ = sheet.plot(motion.day, np.where(motion.slipping, motion.positions, np.nan), color=SAND, lw=1.4, zorder=1)
sheet.add_collection(avalanche)
sheet.set(ylabel="distance from the wall", ylim=(0, None))
sheet.legend([stuck, slipping], ["stuck", "slipping"], ncols=2, frameon=False, loc="upper right")
bar = figure.colorbar(avalanche, ax=sheet, label="speed of slip in the avalanche", aspect=30, pad=0.02)
bar.solids.set(rasterized=False, edgecolor="face")  # or the PDF would hold a bitmap
index.plot(motion.day, motion.index, color=INK, lw=1.2)
index.plot(motion.day[is_falling], motion.index[is_falling], color=ORANGE, lw=2.5)
index.text(fall.trough, motion.index.max(), f"−{fall.depth:.1%}", color=ORANGE, ha="right", va="top", weight="bold")
index.set(ylabel="index")
belt.step(motion.day, motion.belt_speed, color=VIOLET, lw=1.2)
belt.set(xlabel="day", ylabel="belt\nspeed", xlim=motion.day[[0, -1]], ylim=(0, None))
figure.align_ylabels([sheet, index, belt])
figure.savefig("avalanche_sheet.pdf")
figure.savefig("avalanche_sheet.png", dpi=130)
# With 256 colours, the preview is less than half the size.
Image.open("avalanche_sheet.png").convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save("avalanche_sheet.png")
