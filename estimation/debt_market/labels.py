"""The equations and their terms in plain words."""

EQUATIONS = {
    "nonresidents": "Demand of non-residents",
    "banks": "Demand of banks",
    "other_financial": "Demand of insurers and funds",
    "households": "Demand of households and firms",
    "bill": "Bill yield",
    "fiscal": "Primary deficit",
    "cost": "Cost of debt",
}

TERMS = {
    "constant": "Constant",
    "speed": "Speed of adjustment",
    "gdp": "Nominal GDP",
    "spread": "Spread",
    "banks": "Banks' holdings",
    "yield_10y": "Ten-year yield",
    "inflation": "Inflation",
    "euribor": "Euribor",
    "growth": "Real growth",
    "interest": "Interest bill",
    "repricing": "Speed of repricing",
    "bills": "Change in the bill yield",
    "indexation": "Change in consumer inflation",
    "momentum": "Change over three quarters",
    "bill_yield": "Bill yield",
    **{f"q{quarter}": f"Constant, quarter {quarter}" for quarter in (1, 2, 3, 4)},
}

_DEMAND = {
    "gdp": "log GDP[-1]",
    "yield_10y": "ten-year yield[-1]",
    "inflation": "inflation[-2]",
    "change": "Change in log holdings",
}
_BILL = {
    "change": "Change in the bill yield",
    "euribor": "change in Euribor",
    "spread": "change in the spread",
    "speed": "(bill yield - Euribor)[-1]",
}
_FISCAL = {
    "change": "Change in primary deficit / GDP",
    "speed": "(primary deficit / GDP)[-1]",
    "growth": "real growth[-1]",
}
_CURRENT = {
    "demand": _DEMAND | {"speed": "log(holdings / GDP)[-1]", "banks": "log(banks' holdings / GDP)[-1]"},
    "bill": _BILL,
    "fiscal": _FISCAL | {"interest": "(a year's interest / GDP)[-1]"},
    "cost": {
        "change": "Change in the cost of debt",
        "repricing": "(cost of new debt - cost of debt)[-1]",
        "bills": "yearly change in the bill yield / 4",
        "indexation": "change in consumer inflation",
    },
}
_PUBLISHED = {
    "demand": _DEMAND | {"speed": "log holdings[-1]", "banks": "log banks' holdings[-1]"},
    "bill": _BILL,
    "fiscal": _FISCAL | {"interest": "interest / GDP"},
    "cost": {
        "change": "Change in the quarterly cost of debt",
        "momentum": "(cost[-1] - cost[-4])",
        "speed": "cost[-1]",
        "yield_10y": "ten-year yield[-1] / 4",
        "bill_yield": "bill yield[-1] / 4",
    },
}
_SHAPES = {"nonresidents": "curvature", "banks": "slope"}
CONSTANTS = {"constant": "", **{f"q{quarter}": f" in Q{quarter}" for quarter in (1, 2, 3, 4)}}


def regressor(equation: str, term: str, is_current: bool, taus: dict[str, float]) -> str:
    """What a coefficient multiplies. The term `change` gives the left-hand side."""
    if term == "spread" and equation in _SHAPES:
        return f"{_SHAPES[equation]}(spread[-1] / {taus[equation]:.3f})"
    written = _CURRENT if is_current else _PUBLISHED
    return written.get(equation, written["demand"])[term]
