"""A Kalman filter and smoother for stationary states, independent errors and any missing values.

Three things make it fast. Series are taken one at a time, so nothing is inverted. States that have been
observed exactly drop out of the arithmetic if they come last, so order the states from least to best known
and put the exact series first. And once the covariance has settled, the periods up to the next change in
the pattern of missing values are filtered together.
"""

import math
from typing import NamedTuple

import numpy as np

from estimation.fit import Array
from estimation.jit import kernel

_SETTLED = 1e-10  # a period's change in each covariance, relative to the two standard deviations


class StateSpace(NamedTuple):
    """state[t] = transition @ state[t-1] + impact @ shocks[t], seen as design @ state[t] + errors[t]."""

    transition: Array  # (states, states)
    impact: Array  # (states, shocks)
    design: Array  # (series, states)
    error_sd: Array  # (series,), zero for an exact series
    start: Array  # (states, states): the stationary covariance


class Filtered(NamedTuple):
    """Each figure is forecast from earlier periods and earlier series. A missing one leaves zeros."""

    log_likelihood: float
    errors: Array  # (periods, series)
    precisions: Array  # (periods, series): one over each error's variance
    gains: Array  # (periods, series, states), of which only the rows `gain_of` are filled
    gain_of: Array  # (periods,)


class Smoothed(NamedTuple):
    states: Array  # (periods, states)
    shocks: Array  # (periods, shocks); zero in the first period, whose state is the starting point


def smooth(system: StateSpace, values: Array) -> Smoothed:
    """The expected states and shocks, given all of `values`."""
    scores = _look_back(system, filter_forward(system, values))
    shocks = scores @ system.impact
    shocks[0] = 0
    return Smoothed(propagate(system, system.start @ scores[0], shocks), shocks)


def propagate(system: StateSpace, start: Array | float, shocks: Array) -> Array:
    """The states that follow from the first period's state and the shocks of later periods."""
    states = shocks @ system.impact.T
    states[0] = start
    _accumulate(system.transition, states)
    return states


@kernel
def filter_forward(system: StateSpace, values: Array) -> Filtered:
    """Run through `values`: (periods, series), with NaN where a figure is missing."""
    periods, (series, states) = len(values), system.design.shape
    transposed, shock_covariance = system.transition.T.copy(), system.impact @ system.impact.T
    mean, covariance, scratch = np.zeros(states), system.start.copy(), np.empty((states, states))
    errors, precisions = np.zeros((periods, series)), np.zeros((periods, series))
    gains, gain_of = np.empty((periods, series, states)), np.empty(periods, np.int64)
    total, t = 0.0, 0
    while t < periods:
        before = covariance.copy()
        constant = _observe(system, values[t], covariance, gains[t], precisions[t])
        np.dot(np.dot(system.transition, covariance, scratch), transposed, covariance)
        if _add_shocks(covariance, shock_covariance, before):
            end = _next_change(values, t)
            _advance_settled(system, values[t:end], gains[t], mean, errors[t:end])
        else:
            end = t + 1
            mean = _advance(system, values[t], gains[t], mean, errors[t])
        for period in range(t, end):
            gain_of[period], misfit = t, constant
            for i in range(series):
                precisions[period, i] = precisions[t, i]
                misfit += errors[period, i] ** 2 * precisions[t, i]
            total += misfit
        t = end
    return Filtered(-0.5 * total, errors, precisions, gains, gain_of)


@kernel
def _observe(system: StateSpace, values: Array, covariance: Array, gains: Array, precisions: Array) -> float:
    """Condition `covariance` on one period's figures. Returns the log determinant of 2 pi times theirs."""
    design, width, log_determinant = system.design, len(covariance), 0.0
    moves = np.empty(width)  # each state's covariance with the figure
    gains.fill(0)
    for i in range(len(values)):
        if math.isnan(values[i]):
            continue
        variance = system.error_sd[i] ** 2
        for row in range(width):
            move = 0.0
            for column in range(width):
                move += covariance[row, column] * design[i, column]
            moves[row] = move
            variance += design[i, row] * move
        for row in range(width):
            gain = gains[i, row] = moves[row] / variance
            for column in range(row + 1 if gain else 0):
                left = covariance[row, column] - gain * moves[column]
                covariance[row, column] = covariance[column, row] = left
        precisions[i] = 1 / variance
        log_determinant += math.log(2 * math.pi * variance)
        while width > 0 and covariance[width - 1, width - 1] == 0:
            width -= 1
    return log_determinant


