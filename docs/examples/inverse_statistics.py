"""Do losses come sooner than gains, in your prices and in the chain? Run: python inverse_statistics.py prices.csv"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import sbviz

BLUE, ORANGE = "#1f5596", "#d46636"
LONGEST = 300  # days
EDGES = np.unique(np.geomspace(1, LONGEST + 1, 24).round())  # of the bins, in days


def waits(closes, sigmas):
    """From each day, the days until the log-return first reaches so many σ; a negative number means a loss."""
    logs = np.log(closes)
    level = sigmas * np.diff(logs).std()
    found = np.full(len(logs) - 1, np.inf)  # stays where the wait is longer than LONGEST
    for wait in range(min(LONGEST, len(found)), 0, -1):  # the longest first, so that a shorter one replaces it
        has_reached = (logs[wait:] - logs[:-wait]) / level >= 1
        found[np.flatnonzero(has_reached)] = wait
    return found


def plot_waits(axes, closes):
    for sigmas, label, colour, marker in ((5, "gain of 5σ", BLUE, "o"), (-5, "loss of 5σ", ORANGE, "s")):
        found = waits(closes, sigmas)
        percent = 100 * np.histogram(found, EDGES - 0.5)[0] / np.diff(EDGES) / len(found)
        axes.plot(np.sqrt(EDGES[:-1] * (EDGES[1:] - 1)), percent, color=colour, marker=marker, ms=3.5, label=label)
    axes.set(xscale="log", xlabel="days of waiting")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)


if __name__ == "__main__":
    try:
        market = sbviz.read_prices(sys.argv[1] if len(sys.argv) > 1 else "djia")
    except sbviz.InputError as error:
        sys.exit(str(error))
    if len(market.closes) < 100 or market.closes.min() == market.closes.max():
        sys.exit(f"{market.name} is too short or too flat: this needs at least 100 prices that vary.")
    chain = sbviz.Series("The chain", sbviz.simulate("paper", days=len(market.closes)).index)
    figure, panels = plt.subplots(1, 2, sharey=True, figsize=(7, 3), layout="constrained")
    for axes, series in zip(panels, (market, chain), strict=True):
        plot_waits(axes, series.closes)
        axes.set_title(f"{series.name}, {len(series.closes):,} days", loc="left", size=10, parse_math=False)
        gains, losses = (np.mean(waits(series.closes, sigmas) <= 10) for sigmas in (5, -5))
        print(f"{series.name}: within ten days, {gains:.1%} of starts gain 5σ and {losses:.1%} lose it.")
    panels[0].set(ylabel="chance of that wait (%)", ylim=(0, None))
    panels[0].legend(frameon=False)
    figure.savefig("inverse_statistics.png", dpi=130)
