"""The track record: forecasts made again from past quarters, on the data to each, and their scores."""

from simulator.backtest.forecasts import (
    FIRST_ORIGIN,
    GIVEN,
    QUARTERS,
    SCORED,
    Design,
    backtest,
    fits_at,
)
from simulator.backtest.scores import LAST_CHOOSING_ORIGIN, score

__all__ = [
    "FIRST_ORIGIN",
    "GIVEN",
    "LAST_CHOOSING_ORIGIN",
    "QUARTERS",
    "SCORED",
    "Design",
    "backtest",
    "fits_at",
    "score",
]
