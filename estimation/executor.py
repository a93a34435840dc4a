"""Where independent pieces of work run: on this machine's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from estimation.errors import ClusterError

Item = TypeVar("Item")
Result = TypeVar("Result")

CONNECT_SECONDS = 10
_client: ContextVar[Any] = ContextVar("client", default=None)


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int | None = None
) -> Iterator[Result]:
    """Results in order, from this machine. If the caller stops early, work not yet begun is dropped."""
    with ThreadPoolExecutor(threads or os.cpu_count()) as pool:
        yield from pool.map(function, items)


def mapped(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int | None = None
) -> Iterator[Result]:
    """The same, on the cluster if inside `cluster`. `function` must return its work and change nothing."""
    client = _client.get()
    if client is None:
        yield from in_threads(function, items, threads)
        return
    futures = client.map(function, list(items), pure=False)
    try:
        yield from (future.result() for future in futures)
    finally:
        client.cancel(futures)


@contextmanager
def cluster(address: str | None) -> Iterator[None]:
    """Send `mapped` work to the Dask scheduler at `address`. With no address, nothing changes."""
    if address is None:
        yield
        return
    with _connect(address) as client:
        token = _client.set(client)
        try:
            yield
        finally:
            _client.reset(token)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ClusterError('A cluster needs Dask. Install it with: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise ClusterError(
            f"No Dask scheduler answers at {address}. Check the address, like tcp://host:8786."
        ) from None
    if not client.nthreads():
        client.close()
        raise ClusterError(f"The cluster at {address} has no workers. Start some, or leave out --cluster.")
    return client
