"""Time for a briefing of two scenarios and six charts, simulation included, and for one fan's spec. Warm."""

import tempfile
import time
from functools import partial
from pathlib import Path

from debtdesk import Desk
from debtdesk.briefing import FORMATS
from debtdesk.charts.fan import fan

BRIEFING_SECONDS, FAN_SECONDS = 5, 0.03
SCENARIOS = ["baseline", "qe-fast-exit"]


def timed(work, repeats):
    """The best wall and CPU seconds, after one call that loads and compiles."""
    work()
    times = []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        times.append((time.perf_counter() - wall, time.process_time() - cpu))
    return map(min, zip(*times, strict=True))


def main():
    with tempfile.TemporaryDirectory() as name:
        desk = Desk(Path(name) / "desk.duckdb")
        desk.data.practise()  # so that the charts have a history to draw
        desk.estimate()
        first, second = map(desk.run, SCENARIOS)
        tasks = {
            program: (
                partial(desk.briefings.write, SCENARIOS, Path(name) / f"briefing{ending}"),
                2,
                BRIEFING_SECONDS,
            )
            for ending, (program, _) in FORMATS.items()
        }
        tasks["Fan spec"] = (lambda: fan(first, "spread", [second]).screen_spec(), 20, FAN_SECONDS)
        print(f"{'':12}{'wall s':>8}{'CPU s':>8}{'target':>8}{'ratio':>8}")
        for label, (work, repeats, target) in tasks.items():
            wall, cpu = timed(work, repeats)
            verdict = "met" if wall < target else "MISSED"
            print(f"{label:12}{wall:8.3f}{cpu:8.3f}{target:8g}{wall / target:8.2f}  {verdict}")


if __name__ == "__main__":
    main()
