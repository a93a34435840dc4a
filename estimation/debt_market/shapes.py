"""The Nelson-Siegel shapes through which the spread enters demand. They take a number or many."""

from typing import Any

import numpy as np

NONRESIDENTS_TAU = 0.403
BANKS_TAU = 0.552


def slope(spread: Any, tau: float) -> Any:
    """1 at a zero spread, falling towards 0."""
    x = spread / tau
    at_zero = x == 0
    return (at_zero - np.expm1(-x)) / (at_zero + x)


def curvature(spread: Any, tau: float) -> Any:
    """0 at a zero spread, a hump at 1.79 tau, then falling towards 0."""
    return slope(spread, tau) - np.exp(-spread / tau)
