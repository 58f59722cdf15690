"""When a round of the trading game is played. It follows from the time step alone, so it rewinds and replays.

The day on which the run opens is a countdown, whose close is the round's first. Half a day after the last close, in
which the score comes up, playback stops.
"""

from dataclasses import dataclass

from sbviz.market.trading import ROUND_DAYS
from sbviz.scene.format import Scene, View


@dataclass(frozen=True)
class Round:
    opening_step: int
    steps_per_day: int
    is_real: bool  # on a real market's closes, one for each day of the run

    @property
    def first_step(self) -> int:
        """The time step of the round's first close."""
        return self.opening_step + self.steps_per_day

    @property
    def last_step(self) -> int:
        """The time step of the round's last close."""
        return self.first_step + ROUND_DAYS * self.steps_per_day

    @property
    def stop_step(self) -> int:
        return self.last_step + self.steps_per_day // 2

    @property
    def first_day(self) -> int:
        """The run's day on which the round has its first close."""
        return self.first_step // self.steps_per_day

    def day_at(self, position: float) -> float:
        """The round's day, counted from its first close, so that the countdown runs from −1 to 0."""
        return (position - self.first_step) / self.steps_per_day

    def is_slow_at(self, position: float) -> bool:
        is_counting_down = self.opening_step <= position < self.first_step
        return is_counting_down or self.last_step <= position < self.stop_step


def round_of(run: Scene, view: View) -> Round | None:
    """The run's round of the game, or None unless a panel shows the game."""
    is_real = "real-game" in view.panels
    if not (is_real or "game" in view.panels):
        return None
    return Round(run.opening_step, run.time.steps_per_day, is_real)
