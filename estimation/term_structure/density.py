"""The log posterior, over free coordinates: logits of persistences, logs of positive parameters."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numba
import numpy as np

from estimation.fit import Array
from estimation.term_structure.kalman import StateSpace, filter_forward
from estimation.term_structure.model import build
from estimation.term_structure.priors import constrain, log_prior

# Not a cached `kernel`: these functions call kernels in other files, whose edits the cache would miss.
uncached = numba.njit(nogil=True, error_model="numpy")


class Problem(NamedTuple):
    values: Array  # (months, series), demeaned, NaN where missing
    bonds: Array  # (yields, 2): country and months
    priors: Array  # (parameters, 3), from `priors.as_table`


@uncached
def log_posterior(free: Array, problem: Problem) -> float:
    """Up to a constant; minus infinity where P or Q is unstable."""
    parameters, log_jacobian = constrain(free, problem.priors)
    stable, system = build(parameters, problem.bonds)
    if not stable:
        return -math.inf
    height = filter_forward(system, problem.values).log_likelihood
    height += log_prior(parameters, problem.priors) + log_jacobian
    return height if math.isfinite(height) else -math.inf


def system_at(free: Array, problem: Problem) -> StateSpace:
    return build(constrain(free, problem.priors)[0], problem.bonds)[1]


def forecast_misses(system: StateSpace, problem: Problem, precisions: Array) -> Array:
    """Forecast errors and log variances, scaled so that their slopes J give the information J'J.

    `precisions` are those of the point at which the slopes are taken.
    """
    filtered, seen = filter_forward(system, problem.values), precisions > 0
    scaled = filtered.errors[seen] * np.sqrt(precisions[seen])
    return np.concatenate([scaled, np.log(filtered.precisions[seen]) / math.sqrt(2)])


def slopes(function: Callable[[Array], Array], point: Array, step: float = 1e-7) -> Array:
    """Forward differences, as (inputs, outputs)."""
    here = function(point)
    return np.array([(function(point + step * axis) - here) / step for axis in np.eye(len(point))])
