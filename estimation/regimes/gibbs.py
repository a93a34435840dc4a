"""Multi-move Gibbs sampling of a regression that switches between two regimes, with a common variance."""

from typing import NamedTuple

import numpy as np

from estimation.fit import Array
from estimation.jit import kernel


class Problem(NamedTuple):
    """A coefficient common to both regimes has a column in both designs; one that switches, in its own."""

    explained: Array  # (periods,)
    designs: Array  # (2, periods, coefficients)
    observed: Array  # (periods,): the regimes carry on through periods left out, which tell nothing of them
    prior_mean: Array  # (coefficients,)
    prior_precision: Array
    stay_prior: tuple[float, float]  # beta
    variance_prior: tuple[float, float]  # inverse gamma: shape and scale


class Chain(NamedTuple):
    coefficients: Array  # (draws, coefficients)
    variance: Array  # (draws,)
    stay: Array  # (draws, 2)
    last: Array  # (draws,): the chance of regime 1 in the last period
    regimes: Array  # (draws, periods)


def run_chain(problem: Problem, start: Array, draws: int, rng: np.random.Generator) -> Chain:
    """From the regimes in `start` (periods,). The regimes are not ordered: the caller names them."""
    chain = Chain(
        coefficients=np.empty((draws, len(problem.prior_mean))),
        variance=np.empty(draws),
        stay=np.empty((draws, 2)),
        last=np.empty(draws),
        regimes=np.empty((draws, len(start)), dtype=np.int8),
    )
    _gibbs(problem, start.astype(np.int64), chain, rng)
    return chain


def log_likelihood(problem: Problem, coefficients: Array, variance: float, stay: Array) -> float:
    """With the regimes summed out."""
    errors = _errors(problem, coefficients)
    filtered = hamilton_filter(errors, variance, stay)[:-1]
    expected = np.r_[_steady_state(stay[0], stay[1], 1), filtered * stay[1] + (1 - filtered) * (1 - stay[0])]
    densities = -(errors**2 / variance + np.log(2 * np.pi * variance)) / 2 + np.log([1 - expected, expected])
    return np.logaddexp(*densities)[problem.observed].sum()


@kernel
def _gibbs(problem: Problem, regimes: Array, chain: Chain, rng: np.random.Generator) -> None:
    variance, stay = 1.0, np.full(2, 0.9)
    for draw in range(len(chain.last)):
        coefficients = _draw_coefficients(problem, regimes, variance, rng)
        errors = _errors(problem, coefficients)
        variance = _draw_variance(problem, errors, regimes, rng)
        _update_stay(stay, problem.stay_prior, regimes, rng)
        filtered = hamilton_filter(errors, variance, stay)
        _draw_regimes(regimes, filtered, stay, rng)
        chain.variance[draw], chain.last[draw] = variance, filtered[-1]
        chain.stay[draw, 0], chain.stay[draw, 1] = stay[0], stay[1]
        for i in range(len(coefficients)):  # loops compile far quicker than assignments to slices
            chain.coefficients[draw, i] = coefficients[i]
        for t in range(len(regimes)):
            chain.regimes[draw, t] = regimes[t]


@kernel
def hamilton_filter(errors: Array, variance: float, stay: Array) -> Array:
    """The chance of regime 1 given the data so far, from the steady state and each regime's errors."""
    filtered = np.empty(errors.shape[1])
    chance = _steady_state(stay[0], stay[1], 1)
    for t in range(len(filtered)):
        odds_against = (
            (1 - chance) / chance * np.exp((errors[1, t] ** 2 - errors[0, t] ** 2) / (2 * variance))
        )
        filtered[t] = 1 / (1 + odds_against)
        chance = filtered[t] * stay[1] + (1 - filtered[t]) * (1 - stay[0])
    return filtered


@kernel
def _steady_state(stay_0: float, stay_1: float, regime: int) -> float:
    return (1 - (stay_0 if regime else stay_1)) / (2 - stay_0 - stay_1)


@kernel
def _draw_regimes(regimes: Array, filtered: Array, stay: Array, rng: np.random.Generator) -> None:
    regimes[-1] = rng.random() < filtered[-1]
    for t in range(len(regimes) - 2, -1, -1):
        from_1 = filtered[t] * (stay[1] if regimes[t + 1] else 1 - stay[1])
        from_0 = (1 - filtered[t]) * (1 - stay[0] if regimes[t + 1] else stay[0])
        regimes[t] = rng.random() * (from_0 + from_1) < from_1


@kernel
def _update_stay(stay: Array, prior: tuple[float, float], regimes: Array, rng: np.random.Generator) -> None:
    """The beta draw ignores that the first regime comes from the steady state; a Metropolis step mends it."""
    moves = np.zeros((2, 2))
    for t in range(1, len(regimes)):
        moves[regimes[t - 1], regimes[t]] += 1
    stay_0 = rng.beta(prior[0] + moves[0, 0], prior[1] + moves[0, 1])
    stay_1 = rng.beta(prior[0] + moves[1, 1], prior[1] + moves[1, 0])
    if rng.random() * _steady_state(stay[0], stay[1], regimes[0]) < _steady_state(stay_0, stay_1, regimes[0]):
        stay[0], stay[1] = stay_0, stay_1


@kernel
def _errors(problem: Problem, coefficients: Array) -> Array:
    """(2, periods), zero where nothing is observed."""
    errors = np.zeros(problem.designs.shape[:2])
    for regime in range(2):
        for t in range(len(problem.explained)):
            if problem.observed[t]:
                error = problem.explained[t]
                for i in range(len(coefficients)):
                    error -= problem.designs[regime, t, i] * coefficients[i]
                errors[regime, t] = error
    return errors


@kernel
def _draw_variance(problem: Problem, errors: Array, regimes: Array, rng: np.random.Generator) -> float:
    shape, scale = problem.variance_prior
    for t in range(len(regimes)):
        shape += problem.observed[t] / 2
        scale += errors[regimes[t], t] ** 2 / 2
    return scale / rng.standard_gamma(shape)


@kernel
def _draw_coefficients(problem: Problem, regimes: Array, variance: float, rng: np.random.Generator) -> Array:
    count = len(problem.prior_mean)
    precision, shift = np.zeros((count, count)), np.zeros(count)
    for i in range(count):
        precision[i, i] = problem.prior_precision[i]
        shift[i] = problem.prior_precision[i] * problem.prior_mean[i]
    for t in range(len(regimes)):
        if problem.observed[t]:
            for i in range(count):
                weighted = problem.designs[regimes[t], t, i] / variance
                shift[i] += weighted * problem.explained[t]
                for j in range(i + 1):
                    precision[i, j] += weighted * problem.designs[regimes[t], t, j]
    return _draw_normal(precision, shift, rng)


@kernel
def _draw_normal(precision: Array, shift: Array, rng: np.random.Generator) -> Array:
    """From N(precision^-1 shift, precision^-1), given the lower triangle. Overwrites both arguments.

    Written out because at this size a call to LAPACK costs more than the arithmetic.
    """
    root, count = precision, len(shift)
    for i in range(count):
        for j in range(i + 1):
            for k in range(j):
                root[i, j] -= root[i, k] * root[j, k]
            root[i, j] = np.sqrt(root[i, i]) if i == j else root[i, j] / root[j, j]
        for k in range(i):
            shift[i] -= root[i, k] * shift[k]
        shift[i] /= root[i, i]
    for i in range(count - 1, -1, -1):
        shift[i] += rng.standard_normal()
        for k in range(i + 1, count):
            shift[i] -= root[k, i] * shift[k]
        shift[i] /= root[i, i]
    return shift
