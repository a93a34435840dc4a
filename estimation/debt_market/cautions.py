"""What a user should know before relying on a fit."""

from estimation.data import Data
from estimation.debt_market.history import CONSUMER_PRICES, SERIES, held_back_by
from estimation.debt_market.labels import EQUATIONS
from estimation.debt_market.options import DebtMarketOptions
from estimation.debt_market.regression import Equation


def cautions(equations: dict[str, Equation], data: Data, options: DebtMarketOptions) -> tuple[str, ...]:
    found = [
        f"{EQUATIONS[name]}: the equation is unstable, so it does not return to a long-run level."
        for name, equation in equations.items()
        if "speed" in equation.terms and not -2 < equation["speed"] < 0
    ]
    if late := held_back_by(data):
        end = min(data[name].dropna().index.max() for name in SERIES)
        found.append(f"Runs start at {end}, the last complete quarter: {', '.join(late)} held it back.")
    if options.is_current and CONSUMER_PRICES not in data:
        found.append(f"There are no data for {CONSUMER_PRICES}, so the GDP deflator stands in for it.")
    return tuple(found)
