"""The debt-market fit as tables."""

import pandas as pd

from estimation.data import Data
from estimation.debt_market.fit import DebtMarketFit
from estimation.debt_market.labels import EQUATIONS, TERMS
from estimation.exhibits import Exhibit


def exhibits(fit: DebtMarketFit, data: Data) -> list[Exhibit]:
    return [_coefficients(fit), _goodness(fit)]


def _coefficients(fit: DebtMarketFit) -> Exhibit:
    rows = [
        (EQUATIONS[name], TERMS[term], equation[term], equation.standard_error(term))
        for name, equation in fit.equations.items()
        for term in equation.terms
    ]
    growth, interest = (fit.fiscal_response(term)[0] for term in ("growth", "interest"))
    return Exhibit(
        "table",
        "Coefficients",
        pd.DataFrame(rows, columns=["Equation", "Term", "Estimate", "Standard error"]),
        f"In the long run the primary surplus rises by {growth:.2f} points for each point of growth and by "
        f"{interest:.2f} for each point of interest.",
    )


def _goodness(fit: DebtMarketFit) -> Exhibit:
    rows = [
        (EQUATIONS[name], equation.observations, equation.r_squared, equation.residual_sd)
        for name, equation in fit.equations.items()
    ]
    return Exhibit(
        "table", "Fit", pd.DataFrame(rows, columns=["Equation", "Quarters", "R-squared", "Residual s.d."])
    )
