"""The responses that scenarios use.

Eighty quarters of data say little about the distant future: left alone, a lasting tightening keeps output
below potential for ever, and a few draws explode. So the VAR speaks for five years, and its last response
then fades in a straight line over five more.
"""

import numpy as np

from estimation.fit import Array
from estimation.links import Multiplier, ShockResponse
from estimation.structural_var.draws import Draws
from estimation.structural_var.priors import BOND, FISCAL
from estimation.structural_var.sample import GAP, INFLATION, SURPLUS, YIELD

TRUSTED, FADING = 20, 20  # quarters


def lasting_tightening(draws: Draws) -> Array:
    """Responses (draws, TRUSTED, variables) to the fiscal shocks that hold the balance one point higher.

    Each shock offsets the VAR's own fiscal rule and stabilisers, so that equation drops out of the result.
    """
    to_one_shock = draws.responses(TRUSTED)[..., FISCAL]
    path = np.zeros_like(to_one_shock)
    for quarter in range(TRUSTED):
        shock = (1 - path[:, quarter, SURPLUS]) / to_one_shock[:, 0, SURPLUS]
        path[:, quarter:] += shock[:, None, None] * to_one_shock[:, : TRUSTED - quarter]
    return path


def multiplier(draws: Draws, quarters: int) -> Multiplier:
    path = lasting_tightening(draws)
    prices = _faded(path[..., INFLATION], quarters)
    for quarter in range(4, quarters):  # from year-on-year inflation to the level
        prices[:, quarter] += prices[:, quarter - 4]
    output = _faded(path[..., GAP], quarters)
    return Multiplier(
        output=np.stack([output, output], axis=1),
        prices=np.stack([prices, prices], axis=1),
        includes_stabilisers=True,
    )


def political_shock(draws: Draws, pass_through: float, quarters: int) -> ShockResponse:
    """A bond shock, with the Bund yield taken as unmoved."""
    path = draws.responses(TRUSTED)[..., BOND]
    spread = pass_through * path[..., YIELD]
    size = 1 / spread.mean(axis=0).max()
    return ShockResponse(
        spread=_faded(size * spread, quarters),
        output=_faded(size * path[..., GAP], quarters),
        inflation=_faded(size * path[..., INFLATION], quarters),
    )


def _faded(path: Array, quarters: int) -> Array:
    ahead = np.arange(quarters)
    left = np.clip((TRUSTED + FADING - 1 - ahead) / FADING, 0, 1)
    return path[:, np.minimum(ahead, TRUSTED - 1)] * left
