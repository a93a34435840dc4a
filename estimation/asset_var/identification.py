"""Which same-quarter links are free: the pattern of Gamma0."""

import numpy as np

from estimation.asset_var.options import INSTRUMENTS, LABELS, AssetVarOptions, in_sentence
from estimation.fit import Array


def free_links(options: AssetVarOptions) -> dict[str, list[str]]:
    """For each equation, the variables that have a free coefficient in it. Its own comes last."""
    by_text = options.identification == "text"
    economy = [name for name in options.variables if name not in ("share_prices", *INSTRUMENTS)]
    others = {
        "share_prices": [*INSTRUMENTS, *economy],
        "spending": [] if by_text else ["revenue"],
        "revenue": ["spending"],
    }
    others |= {name: [*(INSTRUMENTS if by_text else ()), *economy[:i]] for i, name in enumerate(economy)}
    return {name: [*others[name], name] for name in options.variables}


def directions(options: AssetVarOptions) -> list[Array]:
    """For each row of Gamma0, the vectors (free coefficients, variables) of which it is a combination."""
    unit = dict(zip(options.variables, np.eye(len(options.variables)), strict=True))

    def direction(equation: str, variable: str) -> Array:
        if variable != equation or equation not in INSTRUMENTS:
            return unit[variable]
        automatic = options.elasticities(equation)._asdict()
        return unit[variable] - sum(elasticity * unit[name] for name, elasticity in automatic.items())

    return [np.array([direction(row, name) for name in free]) for row, free in free_links(options).items()]


def free_coefficients(gamma0: Array, options: AssetVarOptions) -> dict[str, Array]:
    """By name: each shock's size, and each free link with its equation solved for its own variable."""
    at = options.variables.index
    named: dict[str, Array] = {}
    for equation, (*others, _) in free_links(options).items():
        row = gamma0[..., at(equation), :]
        own = row[..., at(equation)]
        named |= {f"{LABELS[equation]} on {in_sentence(name)}": -row[..., at(name)] / own for name in others}
        named[f"{LABELS[equation]}: size of the shock"] = 1 / own
    return named
