"""The real statistics, which live beside the project because their reuse terms are unchecked."""

from pathlib import Path

import pandas as pd
import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, real data that the project may not ship")
    return path


def shared_series(*names):
    """Panels of ../shared/data, read without the product's readers."""
    series = {}
    for name in names:
        frame = pd.read_csv(shared_file(f"data/{name}"), index_col="period", dtype={"period": str})
        frame.index = pd.PeriodIndex([pd.Period(label) for label in frame.index])
        series |= {column: frame[column].dropna() for column in frame}
    return series
