"""Does disorder in static friction change the avalanches?

The idea of a rough belt is from Sándor, Járai-Szabó, Tél and Néda (arXiv:1304.3667). This definition is our own: the
belt is made of strips, each with a static friction drawn evenly from around the usual one. Kinetic friction stays.
"""

import matplotlib.pyplot as plt
import numpy as np
from numba import njit
from one_page import DT, STATIC, STEPS_PER_DAY, WARMUP_DAYS, at_rest, belt_speeds, step

DAYS = 6000
STRIP = 10.0  # its width; a spring at rest is 50
STRIPS = 2**16  # around the whole belt
COLOURS = {0.0: "#10161f", 0.25: "#00a08a", 0.5: "#6c3fd1"}  # by roughness; 0.25 is ±25%


@njit
def run_on_strips(state, speeds, strips):
    x, move, v, a, slip = state
    static = np.empty(len(x))
    index = np.empty(len(speeds))
    travel = 0.0
    for day, u in enumerate(speeds):
        for _ in range(STEPS_PER_DAY):
            for i in range(len(x)):
                static[i] = strips[int(np.floor((x[i] - travel) / STRIP)) % STRIPS]
            step(x, move, v, a, slip, u, static)
            travel += u * DT
        index[day] = x.mean()
    return index


def depths(index):
    """Of each unbroken fall, in percent of its peak."""
    turns = np.flatnonzero(np.diff(np.diff(index) < 0, prepend=False, append=False))
    return 100 * (1 - index[turns[1::2]] / index[turns[::2]])


def with_error(values, digits):
    return f"{np.mean(values):.{digits}f} ± {np.std(values, ddof=1) / np.sqrt(len(values)):.{digits}f}"


if __name__ == "__main__":
    figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
    for roughness, colour in COLOURS.items():
        strips = STATIC * (1 + roughness * np.random.default_rng(2).uniform(-1, 1, STRIPS))
        index = run_on_strips(at_rest(), belt_speeds(DAYS, seed=1), strips)[WARMUP_DAYS:]
        stretches = [depths(stretch) for stretch in index.reshape(-1, 1000)]  # their scatter gives the standard errors
        count = with_error([len(falls) for falls in stretches], digits=0)
        depth = with_error([falls.mean() for falls in stretches], digits=2)
        deep = with_error([(falls > 10).sum() for falls in stretches], digits=1)
        print(f"Roughness {roughness:.0%}: in 1,000 days {count} falls, {depth}% deep on average, {deep} over 10%.")
        deepest_first = np.sort(depths(index))[::-1]
        deeper = np.arange(1, len(deepest_first) + 1)
        low, rate, high = (deeper + [[-1], [0], [1]] * np.sqrt(deeper)) * 1000 / DAYS  # n falls have an error of √n
        axes.fill_between(deepest_first, low, high, color=colour, step="post", alpha=0.1, linewidth=0)
        axes.step(deepest_first, rate, color=colour, where="post", label=f"±{roughness:.0%}" if roughness else "none")
    axes.set(yscale="log", xlim=(0, None), ylim=(0.1, 200))
    axes.set(xlabel="depth of the fall (%)", ylabel="falls at least so deep, in 1,000 days")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(title="roughness of the belt", frameon=False, alignment="left")
    figure.savefig("rough_belt.png", dpi=130)
