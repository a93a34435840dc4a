"""A Bayesian VAR for growth, inflation, Euribor and the Bund yield."""

from estimation.macro_var.estimate import estimate
from estimation.macro_var.fit import MacroVarFit, MacroVarOptions
from estimation.registry import Model

MODEL = Model(options=MacroVarOptions, fit=MacroVarFit, estimate=estimate)

__all__ = ["MODEL", "MacroVarFit", "MacroVarOptions", "estimate"]
