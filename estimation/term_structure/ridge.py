"""Coordinates in which the posterior is nearly a ball, so that a random walk can cross it.

Yields are fitted to a few basis points, which pins down their loadings. These are far from linear in the
parameters, so the posterior is a thin, bent ridge that straight jumps fall off. A point is therefore given
as distances across the ridge (the tightest directions at a central point) and along it (the rest), and the
former are measured from where the ridge has bent to. That offset depends only on the distances along, so the
map is a shear: it keeps volume, and the posterior needs no correction. Far from the centre the ridge may be
lost, and then chains seldom go there.
"""

from typing import NamedTuple

import numpy as np

from estimation.fit import Array
from estimation.jit import kernel
from estimation.term_structure.density import (
    Problem,
    forecast_misses,
    log_posterior,
    slopes,
    system_at,
    uncached,
)
from estimation.term_structure.kalman import filter_forward
from estimation.term_structure.mode import score_and_information
from estimation.term_structure.model import EXACT, dynamics, loadings
from estimation.term_structure.priors import constrain

ACROSS = 16  # directions; they come first in a point
_SECANT_STEPS = 8
_CLOSE_ENOUGH = 0.5  # standard deviations


class Ridge(NamedTuple):
    """Distances are in posterior standard deviations, as judged at the centre."""

    problem: Problem
    centre: Array  # in free coordinates
    axes: Array  # (directions, parameters), tightest first
    pull: Array  # (ACROSS, loadings): the distance across that a change in each loading amounts to
    pull_at_centre: Array  # (ACROSS,)
    pull_slopes: Array  # (ACROSS, directions): how the pull would change if the loadings were linear


def ridge_at(centre: Array, problem: Problem) -> Ridge:
    axes, system = _axes(centre, problem), system_at(centre, problem)
    precisions = filter_forward(system, problem.values).precisions
    flat = _flat_loadings(centre, problem)

    def misses_across(distances: Array) -> Array:
        return forecast_misses(system_at(centre + distances @ axes[:ACROSS], problem), problem, precisions)

    def misses_with(other: Array) -> Array:
        design = np.vstack([system.design[: len(EXACT)], other.reshape(len(problem.bonds), -1)])
        return forecast_misses(system._replace(design=design), problem, precisions)

    pull = slopes(misses_across, np.zeros(ACROSS), 1e-4) @ slopes(misses_with, flat).T
    linear = slopes(lambda point: pull @ _flat_loadings(centre + point @ axes, problem), 0 * centre, 1e-4)
    return Ridge(problem, centre, axes, pull, pull @ flat, linear.T.copy())


def _axes(centre: Array, problem: Problem) -> Array:
    covariance = np.linalg.inv(score_and_information(centre, problem)[1])
    sd = np.sqrt(np.diag(covariance))
    variances, directions = np.linalg.eigh(covariance / np.outer(sd, sd))
    return np.ascontiguousarray((directions * np.sqrt(variances)).T * sd)


def from_free(free: Array, ridge: Ridge) -> Array:
    """The inverse of `to_free`."""
    point = np.linalg.solve(ridge.axes.T, free - ridge.centre)
    offset = np.r_[np.zeros(ACROSS), point[ACROSS:]]
    _find_ridge(offset, ridge)
    point[:ACROSS] -= offset[:ACROSS]
    return point


@uncached
def log_density(point: Array, ridge: Ridge) -> float:
    return log_posterior(to_free(point, ridge), ridge.problem)


@uncached
def to_free(point: Array, ridge: Ridge) -> Array:
    moved = point.copy()
    moved[:ACROSS] = 0
    _find_ridge(moved, ridge)
    for i in range(ACROSS):
        moved[i] += point[i]
    return ridge.centre + moved @ ridge.axes


@uncached
def _find_ridge(point: Array, ridge: Ridge) -> None:
    """Move `point` across until that offsets the bend in the loadings, by Broyden's secant method."""
    inverse, step = np.eye(ACROSS), np.zeros(ACROSS)
    for _ in range(_SECANT_STEPS):
        pull = ridge.pull @ _flat_loadings(ridge.centre + point @ ridge.axes, ridge.problem)
        gap = ridge.pull_slopes @ point
        for i in range(ACROSS):
            gap[i] += ridge.pull_at_centre[i] - pull[i] - point[i]
        _learn(inverse, step, inverse @ gap)
        step = inverse @ gap
        for i in range(ACROSS):
            point[i] += step[i]
        if step @ step < _CLOSE_ENOUGH**2:
            return


@kernel
def _learn(inverse: Array, step: Array, still_needed: Array) -> None:
    """Broyden's update of an inverse Jacobian, after a full `step` that left `still_needed`."""
    weights, achieved = step @ inverse, step @ step - step @ still_needed
    for row in range(ACROSS if achieved else 0):
        for column in range(ACROSS):
            inverse[row, column] += still_needed[row] * weights[column] / achieved


@uncached
def _flat_loadings(free: Array, problem: Problem) -> Array:
    _, _, pricing, rates = dynamics(constrain(free, problem.priors)[0])
    return loadings(pricing, rates, problem.bonds).ravel()
