"""Small synthetic series for the store's tests."""

import numpy as np
import pandas as pd

HOLDERS = [
    f"it.held_by_{s}" for s in ("central_bank", "banks", "other_financial", "households", "nonresidents")
]


def quarters(first, *values):
    return pd.Series(values, pd.period_range(first, periods=len(values), freq="Q"), dtype=float)


def books(first="2020Q1", length=8):
    """Debt, instruments and holders that add up."""
    growth = quarters(first, *(1 + np.arange(length) / 100))
    levels = {"it.debt": 2.5e6, "it.bonds": 1.9e6, "it.bills": 1e5, "it.loans": 5e5}
    return {name: level * growth for name, level in (levels | dict.fromkeys(HOLDERS, 4e5)).items()}


def values(warehouse, name, vintage=None):
    return warehouse.series.read(vintage=vintage)[name].tolist()
