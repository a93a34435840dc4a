"""The priors of the paper's Table 1, with a name in plain words for each parameter."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from estimation.fit import Array
from estimation.jit import kernel
from estimation.term_structure.model import COEFFICIENTS, COUNTRIES, PRICED, SPREAD_DRIVERS, STATE_NAMES

NORMAL, BETA, GAMMA, INVERSE_GAMMA = range(4)


class Prior(NamedTuple):
    name: str
    family: int
    mean: float
    sd: float


def priors(yield_names: Sequence[str]) -> list[Prior]:
    """One a parameter, in the order of the model's parameter vector."""
    by_field = _policy_rule() | _persistence() | _macro_lags() | _shocks() | _pricing()
    errors = [Prior(f"Error size: {name}", INVERSE_GAMMA, 1e-4, 1e-3) for name in yield_names]
    return [prior for field in COEFFICIENTS.names or () for prior in by_field[field]] + errors


def _policy_rule() -> dict[str, list[Prior]]:
    return {
        "rho_r": [Prior("Policy rule: smoothing", BETA, 0.8, 0.05)],
        "rho_pi": [Prior("Policy rule: response to inflation", GAMMA, 1.5, 0.25)],
        "rho_y": [Prior("Policy rule: response to output", GAMMA, 0.5, 0.15)],
        "rho_v": [Prior("Policy rule: response to risk aversion", NORMAL, 0, 0.25)],
    }


def _persistence() -> dict[str, list[Prior]]:
    names = {
        "rho_vv": ["risk aversion"],
        "rho_target": ["inflation target"],
        "rho_c": ["common factor"],
        "rho_d": _DEBTS,
    }
    return {field: [Prior(f"Persistence: {n}", BETA, 0.9, 0.1) for n in names[field]] for field in names}


def _macro_lags() -> dict[str, list[Prior]]:
    gaps, found = {"y": "output", "pi": "inflation"}, {}
    for left, name in gaps.items():
        equation = f"{name.capitalize()} on"
        found[f"rho_{left}_r"] = [Prior(f"{equation} the short rate", NORMAL, -0.2, 0.15)]
        found[f"rho_{left}_v"] = [Prior(f"{equation} risk aversion", NORMAL, 0, 0.25)]
        for right, other in gaps.items():
            found[f"rho_{left}_{right}"] = [
                Prior(
                    f"{equation} {other}, lag {lag}", NORMAL, 0.9 * (left == right and lag == 1), 0.15 / lag
                )
                for lag in (1, 2, 3)
            ]
    return found


def _shocks() -> dict[str, list[Prior]]:
    sizes = {
        "sigma_r": ["short rate"],
        "sigma_pi": ["inflation"],
        "sigma_y": ["output"],
        "sigma_target": ["inflation target"],
        "sigma_d": _DEBTS,
    }
    impacts = {
        "sigma_y_pi": ["inflation on output"],
        "sigma_y_target": ["inflation target on output"],
        "sigma_pi_target": ["inflation target on inflation"],
        "sigma_v": [f"{STATE_NAMES[shock]} on risk aversion" for shock in PRICED],
    }
    return {
        **{
            field: [Prior(f"Shock size: {n}", INVERSE_GAMMA, 0.01, 0.2) for n in sizes[field]]
            for field in sizes
        },
        **{field: [Prior(f"Impact: {n}", NORMAL, 0, 2) for n in impacts[field]] for field in impacts},
    }


def _pricing() -> dict[str, list[Prior]]:
    return {
        "risk_price": [Prior(f"Price of risk: {STATE_NAMES[shock]}", NORMAL, 0, 25) for shock in PRICED],
        "psi": [
            Prior(f"{country}'s spread on {STATE_NAMES[state]}", NORMAL, 0, 2)
            for country in _BORROWERS
            for state in SPREAD_DRIVERS
        ],
        "psi_d": [Prior(f"{country}'s spread on its debt", NORMAL, 0, 2) for country in _BORROWERS],
    }


_BORROWERS = list(COUNTRIES.values())[1:]
_DEBTS = [f"{country}'s debt" for country in _BORROWERS]


def as_table(priors: Sequence[Prior]) -> Array:
    """Rows of (family, a, b), in the terms of `log_prior`."""
    return np.array([(prior.family, *_natural_terms(prior)) for prior in priors], dtype=float)


def _natural_terms(prior: Prior) -> tuple[float, float]:
    mean, variance = prior.mean, prior.sd**2
    if prior.family == BETA:
        size = mean * (1 - mean) / variance - 1
        return mean * size, (1 - mean) * size
    if prior.family == GAMMA:
        return mean**2 / variance, mean / variance
    if prior.family == INVERSE_GAMMA:
        shape = 2 + mean**2 / variance
        return shape, mean * (shape - 1)
    return mean, prior.sd


@kernel
def log_prior(parameters: Array, table: Array) -> float:
    """Up to a constant; minus infinity outside a prior's range."""
    total = 0.0
    for i, x in enumerate(parameters):
        family, a, b = table[i, 0], table[i, 1], table[i, 2]
        if family == NORMAL:
            total -= 0.5 * ((x - a) / b) ** 2
        elif x <= 0 or (family == BETA and x >= 1):
            return -math.inf
        elif family == BETA:
            total += (a - 1) * math.log(x) + (b - 1) * math.log1p(-x)
        elif family == GAMMA:
            total += (a - 1) * math.log(x) - b * x
        else:
            total -= (a + 1) * math.log(x) + b / x
    return total


@kernel
def constrain(free: Array, table: Array) -> tuple[Array, float]:
    """From logits of shares and logs of positive parameters to the parameters, with the log Jacobian."""
    parameters, log_jacobian = free.copy(), 0.0
    for i, x in enumerate(free):
        if table[i, 0] == BETA:
            parameters[i] = 1 / (1 + math.exp(-x))
            log_jacobian += 2 * math.log(parameters[i]) - x
        elif table[i, 0] != NORMAL:
            parameters[i] = math.exp(x)
            log_jacobian += x
    return parameters, log_jacobian


def unconstrain(parameters: Array, table: Array) -> Array:
    free, share, positive = parameters.copy(), table[:, 0] == BETA, table[:, 0] != NORMAL
    free[positive] = np.log(parameters[positive])
    free[share] -= np.log1p(-parameters[share])
    return free
