"""The Nelson-Siegel shapes through which the spread enters demand."""

import numpy as np
import pandas as pd

NONRESIDENTS_TAU = 0.403
BANKS_TAU = 0.552


def slope(spread: pd.Series, tau: float) -> pd.Series:
    """1 at a zero spread, falling towards 0."""
    x = spread / tau
    return (-np.expm1(-x) / x).mask(x == 0, 1.0)


def curvature(spread: pd.Series, tau: float) -> pd.Series:
    """0 at a zero spread, a hump at 1.79 tau, then falling towards 0."""
    return slope(spread, tau) - np.exp(-spread / tau)
