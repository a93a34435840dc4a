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
