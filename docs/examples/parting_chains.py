"""How fast do two nearby chains part? Both ride the same belt, and one has its first block nudged."""

from copy import deepcopy

import matplotlib.pyplot as plt
import numpy as np
from one_page import WARMUP_DAYS, at_rest, belt_speeds, run

TRIALS = 24
DAYS = 60
COLOURS = {0.5: "#d46636", 0.01: "#1f5596", 0.0001: "#707c8e"}  # by the size of the nudge
PARTED = 50  # a spring's length at rest


def positions(state, speeds):
    """By day and block, from day 0."""
    rows = [state[0].copy()]
    for day in range(len(speeds)):
        run(state, speeds[day : day + 1])
        rows.append(state[0].copy())
    return np.array(rows)


speeds = belt_speeds(TRIALS * DAYS, seed=1)
chain = at_rest()
run(chain, speeds[:WARMUP_DAYS])
distances = {nudge: [] for nudge in COLOURS}
for trial in speeds[WARMUP_DAYS:].reshape(TRIALS, DAYS):
    start = deepcopy(chain)
    original = positions(chain, trial)
    for nudge in COLOURS:
        twin = deepcopy(start)
        twin[0][0] += nudge  # the first block's position
        distances[nudge].append(np.sqrt(np.mean((positions(twin, trial) - original) ** 2, axis=1)))

figure, axes = plt.subplots(figsize=(7, 3.6), layout="constrained")
for nudge, colour in COLOURS.items():
    curves = np.array(distances[nudge])
    low, median, high = np.percentile(curves, [25, 50, 75], axis=0)
    axes.fill_between(range(DAYS + 1), low, high, color=colour, alpha=0.18, linewidth=0)
    axes.plot(median, color=colour, label=f"nudge of {nudge:g}")
    print(f"Nudge {nudge:g}: {np.sum(curves.max(axis=1) > PARTED)} of {TRIALS} pairs part within {DAYS} days.")
    if median.max() > PARTED:
        parting_day = np.argmax(median > PARTED)
        growing_days = np.arange(np.argmax(median > PARTED / 5))  # later, the chain's length limits the distance
        slope, _ = np.polyfit(growing_days, np.log2(median[growing_days]), 1)
        print(f"  The median distance doubles every {1 / slope:.1f} days, and passes {PARTED} on day {parting_day}.")
axes.axhline(PARTED, color="#10161f", linewidth=0.8, linestyle=":", label="a spring's length")
axes.set(yscale="log", xlim=(0, DAYS), xlabel="days since the nudge", ylabel="distance between the chains (rms)")
axes.spines[["top", "right"]].set_visible(False)
axes.legend(title=f"median and quartiles of {TRIALS} pairs", frameon=False, alignment="left")
figure.savefig("parting_chains.png", dpi=130)
