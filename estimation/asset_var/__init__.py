"""Spending, revenue and asset prices: the simultaneous VAR with debt feedback of Afonso and Sousa (2009)."""

from estimation.asset_var.estimate import estimate
from estimation.asset_var.fit import AssetVarFit
from estimation.asset_var.options import AssetVarOptions
from estimation.registry import Model

MODEL = Model(options=AssetVarOptions, fit=AssetVarFit, estimate=estimate)
