"""The models by name. Each is imported on first use, which keeps commands quick to start."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from estimation.data import Data
from estimation.errors import EstimationError
from estimation.fit import Fit, Options, Progress

TITLES = {
    "debt-market": "Debt market",
    "macro-var": "Growth, inflation and rates",
    "structural-var": "Fiscal policy and bondholders",
    "asset-var": "Spending, revenue and asset prices",
    "regimes": "Policy regimes",
    "term-structure": "Drivers of spreads",
}


@dataclass(frozen=True)
class Model:
    """The module named after a model exposes one of these as `MODEL`."""

    options: type[Options]
    fit: type[Fit]
    estimate: Callable[[Data, Any, Progress], Fit]


def model(name: str) -> Model:
    if name not in TITLES:
        raise EstimationError(f"There is no model called '{name}'. Choose from {', '.join(TITLES)}.")
    return import_module(f"estimation.{name.replace('-', '_')}").MODEL
