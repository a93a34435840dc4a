"""What the data say about the instrument, and about the reach of the bond shock."""

import numpy as np

from estimation.fit import Array
from estimation.structural_var.conjugate import Conjugate
from estimation.structural_var.priors import BOND, EVENTS_LABEL, Coefficient
from estimation.structural_var.sample import INSTRUMENT

LEADS = range(-8, 9)  # quarters from the instrument to a fiscal shock


def twice_log_bayes_factor(table: list[Coefficient], conjugate: Conjugate, rows: Array) -> float:
    """For the instrument against none: the Savage-Dickey ratio of prior to posterior density at zero.

    Given the other coefficients, the posterior of this one is known up to a one-dimensional integral.
    Averaging that over the draws `rows` works even where no draw comes near zero.
    """
    (prior,) = (one for one in table if one.label == EVENTS_LABEL)
    form, others = conjugate.posterior_forms[BOND], rows[:, BOND].copy()
    others[:, INSTRUMENT] = 0
    level = np.einsum("dj,jk,dk->d", others, form, others)[:, None]
    slope, curvature = (others @ form[INSTRUMENT])[:, None], form[INSTRUMENT, INSTRUMENT]

    # The integrand has one scale from the prior and one from the likelihood; the grid resolves both.
    steps = np.sinh(np.linspace(-4, 4, 201))
    centre, width = slope / curvature, np.sqrt(level / curvature / conjugate.periods)
    around_prior = np.broadcast_to(prior.mode + prior.scale * steps, (len(rows), len(steps)))
    grid = np.sort(np.hstack([around_prior, centre + width * steps]))
    log_ratio = -conjugate.shape * np.log1p((curvature * grid**2 - 2 * slope * grid) / level)
    top = log_ratio.max(axis=1, keepdims=True)
    area = np.trapezoid(np.exp(log_ratio - top) * prior.density(grid), grid)
    return float(-2 * (np.logaddexp.reduce(-top[:, 0] - np.log(area)) - np.log(len(rows))))


def lead_lag_correlations(instrument: Array, shocks: Array) -> Array:
    """Of the instrument with `shocks` (draws, quarters) at each of LEADS."""
    periods, columns = len(instrument), []
    for lead in LEADS:
        shared = np.arange(max(0, -lead), min(periods, periods - lead))
        columns.append((_standardised(shocks[:, shared + lead]) * _standardised(instrument[shared])).mean(-1))
    return np.column_stack(columns)


def pass_through(bond_shocks: Array, own_yield: Array, ten_year: Array) -> float:
    """The ten-year yield's move for each point that a bond shock moves the model's yield.

    It is the instrumental-variables slope of one quarterly change on the other. Both yields start a quarter
    before the shocks.
    """
    shocks = bond_shocks - bond_shocks.mean()
    return float(shocks @ np.diff(ten_year) / (shocks @ np.diff(own_yield)))


def _standardised(values: Array) -> Array:
    return (values - values.mean(axis=-1, keepdims=True)) / values.std(axis=-1, keepdims=True)
