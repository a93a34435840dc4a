"""The search for the highest of the posterior's several peaks.

Fisher scoring climbs from each of several starts, in a few thousand evaluations. CMA-ES then searches
around the best peak, in the shape that scoring found, for a higher one that a gradient cannot see.
"""

import math
import warnings
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from estimation.errors import EstimationError
from estimation.executor import mapped
from estimation.fit import Array, Progress, stage
from estimation.term_structure.density import (
    Problem,
    forecast_misses,
    log_posterior,
    slopes,
    system_at,
)
from estimation.term_structure.kalman import filter_forward
from estimation.term_structure.model import coefficients
from estimation.term_structure.priors import NORMAL, constrain, log_prior, unconstrain
from estimation.term_structure.published import published_parameters

ROUNDS = 70  # of scoring, at most
GENERATIONS = 300  # of CMA-ES
_DAMPINGS, _STRIDES = 10.0 ** np.arange(-7, 3), (0.3, 1.0, 2.0)
_FLAT = 0.02  # a smaller gain in the log posterior ends a climb


class Peak(NamedTuple):
    free: Array
    height: float
    climbing: bool = True


def find_peaks(problem: Problem, starts: int, rng: np.random.Generator, progress: Progress) -> list[Peak]:
    """Where each start led, highest first."""
    peaks = _climb(_starts(problem, starts, rng), problem, stage(progress, 0, 0.8))
    evolved = _evolve(peaks[0], problem, rng, stage(progress, 0.8, 0.95))
    rival = _climb([evolved], problem, stage(progress, 0.95, 1))[0]
    return [max(peaks[0], rival, key=lambda peak: peak.height), *peaks[1:]]


def score_and_information(free: Array, problem: Problem) -> tuple[Array, Array]:
    """The log posterior's gradient, and its expected curvature, which is positive definite everywhere."""
    precisions = filter_forward(system_at(free, problem), problem.values).precisions

    def misses(point: Array) -> Array:
        return forecast_misses(system_at(point, problem), problem, precisions)

    def prior(point: Array) -> Array:
        parameters, log_jacobian = constrain(point, problem.priors)
        return np.array(log_prior(parameters, problem.priors) + log_jacobian)

    with np.errstate(all="ignore"):  # a step may cross into unstable ground
        jacobian, prior_slope = (np.nan_to_num(slopes(f, free), posinf=0, neginf=0) for f in (misses, prior))
    errors = np.split(misses(free), 2)[0]
    score = jacobian @ np.r_[-errors, (1 - errors**2) / math.sqrt(2)] + prior_slope
    prior_sd = np.where(problem.priors[:, 0] == NORMAL, problem.priors[:, 2], 1.0)
    return score, jacobian @ jacobian.T + np.diag(prior_sd**-2)


def _starts(problem: Problem, count: int, rng: np.random.Generator) -> list[Peak]:
    """The paper's estimates, then the same with other links to risk aversion, which tell the peaks apart."""
    parameters, found = published_parameters(problem.bonds), list[Peak]()
    while len(found) < count:
        free = unconstrain(parameters, problem.priors)
        height = log_posterior(free, problem)
        if math.isfinite(height):
            found.append(Peak(free, height))
        elif not found:
            raise EstimationError("The model cannot describe these data. Check them for extreme figures.")
        parameters = published_parameters(problem.bonds)
        coef = coefficients(parameters)
        coef["rho_r"], coef["rho_v"] = rng.uniform(0.85, 0.98), rng.normal(0, 0.25)
        coef["sigma_v"][:5] += rng.normal(0, 3, 5)
        coef["risk_price"] = rng.normal(0, 2, coef["risk_price"].shape)
    return found


def _climb(peaks: list[Peak], problem: Problem, progress: Progress) -> list[Peak]:
    for done in range(ROUNDS):
        progress(done / ROUNDS, "Searching for the mode")
        peaks = list(mapped(partial(_score_step, problem=problem), peaks))
    return sorted(peaks, key=lambda peak: -peak.height)


def _score_step(peak: Peak, problem: Problem) -> Peak:
    """The best of several damped Newton steps."""
    if not peak.climbing:
        return peak
    score, information = score_and_information(peak.free, problem)
    scale = np.diag(np.diag(information))
    steps = [np.linalg.solve(information + damping * scale, score) for damping in _DAMPINGS]
    tried = [peak.free, *(peak.free + stride * step for step, stride in product(steps, _STRIDES))]
    heights = [log_posterior(free, problem) for free in tried]
    return Peak(tried[np.argmax(heights)], max(heights), max(heights) > peak.height + _FLAT)


def _evolve(peak: Peak, problem: Problem, rng: np.random.Generator, progress: Progress) -> Peak:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that it cannot plot
        import cma

    root = np.linalg.cholesky(np.linalg.inv(score_and_information(peak.free, problem)[1]))
    settings = {"verbose": -9, "seed": math.nan, "randn": lambda *shape: rng.standard_normal(shape)}
    search = cma.CMAEvolutionStrategy(np.zeros(len(root)), 0.5, settings)
    best = Peak(peak.free, -math.inf)
    for done in range(GENERATIONS):
        progress(done / GENERATIONS, "Searching around the mode")
        points = search.ask()
        tried = [Peak(free, log_posterior(free, problem)) for free in peak.free + np.array(points) @ root.T]
        search.tell(points, [min(peak.height - one.height, 1e12) for one in tried])
        best = max(best, *tried, key=lambda one: one.height)
    return best if math.isfinite(best.height) else peak
