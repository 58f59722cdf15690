"""How the cost of the statistics grows, and the time for the figures and a long price file."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import sbviz
from benchmarks.measure import race, report


def main():
    steps = np.random.default_rng(1).normal(0, 1e-3, 2_000_000)
    for name, returns in (("a random walk", steps), ("a series that only rises", abs(steps) / 10)):
        prices = np.exp(np.cumsum(returns))
        short, long = race(
            lambda prices=prices: sbviz.stylized_facts(prices[:200_000]),
            lambda prices=prices: sbviz.stylized_facts(prices),
        )
        report(f"2,000,000 days of {name}", long, "s")
        report("over 200,000 days", long / short, "times", at_most=15)
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "sbviz", "figures", "-o", folder]
        report(
            "sbviz figures",
            race(lambda: subprocess.run(command, check=True, capture_output=True), rounds=1)[0],
            "s",
            at_most=10,
        )
        path, days = Path(folder) / "prices.csv", np.datetime64("1700-01-01") + np.arange(10**6)
        path.write_text(
            "Date,Close\n" + "".join(f"{day},{price:.4f}\n" for day, price in zip(days, prices, strict=False))
        )
        report("reading a million dated prices", race(lambda: sbviz.read_prices(path), rounds=1)[0], "s")
