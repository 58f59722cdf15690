"""The messages that the window shows for a few seconds each."""

import sys
from collections import deque
from contextlib import suppress


class Messages:
    def __init__(self) -> None:
        self.latest = ""
        self._seconds = 0.0
        self._reports: deque[str] = deque()

    @property
    def showing(self) -> str:
        return self.latest if self._seconds > 0 else ""

    @property
    def is_silent(self) -> bool:
        return not (self.showing or self._reports)

    def say(self, message: str, seconds: float | None = None) -> None:
        """Show a message for about as long as it takes to read."""
        if message:
            self.latest = message
            self._seconds = seconds or 1.2 + len(message) / 22

    def report(self, message: str) -> None:
        """Show a message and print it in the terminal too. Any thread may call this."""
        if message == self.showing:
            return  # what fails in every frame is told once
        with suppress(OSError, ValueError):  # a closed terminal is no reason to stop
            print(message, file=sys.stderr)
        self._reports.append(message)

    def dismiss(self) -> None:
        self._seconds = 0.0

    def tick(self, seconds: float) -> None:
        while self._reports:
            self.say(self._reports.popleft())
        self._seconds -= seconds
