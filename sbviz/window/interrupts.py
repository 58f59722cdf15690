"""Ctrl+C and its like wait for the end of the frame, since one that lands inside it can spoil a recording."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread

_REQUESTS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]


@contextmanager
def deferred(stop: Callable[[], None]) -> Iterator[None]:
    """The first request calls `stop`, and takes its usual course afterwards. A second one does not wait."""
    usual = {number: signal.getsignal(number) for number in _REQUESTS if current_thread() is main_thread()}
    usual = {number: handler for number, handler in usual.items() if callable(handler)}
    received: list[int] = []

    def restore() -> None:
        for number, handler in usual.items():
            signal.signal(number, handler)

    def note(number: int, _: object) -> None:
        received.append(number)
        restore()
        stop()

    for number in usual:
        signal.signal(number, note)
    try:
        yield
    finally:
        restore()
    if received:
        signal.raise_signal(received[0])
