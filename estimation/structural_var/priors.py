"""The five equations, as a table of their same-quarter coefficients with the priors of Table 3."""

from dataclasses import dataclass
from math import gamma

import numpy as np

from estimation.fit import Array
from estimation.structural_var.options import StructuralVarOptions
from estimation.structural_var.sample import (
    GAP,
    INFLATION,
    INSTRUMENT,
    RATE,
    REST_GAP,
    REST_INFLATION,
    SURPLUS,
    YIELD,
)

SUPPLY, DEMAND, MONETARY, FISCAL, BOND = range(5)  # the equations, and their shocks
LEFT_SIDES = (GAP, GAP, RATE, SURPLUS, YIELD)
# A row of (A, C) carries the smoothing weight after its eight entries, for the prior on the lagged rate.
SMOOTHING, ROW_LENGTH = 8, 9

PERSISTENCE = 0.75  # of every variable, in the theory behind the priors and in the Minnesota prior
SMOOTHING_SHAPE = 2.6  # both parameters of its beta prior: mean 0.5, standard deviation 0.2
TAYLOR_GAP, TAYLOR_INFLATION = 0.5, 1.5

SMOOTHING_LABEL = "ECB: interest-rate smoothing"
DEMAND_SLOPE = "Demand: inflation"
FISCAL_GAP, FISCAL_INFLATION = "Primary balance: output gap", "Primary balance: inflation"
EVENTS_LABEL = "Bond yield: political events"


@dataclass(frozen=True)
class Coefficient:
    """A right-hand-side coefficient. Its prior is Student's t with three degrees of freedom."""

    label: str
    equation: int
    terms: dict[int, float]  # what it multiplies: weights by position
    mode: float
    scale: float = 0.4
    sign: int = 0  # +1 or -1 where the sign is restricted

    def density(self, x: Array) -> Array:
        cut = self.sign * self.mode / (np.sqrt(3) * self.scale)
        allowed_mass = 0.5 + (np.arctan(cut) + cut / (1 + cut**2)) / np.pi if self.sign else 1.0
        student = 2 / (np.pi * np.sqrt(3) * self.scale) / (1 + ((x - self.mode) / self.scale) ** 2 / 3) ** 2
        return student * (self.sign * x >= 0) / allowed_mass


def coefficients(options: StructuralVarOptions) -> list[Coefficient]:
    """A parameter vector holds these in order, then the smoothing weight."""
    weight = options.italy_weight
    area_gap = {GAP: weight, REST_GAP: 1 - weight}
    area_inflation = {INFLATION: weight, REST_INFLATION: 1 - weight}
    fiscal_gap, fiscal_inflation, fiscal_rates = fiscal_modes(options.fiscal_discipline)
    bond_gap, bond_inflation, bond_rate = bond_modes(options.maturity)
    joint_gap = [Coefficient("Bond yield: euro-area output gap", BOND, area_gap, bond_gap)]
    separate_gaps = [
        Coefficient("Bond yield: output gap", BOND, {GAP: 1}, weight * bond_gap),
        Coefficient("Bond yield: other members' output gap", BOND, {REST_GAP: 1}, (1 - weight) * bond_gap),
    ]
    events = [Coefficient(EVENTS_LABEL, BOND, {INSTRUMENT: 1}, 0.0, scale=1.0)]
    return [
        Coefficient("Supply: inflation", SUPPLY, {INFLATION: 1}, 2.0, sign=1),
        Coefficient(DEMAND_SLOPE, DEMAND, {INFLATION: 1}, 0.75),
        Coefficient("Demand: shadow rate", DEMAND, {RATE: 1}, -1.0, sign=-1),
        Coefficient("Demand: primary balance", DEMAND, {SURPLUS: 1}, -0.5),
        Coefficient("Demand: bond yield", DEMAND, {YIELD: 1}, 0.0),
        Coefficient("Demand: other members' output gap", DEMAND, {REST_GAP: 1}, 0.0, scale=1.0),
        Coefficient("ECB: euro-area output gap", MONETARY, area_gap, TAYLOR_GAP, sign=1),
        Coefficient("ECB: euro-area inflation", MONETARY, area_inflation, TAYLOR_INFLATION, sign=1),
        Coefficient("ECB: primary balance", MONETARY, {SURPLUS: 1}, 0.0),
        Coefficient("ECB: bond yield", MONETARY, {YIELD: 1}, 0.0),
        Coefficient(FISCAL_GAP, FISCAL, {GAP: 1}, fiscal_gap),
        Coefficient(FISCAL_INFLATION, FISCAL, {INFLATION: 1}, fiscal_inflation),
        Coefficient("Primary balance: shadow rate", FISCAL, {RATE: 1}, fiscal_rates),
        Coefficient("Primary balance: bond yield", FISCAL, {YIELD: 1}, fiscal_rates),
        *(separate_gaps if options.separate_gaps else joint_gap),
        Coefficient("Bond yield: euro-area inflation", BOND, area_inflation, bond_inflation),
        Coefficient("Bond yield: shadow rate", BOND, {RATE: 1}, bond_rate),
        Coefficient("Bond yield: primary balance", BOND, {SURPLUS: 1}, 0.0),
        *(events if options.instrument else []),
    ]


def labels(options: StructuralVarOptions) -> list[str]:
    return [*(coefficient.label for coefficient in coefficients(options)), SMOOTHING_LABEL]


def fiscal_modes(discipline: float) -> tuple[float, float, float]:
    """The surplus's response to the gap, to inflation and to each of the two rates (appendix A.1)."""
    pact_response = 0.15  # to the gap, under the Stability and Growth Pact; to inflation it is zero
    divisor = PERSISTENCE * (1 - PERSISTENCE - discipline)
    to_inflation = discipline * PERSISTENCE / divisor
    to_gap = (pact_response * PERSISTENCE - discipline) * (1 - PERSISTENCE) / divisor
    return to_gap, to_inflation, -to_inflation / 2


def bond_modes(maturity: int) -> tuple[float, float, float]:
    """The yield's response to the gap, to inflation and to the rate, from expected rates (appendix A.2)."""
    quarters, smoothing = 4 * maturity, 0.5
    fading = PERSISTENCE ** np.arange(1, quarters)
    through_rule = (1 - smoothing) * fading.sum() / quarters
    to_rate = (1 + smoothing + smoothing * fading[:-1].sum()) / quarters
    return through_rule * TAYLOR_GAP, through_rule * TAYLOR_INFLATION, to_rate


def loadings(table: list[Coefficient]) -> Array:
    """`terms` as (coefficients, ROW_LENGTH)."""
    return np.array([[one.terms.get(position, 0.0) for position in range(ROW_LENGTH)] for one in table])


def structure(table: list[Coefficient], parameters: Array) -> Array:
    """The rows of (A, C) of appendix A.3, as (..., 5, ROW_LENGTH), from parameters (..., len(table) + 1)."""
    equations = np.eye(len(LEFT_SIDES))[[one.equation for one in table]]
    right_sides = equations.T @ (parameters[..., :-1, None] * loadings(table))
    right_sides[..., MONETARY, :] *= 1 - parameters[..., -1:]
    rows = np.eye(ROW_LENGTH)[list(LEFT_SIDES)] - right_sides
    rows[..., MONETARY, SMOOTHING] = parameters[..., -1]
    return rows


def smoothing_density(x: Array) -> Array:
    return (x * (1 - x)) ** (SMOOTHING_SHAPE - 1) * gamma(2 * SMOOTHING_SHAPE) / gamma(SMOOTHING_SHAPE) ** 2
