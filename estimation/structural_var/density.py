"""The log posterior of the same-quarter coefficients, compiled for the sampler.

The positions imported below are compiled in. After changing one, save this file too, to renew numba's cache.
"""

import math
from typing import NamedTuple

import numpy as np

from estimation.fit import Array
from estimation.jit import kernel
from estimation.structural_var.conjugate import KAPPA, Conjugate
from estimation.structural_var.priors import (
    LEFT_SIDES,
    MONETARY,
    ROW_LENGTH,
    SMOOTHING,
    SMOOTHING_SHAPE,
    SUPPLY,
    Coefficient,
    loadings,
)
from estimation.structural_var.sample import ENDOGENOUS, GAP, INFLATION, RATE, YIELD

_PRIOR = np.dtype([("equation", int), ("mode", float), ("scale", float), ("sign", float)])


class Inputs(NamedTuple):
    """Prior settings travel here: as constants from another file they would go stale in numba's cache."""

    priors: Array  # of _PRIOR, one a coefficient
    loadings: Array
    smoothing_shape: float
    prior_form: Array
    posterior_forms: Array
    kappa: float
    periods: int


def inputs_for(table: list[Coefficient], conjugate: Conjugate) -> Inputs:
    return Inputs(
        priors=np.array([(one.equation, one.mode, one.scale, one.sign) for one in table], dtype=_PRIOR),
        loadings=loadings(table),
        smoothing_shape=SMOOTHING_SHAPE,
        prior_form=conjugate.prior_form[:ENDOGENOUS, :ENDOGENOUS].copy(),
        posterior_forms=conjugate.posterior_forms,
        kappa=KAPPA,
        periods=conjugate.periods,
    )


@kernel
def log_posterior(point: Array, inputs: Inputs) -> float:
    """Up to a constant. Densities are multiplied, not added as logs, since logarithms are the main cost."""
    smoothing = point[-1]
    prior = _coefficient_prior(point, inputs.priors)
    if prior == 0 or not 0 < smoothing < 1:
        return -np.inf
    rows = _structure(point, inputs.priors, inputs.loadings)
    rates = log_rates(rows, inputs.prior_form, inputs.posterior_forms, inputs.kappa, inputs.periods)
    determinant = _solve_impacts(rows)
    return (
        np.log(prior * _impact_prior(rows, determinant))
        + (inputs.smoothing_shape - 1) * np.log(smoothing * (1 - smoothing))
        + inputs.periods * np.log(abs(determinant))
        + rates
    )


@kernel
def log_rates(rows: Array, prior_form: Array, posterior_forms: Array, kappa: float, periods: int) -> float:
    """The log likelihood of (A, C) but for `periods * log|det A|`, with lags and variances integrated out."""
    before = after = 1.0
    for equation in range(len(rows)):
        prior_rate = posterior_rate = 0.0
        for i in range(rows.shape[1]):
            if rows[equation, i] == 0:
                continue
            prior_sum = posterior_sum = 0.0
            for j in range(rows.shape[1]):
                posterior_sum += posterior_forms[equation, i, j] * rows[equation, j]
            if i < len(prior_form):
                for j in range(len(prior_form)):
                    prior_sum += prior_form[i, j] * rows[equation, j]
            prior_rate += rows[equation, i] * prior_sum
            posterior_rate += rows[equation, i] * posterior_sum
        before, after = before * prior_rate, after * posterior_rate
    return kappa * np.log(before) - (kappa + periods / 2) * np.log(after)


@kernel
def _coefficient_prior(point: Array, priors: Array) -> float:
    """Table 3."""
    density = 1.0
    for k in range(len(priors)):
        allowed = priors[k]["sign"] * point[k] >= 0
        density *= allowed * _student(point[k], priors[k]["mode"], priors[k]["scale"])
    return density


@kernel
def _structure(point: Array, priors: Array, weights: Array) -> Array:
    """`priors.structure` for one point."""
    rows = np.zeros((ENDOGENOUS, ROW_LENGTH))
    for k in range(len(priors)):
        equation = priors[k]["equation"]
        value = point[k] * (1 - point[-1]) if equation == MONETARY else point[k]
        for j in range(ROW_LENGTH):
            rows[equation, j] -= value * weights[k, j]
    for equation, variable in enumerate(LEFT_SIDES):
        rows[equation, variable] += 1
    rows[MONETARY, SMOOTHING] = point[-1]
    return rows


_TO_SUPPLY, _TO_MONETARY = ENDOGENOUS, ENDOGENOUS + 1


@kernel
def _solve_impacts(rows: Array) -> float:
    """Returns det A, and overwrites two columns of C with the impacts of supply and monetary shocks.

    Gauss-Jordan is written out, because a call to LAPACK costs more than the rest of the draw.
    """
    for i in range(ENDOGENOUS):
        rows[i, _TO_SUPPLY], rows[i, _TO_MONETARY] = i == SUPPLY, i == MONETARY
    determinant = 1.0
    for k in range(ENDOGENOUS):
        # No pivoting: the first pivot is 1, and the others vanish only on a set of measure zero.
        determinant *= rows[k, k]
        inverse = 1 / rows[k, k]
        for j in range(k + 1, _TO_MONETARY + 1):
            rows[k, j] *= inverse
            for i in range(ENDOGENOUS):
                if i != k:
                    rows[i, j] -= rows[i, k] * rows[k, j]
    return determinant


@kernel
def _impact_prior(impacts: Array, determinant: float) -> float:
    """Table 4, with its asymmetries of 5000 as the sign restrictions that they stand for."""
    gap, inflation = impacts[GAP, _TO_MONETARY], impacts[INFLATION, _TO_MONETARY]
    rate, gap_to_supply = impacts[RATE, _TO_MONETARY], impacts[GAP, _TO_SUPPLY]
    if gap_to_supply < 0 or gap > 0 or inflation > 0:
        return 0.0
    return (
        _skewed(gap / rate, -0.3, 0.5, -2.0)
        * _student(impacts[YIELD, _TO_MONETARY] / rate, 0.5, 0.2)
        * _student(gap_to_supply, 0.0, 1.0)
        * _student(gap, 0.0, 1.0)
        * _student(inflation, 0.0, 1.0)
        * _skewed(determinant, 6.0, 5.0, 4.0)
    )


@kernel
def _student(x: float, mode: float, scale: float) -> float:
    """Three degrees of freedom, up to a constant."""
    width = 3 * scale**2
    return (width / (width + (x - mode) ** 2)) ** 2


@kernel
def _skewed(x: float, mode: float, scale: float, skew: float) -> float:
    """The asymmetric t of Baumeister and Hamilton (2018)."""
    return _student(x, mode, scale) * math.erfc(-skew * x / scale / math.sqrt(2))
