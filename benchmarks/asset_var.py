"""Time to estimate the asset VAR, by country and identification. Needs ../shared/data."""

import time

from estimation.asset_var.estimate import estimate
from estimation.asset_var.options import COUNTRIES, AssetVarOptions
from tests.shared import shared_series

TARGET_SECONDS = 30


def main():
    data = shared_series("macro_italy.csv", "macro_germany.csv", "macro_us.csv", "macro_uk.csv")
    print(f"Each estimate is with and without debt feedback; target: under {TARGET_SECONDS} s.")
    print(f"{'variant':12}{'sampler':12}{'weights':>8}{'R-hat':>8}{'ESS':>7}{'wall s':>8}{'CPU s':>8}")
    for identification in ("text", "printed"):
        for country in COUNTRIES:
            wall, cpu = time.perf_counter(), time.process_time()
            fit = estimate(data, AssetVarOptions(country=country, identification=identification))
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            print(
                f"{fit.options.variant:12}{fit.sampler:12}{fit.weight_efficiency:8.0%}"
                f"{max(fit.convergence.r_hat):8.3f}{min(fit.convergence.ess):7.0f}{wall:8.1f}{cpu:8.1f}"
                f"  {'met' if wall < TARGET_SECONDS else 'MISSED'}"
            )


if __name__ == "__main__":
    main()
