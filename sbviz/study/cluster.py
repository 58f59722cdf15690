"""A Dask cluster as the workers of a sweep."""

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any

from sbviz.errors import InputError, RunError, reason
from sbviz.study.ensemble import Workers
from sbviz.system.libraries import pip_command

log = logging.getLogger(__name__)


@contextmanager
def _watching(client: Any, address: str) -> Iterator[None]:
    """Say so whenever the cluster is without workers, since its runs then simply wait."""

    def watch() -> None:
        had_workers = True
        with suppress(Exception):  # a cluster that is gone fails the runs themselves
            while not is_over.is_set():
                has_workers = bool(client.nthreads())
                if had_workers and not has_workers:
                    log.warning("The cluster has no workers. Waiting for one: dask worker %s", address)
                had_workers = has_workers
                is_over.wait(2)

    is_over = Event()
    Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        is_over.set()


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """Connect to a scheduler, which itself repeats the runs of a worker that is lost."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(f"--scheduler needs Dask. Install it with: {pip_command('install distributed')}") from None
    try:
        client = Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RunError(f"No Dask scheduler answers at {address} ({reason(error)}). Check --scheduler.") from None
    with client, _watching(client, address):
        try:
            client.wait_for_workers(1, timeout=60)
            yield client.get_executor(pure=False), sum(client.nthreads().values()), None
        except (OSError, CancelledError, KilledWorker, ImportError) as error:
            raise RunError(
                f"The cluster at {address} failed ({reason(error)}). Check that it has workers with this "
                "version of sbviz, and run again to resume."
            ) from None
