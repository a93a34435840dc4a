"""Timing, and the line that sets a figure beside its baseline and its target."""

import time
from collections.abc import Callable
from statistics import median


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median wall time, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


def report(what: str, measured: str, target: str, met: bool) -> None:
    print(f"{what}: {measured} (target: {target}; {'met' if met else 'MISSED'})", flush=True)
