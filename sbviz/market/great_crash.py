"""The Dow's crash of 1929, with its peak and its low."""

from dataclasses import dataclass
from functools import cache

from sbviz.market import djia
from sbviz.numeric.arrays import Dates, Floats

_FALL_DAYS = 60  # after the peak, in which the crash finds its low


@dataclass(frozen=True)
class GreatCrash:
    """The arrays go by trading day, and so do `peak` and `low`."""

    dates: Dates
    years: Floats  # with their fractions
    closes: Floats
    peak: int
    low: int

    def change_by(self, day: int) -> float:
        """The change from the peak to that day, as a share of the peak."""
        return float(self.closes[day] / self.closes[self.peak] - 1)


@cache
def great_crash() -> GreatCrash:
    dow = djia.around_1929()
    assert dow.dates is not None
    years = 1970 + dow.dates.astype(float) / 365.25  # numpy counts days from 1970
    peak = int(dow.closes.argmax())
    low = peak + int(dow.closes[peak : peak + _FALL_DAYS].argmin())
    return GreatCrash(dow.dates, years, dow.closes, peak, low)
