"""What a user should know before relying on a fit."""

import numpy as np

from estimation.data import Data
from estimation.debt_market.history import CONSUMER_PRICES, SERIES, held_back_by
from estimation.debt_market.labels import EQUATIONS, TERMS
from estimation.debt_market.options import DebtMarketOptions
from estimation.debt_market.regression import Equation

CLEARLY = 2.0  # standard errors
WEAK_R_SQUARED = 0.2
DECISIVE = ("cost", "yield_10y")  # however slightly wrong, it reverses the cost of every shock to the spread

# The sign that economics expects, and what the other would mean. Banks' shape falls as the spread rises.
EXPECTED_SIGNS = {
    ("nonresidents", "gdp"): (1, "they hold less as the economy grows"),
    ("nonresidents", "spread"): (1, "demand lacks the paper's hump in the spread"),
    ("banks", "gdp"): (1, "they hold less as the economy grows"),
    ("banks", "spread"): (-1, "they buy less as the spread rises"),
    ("other_financial", "banks"): (1, "they sell when banks buy"),
    ("households", "yield_10y"): (1, "they buy less as yields rise"),
    ("bill", "euribor"): (1, "bill yields fall when Euribor rises"),
    ("bill", "spread"): (1, "bill yields fall when the spread rises"),
    ("fiscal", "growth"): (-1, "growth widens the deficit"),
    ("fiscal", "interest"): (-1, "a higher interest bill loosens the budget"),
    ("cost", "yield_10y"): (1, "higher yields make debt cheaper"),
    ("cost", "bill_yield"): (1, "higher yields make debt cheaper"),
    ("cost", "bills"): (1, "higher yields make debt cheaper"),
    ("cost", "indexation"): (1, "inflation makes index-linked debt cheaper"),
}


def cautions(equations: dict[str, Equation], data: Data, options: DebtMarketOptions) -> tuple[str, ...]:
    """These follow the fit onto every run and briefing, so lesser doubts are left to `weaknesses`."""
    found = [
        f"{EQUATIONS[name]}: {fault}"
        for name, equation in equations.items()
        for fault in [*_instability(equation), *_wrong_signs(name, equation, CLEARLY)]
    ]
    if late := held_back_by(data):
        end = min(data[name].dropna().index.max() for name in SERIES)
        found.append(f"Runs start at {end}, the last complete quarter: {', '.join(late)} held it back.")
    if options.is_current and CONSUMER_PRICES not in data:
        found.append(f"There are no data for {CONSUMER_PRICES}, so the GDP deflator stands in for it.")
    return tuple(found)


def weaknesses(name: str, equation: Equation) -> list[str]:
    """Every doubt that the estimates alone raise, as clauses."""
    found = [*_instability(equation), *_wrong_signs(name, equation, 0.0)]
    if equation.r_squared < 0:
        found.append("the fit is very weak: it does worse than assuming the average change every quarter.")
    elif equation.r_squared < WEAK_R_SQUARED:
        found.append(f"the fit is weak: it explains {equation.r_squared:.0%} of quarterly changes.")
    return found


def largest_root(equation: Equation) -> float:
    """Of the equation's own dynamics: the share of a gap that is left a quarter later. Stable below 1."""
    own = dict(zip(equation.terms, equation.coefficients, strict=True))
    momentum = own.get("momentum", 0.0)  # on the first lag less the fourth
    first_lag = 1 + own.get("speed", 0.0) - own.get("repricing", 0.0) + momentum
    return float(np.abs(np.roots([1, -first_lag, 0, 0, momentum])).max())


def _instability(equation: Equation) -> list[str]:
    root = largest_root(equation)
    fault = f"the equation is unstable, so it does not return to a long-run level (its root is {root:.2f})."
    return [fault] if root >= 1 else []


def _wrong_signs(name: str, equation: Equation, margin: float) -> list[str]:
    """Those more than `margin` standard errors on the wrong side of zero."""
    found = []
    for term in equation.terms:
        sign, meaning = EXPECTED_SIGNS.get((name, term), (0, ""))
        distance = -sign * equation[term] / equation.standard_error(term)
        if distance > (0 if (name, term) == DECISIVE else margin):
            doubt = "" if distance > CLEARLY else " It is within two standard errors of zero."
            found.append(f"'{TERMS[term]}' has the wrong sign ({equation[term]:.2g}), so {meaning}.{doubt}")
    return found
