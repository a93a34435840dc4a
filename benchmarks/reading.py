"""Time and memory to import a 50 MB Eurostat download, and how cost grows. The data are synthetic."""

from __future__ import annotations

import multiprocessing
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from debtdesk import Desk

SMALL_MB, LARGE_MB = 12.5, 50.0
TARGET_SECONDS, TARGET_MB, TARGET_GROWTH = 15, 1000, 1.3
_QUARTERS = [f"{year}-Q{quarter}" for year in range(1999, 2026) for quarter in (1, 2, 3, 4)]


def _series(length: int) -> Iterator[tuple[str, list[str]]]:
    """Codes and values without end. Only the first series is in the catalogue."""
    rng = np.random.default_rng(0)
    for number in range(sys.maxsize):
        item = f"X{number}" if number else "B9"
        yield f"Q,MIO_EUR,NSA,S13,{item},IT", [f"{value:.1f}" for value in rng.normal(-2e4, 1e4, length)]


def _sdmx() -> Iterator[str]:
    yield "DATAFLOW,LAST UPDATE,freq,unit,s_adj,sector,na_item,geo,"
    yield "TIME_PERIOD,OBS_VALUE,OBS_FLAG,CONF_STATUS\n"
    for codes, values in _series(len(_QUARTERS)):
        for quarter, value in zip(_QUARTERS, values, strict=True):
            yield f"ESTAT:GOV_10Q_GGNFA(1.0),21/10/26 11:00:00,{codes},{quarter},{value},,\n"


def _tsv(length: int) -> Iterator[str]:
    yield "freq,unit,s_adj,sector,na_item,geo\\TIME_PERIOD\t" + " \t".join(_QUARTERS[-length:]) + " \n"
    for codes, values in _series(length):
        values[: length // 4] = [":"] * (length // 4)
        yield f"{codes}\t" + " \t".join(values) + " p\n"


LAYOUTS: dict[str, Callable[[], Iterator[str]]] = {
    "SDMX-CSV": _sdmx,
    "TSV, 108 periods": lambda: _tsv(108),
    "TSV, 20 periods": lambda: _tsv(20),
}


def _write(path: Path, lines: Iterator[str], megabytes: float) -> None:
    size = 0
    with path.open("wb") as file:
        while size < megabytes * 1e6:
            size += file.write(next(lines).encode())


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _measure(path: Path) -> tuple[float, float, float]:
    desk = Desk(path.with_name(f"{os.getpid()}.duckdb"))
    wall, cpu = time.perf_counter(), time.process_time()
    desk.import_files(path)
    assert list(desk.data.series()) == ["it.net_lending"]
    return time.perf_counter() - wall, time.process_time() - cpu, _peak_megabytes()


def _in_new_process(path: Path) -> tuple[float, float, float]:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_measure, (path,))


def main() -> None:
    print(f"{LARGE_MB:g} MB; targets: {TARGET_SECONDS} s, {TARGET_MB} MB, growth under {TARGET_GROWTH}.")
    print(f"Growth is CPU time per megabyte at {LARGE_MB:g} MB over that at {SMALL_MB:g} MB.")
    print(f"{'layout':18}{'wall s':>8}{'CPU s':>8}{'peak MB':>9}{'growth':>8}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "estat_gov_10q_ggnfa.txt"
        for layout, lines in LAYOUTS.items():
            _write(path, lines(), SMALL_MB)
            small_cpu = _in_new_process(path)[1]
            _write(path, lines(), LARGE_MB)
            wall, cpu, peak = _in_new_process(path)
            growth = cpu / LARGE_MB / (small_cpu / SMALL_MB)
            met = wall < TARGET_SECONDS and not peak >= TARGET_MB and growth < TARGET_GROWTH
            verdict = "met" if met else "MISSED"
            print(f"{layout:18}{wall:8.1f}{cpu:8.1f}{peak:9.0f}{growth:8.2f}  {verdict}")


if __name__ == "__main__":
    main()
