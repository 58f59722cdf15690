"""How far long work has come. The work reports here, and whoever has a way to show it listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import monotonic

_WORTH_AN_ESTIMATE = 3  # seconds

Progress = Callable[[float, float], None]  # takes how much is done, and how much there is in all


@dataclass(eq=False)
class Task:
    label: str
    done: float = 0
    total: float = 0
    began: float = field(default_factory=monotonic)
    done_at_first: float = 0
    is_over: bool = False

    @property
    def share(self) -> float:
        return min(self.done / self.total, 1.0) if self.total > 0 else 0.0

    @property
    def seconds_left(self) -> float | None:
        done = self.done - self.done_at_first
        return (monotonic() - self.began) * (self.total - self.done) / done if done > 0 else None

    def __str__(self) -> str:
        text = f"{self.label}… {self.share:.0%}"
        left = self.seconds_left
        if left and left > _WORTH_AN_ESTIMATE:
            text += f", about {_roughly(left)} left"
        return text


def _roughly(seconds: float) -> str:
    """A duration, in the smallest unit that keeps it to two digits."""
    if seconds < 100:
        return f"{seconds:.0f} s"
    minutes = seconds / 60
    if minutes < 100:
        return f"{minutes:.0f} min"
    return f"{minutes / 60:,.0f} hours"


listeners: list[Callable[[Task], None]] = []  # any thread may call them


@contextmanager
def task(label: str) -> Iterator[Progress]:
    """Begin a task, and yield the function that reports its progress to the listeners."""
    work = Task(label)

    def tell(done: float, total: float) -> None:
        if not work.total:  # the first piece may have had to wait for the compiler, and says nothing of the pace
            work.began = monotonic()
            work.done_at_first = done
        work.done = done
        work.total = total
        for listener in listeners:
            listener(work)

    try:
        yield tell
    finally:
        work.is_over = True
        tell(work.done, work.total)
