"""statsmodels' tests of an equation. They judge its form, so they use least squares with no priors."""

import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimation.debt_market.regression import Regression

LEVEL = 0.05
SERIAL_LAGS = 4
_IN_LEVELS = ("gdp", "spread", "banks", "inflation", "yield_10y", "bill_yield", "growth", "interest")


class Tests(NamedTuple):
    """P-values."""

    serial_correlation: float  # Breusch-Godfrey; the null is none
    cointegration: float  # Engle-Granger, or Dickey-Fuller on an imposed gap; the null is none
    drift: float  # CUSUM of the residuals; the null is stability
    break_at_middle: float  # Chow; the null is stability

    def doubts(self) -> list[str]:
        failed = {
            "its errors run in streaks, so the standard errors are too small.": self.serial_correlation
            < LEVEL,
            "the data alone do not establish its long-run relation.": self.cointegration > LEVEL,
            "its errors drift over the sample.": self.drift < LEVEL,
            "its coefficients differ between the two halves of the sample.": self.break_at_middle < LEVEL,
        }
        return [doubt for doubt, applies in failed.items() if applies]


def long_run_terms(name: str, terms: tuple[str, ...] | pd.Index) -> list[str]:
    """The bill equation's drivers are changes, and so have no long-run coefficient."""
    return [term for term in terms if term in _IN_LEVELS and "speed" in terms and name != "bill"]


def tests(regression: Regression, sample: np.ndarray) -> Tests:
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats.diagnostic import acorr_breusch_godfrey, breaks_cusumolsresid

    rows = regression.usable(sample)
    y, x = regression.change[rows].to_numpy(), regression.terms[rows].to_numpy()
    whole = OLS(y, x).fit()
    second_half = (np.arange(len(y)) >= len(y) // 2)[:, None]
    with warnings.catch_warnings():
        # Of changes to come in what statsmodels returns; indexing suits both forms.
        warnings.simplefilter("ignore", FutureWarning)
        return Tests(
            serial_correlation=float(acorr_breusch_godfrey(whole, SERIAL_LAGS)[3]),
            cointegration=_cointegration(regression.name, regression.terms[_longest_run(rows)]),
            drift=float(breaks_cusumolsresid(whole.resid, ddof=x.shape[1])[1]),
            break_at_middle=float(OLS(y, np.hstack([x, x * second_half])).fit().compare_f_test(whole)[1]),
        )


def _cointegration(name: str, terms: pd.DataFrame) -> float:
    from statsmodels.tsa.stattools import adfuller, coint

    level = terms["speed" if "speed" in terms else "repricing"].to_numpy()
    drivers = terms[long_run_terms(name, terms.columns)].to_numpy()
    if len(level) < 4 * SERIAL_LAGS:
        return np.nan
    if drivers.size:
        return float(coint(level, drivers, maxlag=SERIAL_LAGS)[1])
    return float(adfuller(level, maxlag=SERIAL_LAGS)[1])


def _longest_run(rows: np.ndarray) -> np.ndarray:
    """A unit-root test would read the jump across quarters left out as one quarter's change."""
    run = np.cumsum(~rows)
    return rows & (run == np.bincount(run[rows]).argmax())