@kernel
def _add_shocks(covariance: Array, shock_covariance: Array, before: Array) -> bool:
    """Complete the forecast covariance, and say whether it has settled.

    It is made exactly symmetric: on some processors a product is not, and known states would keep a residue.
    """
    settled = True
    for row in range(len(covariance)):
        for column in range(row + 1):
            covariance[row, column] += shock_covariance[row, column]
            covariance[column, row] = covariance[row, column]
            change = covariance[row, column] - before[row, column]
            settled &= change**2 <= _SETTLED**2 * before[row, row] * before[column, column]
    return settled


@kernel
def _advance(system: StateSpace, values: Array, gains: Array, mean: Array, errors: Array) -> Array:
    """Fill in one period's forecast errors, revising `mean` by each, and return the next period's mean."""
    design = system.design
    for i in range(len(values)):
        error = values[i]
        if not math.isnan(error):
            for state in range(len(mean)):
                error -= design[i, state] * mean[state]
            for state in range(len(mean)):
                mean[state] += gains[i, state] * error
            errors[i] = error
    return system.transition @ mean


@kernel
def _advance_settled(system: StateSpace, values: Array, gains: Array, mean: Array, errors: Array) -> None:
    """`_advance` over periods that share their gains, by matrix products. Moves `mean` in place."""
    series, states = system.design.shape
    to_mean, to_errors = _settled_step(system, values[0], gains)
    given = np.zeros((len(values), states + series))
    for t in range(len(values)):
        for i in range(series):
            given[t, states + i] = 0.0 if math.isnan(values[t, i]) else values[t, i]
    from_values = given @ to_mean.T
    for t in range(len(values)):
        for state in range(states):
            given[t, state] = mean[state]
        for row in range(states):
            ahead = from_values[t, row]
            for state in range(states):
                ahead += to_mean[row, state] * given[t, state]
            mean[row] = ahead
    np.dot(given, to_errors.T, errors)


@kernel
def _settled_step(system: StateSpace, values: Array, gains: Array) -> tuple[Array, Array]:
    """The next mean and the forecast errors, as matrices on this period's mean and figures stacked."""
    series, states = system.design.shape
    revised, errors = np.zeros((states, states + series)), np.zeros((series, states + series))
    for state in range(states):
        revised[state, state] = 1
    for i in range(series):
        if not math.isnan(values[i]):
            forecast = system.design[i] @ revised
            for k in range(states + series):
                errors[i, k] = (k == states + i) - forecast[k]
            for state in range(states):
                gain = gains[i, state]
                for k in range(states + series if gain else 0):
                    revised[state, k] += gain * errors[i, k]
    return system.transition @ revised, errors


@kernel
def _next_change(values: Array, first: int) -> int:
    """The next period in which other series are missing than in `first`."""
    for t in range(first + 1, len(values)):
        for i in range(values.shape[1]):
            if math.isnan(values[t, i]) != math.isnan(values[first, i]):
                return t
    return len(values)


@kernel
def _look_back(system: StateSpace, filtered: Filtered) -> Array:
    """Each period's score: the gradient of the log likelihood with respect to its forecast state."""
    series, states = system.design.shape
    scores = np.zeros((len(filtered.errors) + 1, states))
    for t in range(len(filtered.errors) - 1, -1, -1):
        np.dot(scores[t + 1], system.transition, scores[t])
        for i in range(series - 1, -1, -1):
            weight = filtered.errors[t, i] * filtered.precisions[t, i]
            for state in range(states):
                weight -= filtered.gains[filtered.gain_of[t], i, state] * scores[t, state]
            for state in range(states):
                scores[t, state] += weight * system.design[i, state]
    return scores[:-1]


@kernel
def _accumulate(transition: Array, states: Array) -> None:
    for t in range(1, len(states)):
        for row in range(len(transition)):
            for column in range(len(transition)):
                states[t, row] += transition[row, column] * states[t - 1, column]
