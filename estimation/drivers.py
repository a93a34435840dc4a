"""The four variables that the debt market takes as given."""

import pandas as pd

DRIVERS = {
    "real_growth": "Real growth",
    "inflation": "Inflation",
    "euribor_3m": "Three-month Euribor",
    "bund_yield": "Ten-year Bund yield",
}
DRIVER_SERIES = ("it.gdp", "it.real_growth", "ea.euribor_3m", "de.yield_10y")


def drivers(panel: pd.DataFrame) -> pd.DataFrame:
    """As fractions. Inflation is nominal over real growth, year on year, so its first year is missing."""
    growth = panel["it.real_growth"] / 100
    return pd.DataFrame(
        {
            "real_growth": growth,
            "inflation": panel["it.gdp"] / panel["it.gdp"].shift(4) / (1 + growth) - 1,
            "euribor_3m": panel["ea.euribor_3m"] / 100,
            "bund_yield": panel["de.yield_10y"] / 100,
        }
    )
