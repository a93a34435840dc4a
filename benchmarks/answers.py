"""Time for each question on the bundled calibration, warm, beside one ordinary run of 10,000 paths."""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from debtdesk import Desk

REPEATS = 3
SEEDS = range(1, 11)


def timed(work):
    """The medians of wall-clock and CPU seconds."""
    seconds = []
    for _ in range(REPEATS):
        wall, cpu = time.perf_counter(), time.process_time()
        work()
        seconds.append((time.perf_counter() - wall, time.process_time() - cpu))
    return np.median(seconds, axis=0)


def measure(desk):
    answers, year = desk.answers, desk.fits().market.start.period.year + 6
    least_effort = partial(answers.solve, below=130, date=year)
    spread = np.quantile(desk.simulate("qe-fast-exit").at("spread", str(year)), 0.7)
    questions = {
        "Least effort": (least_effort, 2),
        "Fastest exit": (partial(answers.solve, variable="spread", below=spread, date=year, lever="exit"), 2),
        "Target out of reach": (partial(answers.solve, below=60, date=year), 2),
        "Policy map, 11 x 11": (answers.policy_map, 10),
        "Why, three parts": (partial(answers.why, "qe-hold", "fiscal-aggressive"), None),
        "Tornado": (answers.tornado, None),
        "Fan's width": (answers.fan_width, None),
    }
    goal = least_effort()  # warms up
    _, run = timed(partial(desk.run, keep=False))
    print(f"{'question':22}{'wall s':>8}{'CPU s':>8}{'runs of CPU':>13}")
    for name, (question, target) in questions.items():
        wall, cpu = timed(question)
        verdict = f"  under {target} s: {'met' if wall < target else 'MISSED'}" if target else ""
        print(f"{name:22}{wall:8.2f}{cpu:8.2f}{cpu / run:13.1f}{verdict}")

    met = [
        (desk.simulate(goal.scenario, seed=seed).at("debt_ratio", str(year)) < 130).mean() for seed in SEEDS
    ]
    print(
        f"\n{goal.finding}. On {len(met)} new seeds the chance is {min(met):.1%} to {max(met):.1%}, ", end=""
    )
    print(
        f"mean {np.mean(met):.1%}; one run's standard error is {100 * goal.chance.standard_error:.2f} points."
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        measure(Desk(Path(folder) / "desk.duckdb"))


if __name__ == "__main__":
    main()
