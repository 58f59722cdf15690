"""Ctrl+C and other requests to end, taken so that they spoil no file."""

import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from threading import current_thread, main_thread


@contextmanager
def _handling(
    names: tuple[str, ...], handler: Callable[[int, object], None], replaces: Callable[[object], bool]
) -> Iterator[None]:
    """Handle each of the named signals that this system has, if `replaces` accepts its present handler."""
    if current_thread() is not main_thread():  # only that one may handle signals
        yield
        return
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    usual = {number: signal.getsignal(number) for number in numbers if replaces(signal.getsignal(number))}
    for number in usual:
        signal.signal(number, handler)
    try:
        yield
    finally:
        for number, before in usual.items():
            signal.signal(number, before)


def ending_gently() -> AbstractContextManager[None]:
    """A request to end is taken like Ctrl+C, so that files are finished and no scratch file stays behind."""

    def interrupt(number: int, _: object) -> None:
        raise KeyboardInterrupt(number)

    # Only the default gives way: nohup's wish stands.
    return _handling(("SIGTERM", "SIGHUP", "SIGBREAK"), interrupt, lambda present: present == signal.SIG_DFL)


@contextmanager
def deferred() -> Iterator[list[int]]:
    """Put off a request to end until the block is over, and note it in the list. A second request does not wait."""
    received: list[int] = []
    with ExitStack() as handlers:

        def note(number: int, _: object) -> None:
            received.append(number)
            handlers.close()

        handlers.enter_context(_handling(("SIGINT", "SIGTERM", "SIGBREAK"), note, callable))
        yield received
    if received:
        signal.raise_signal(received[0])
