"""Synthetic data, drawn from the model at known parameters."""

import numpy as np
import pandas as pd

from estimation.term_structure import observations
from estimation.term_structure.kalman import propagate
from estimation.term_structure.model import build, coefficients
from estimation.term_structure.published import published_parameters

YIELDS = (
    "de.curve_18m",
    "de.curve_3y",
    "de.curve_5y",
    "de.curve_10y",
    "fr.curve_5y",
    "it.curve_3y",
    "it.curve_7y",
    "es.curve_10y",
)
BONDS = observations.bonds(YIELDS)


def true_parameters():
    """Away from the paper's estimates, which is where the search starts."""
    parameters = published_parameters(BONDS)
    coef = coefficients(parameters)
    coef["rho_r"], coef["rho_c"], coef["rho_target"], coef["rho_d"] = 0.9, 0.97, 0.97, 0.9
    coef["sigma_r"], coef["sigma_d"] = 0.0015, 0.004
    coef["psi"] *= 0.6
    parameters[-len(BONDS) :] *= 0.4
    return parameters


def simulate(system, months, rng):
    start = rng.multivariate_normal(np.zeros(13), system.start, method="eigh")
    states = propagate(system, start, rng.standard_normal((months, 13)))
    return states @ system.design.T + system.error_sd * rng.standard_normal((months, len(system.design)))


def catalogue_data():
    """Series as the warehouse gives them, from 2004 to 2014. France's yield starts late."""
    values = simulate(build(true_parameters(), BONDS)[1], 132, np.random.default_rng(1))
    months = pd.period_range("2004-01", periods=len(values), freq="M")
    frame = pd.DataFrame(values, months, [*observations.MACRO, *YIELDS])

    def from_yearly_changes(name):
        return frame[name].groupby(months.month).cumsum()

    data = {name: 100 * np.expm1(frame[name] + 0.03) for name in (observations.SHORT_RATE, *YIELDS)}
    data[observations.PRICES] = 100 * np.exp(from_yearly_changes(observations.PRICES))
    data[observations.PRODUCTION] = 100 * np.exp(frame[observations.PRODUCTION])
    for name in observations.DEBT_RATIOS:
        data[name] = (90 + 100 * from_yearly_changes(name)).groupby(months.asfreq("Q")).last()
    data["fr.curve_5y"] = data["fr.curve_5y"]["2007-01":]
    return data
