"""Time for 30,000 Gibbs draws of each switching rule, once compiled. Needs ../shared/data."""

import time

import numpy as np

from estimation.regimes.options import RegimesOptions
from estimation.regimes.rules import balance_rule, fiscal_rule, monetary_rule
from estimation.regimes.switching import sample_rule
from tests.shared import shared_series

TARGET_SECONDS = 2


def main():
    data, rng = shared_series("italy.csv", "macro_italy.csv", "macro_us.csv"), np.random.default_rng(0)
    print(f"Pilot runs, warm-up and diagnostics included; target: under {TARGET_SECONDS} s.")
    print(f"{'rule':20}{'quarters':>9}{'wall s':>8}{'CPU s':>8}")
    for options in (RegimesOptions(country="it"), RegimesOptions(country="us")):
        rules = {
            "monetary": monetary_rule(data, options),
            "fiscal": fiscal_rule(data, options),
            "primary balance": balance_rule(data, options)[0],
        }
        sample_rule(rules["monetary"], 2_000, options.prior_duration, rng)  # compiles
        for name, rule in rules.items():
            wall, cpu = time.perf_counter(), time.process_time()
            sample_rule(rule, 30_000, options.prior_duration, rng)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            verdict = "met" if wall < TARGET_SECONDS else "MISSED"
            print(f"{options.country} {name:17}{len(rule.explained):9}{wall:8.2f}{cpu:8.2f}  {verdict}")


if __name__ == "__main__":
    main()
