"""What does a fear that lasts for several days do to the wait for gains and losses?

The fear factor is Donangelo and others' idea, and Siven and others let it last, as Sándor and Néda relate
(arXiv:1409.1748). This definition is our own: time is cut into equal spells, and in 5% of them all shares fall daily.
"""

import matplotlib.pyplot as plt
import numpy as np
from inverse_statistics import plot_waits, waits

import sbviz

SHARES = 30
FEAR = 0.05  # the share of spells, and so of days
CHANCE_TO_RISE = 0.5 / (1 - FEAR)  # on a calm day; it just makes up for the fear
DAYS = 200_000
SPELLS = 1, 2, 5  # days


def index_with_fear(spell):
    """The geometric mean of shares that each rise or fall by 1% a day."""
    random = np.random.default_rng(spell)
    is_fearful = np.repeat(random.random(DAYS // spell) < FEAR, spell)
    rising = np.where(is_fearful, 0, random.binomial(SHARES, CHANCE_TO_RISE, len(is_fearful)))
    return np.exp(np.cumsum(0.01 * (2 * rising / SHARES - 1)))


def percent_within_ten_days(found):
    stretches = [100 * np.mean(stretch <= 10) for stretch in np.array_split(found, 20)]
    return f"{np.mean(stretches):.1f} ± {np.std(stretches, ddof=1) / np.sqrt(20):.1f}%"


figure, panels = plt.subplots(1, len(SPELLS), sharey=True, figsize=(7, 2.8), layout="constrained")
for axes, spell in zip(panels, SPELLS, strict=True):
    index = index_with_fear(spell)
    plot_waits(axes, index)
    axes.set_title(f"{spell}-day fear", loc="left", size=10)
    gains, losses = (percent_within_ten_days(waits(index, sigmas)) for sigmas in (5, -5))
    print(f"{spell}-day fear: within ten days, {gains} of starts gain 5σ and {losses} lose it.")
    horizons = sbviz.stylized_facts(index).horizons
    print(f"  The likeliest wait is {horizons.gain_peak} days for a gain, and {horizons.loss_peak} for a loss.")
panels[0].set(ylabel="chance of that wait (%)", ylim=(0, None))
panels[0].legend(frameon=False)
figure.savefig("lasting_fear.png", dpi=130)
