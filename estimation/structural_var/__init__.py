"""Fiscal policy and bondholders: the structural VAR of Staffa and von Schweinitz (2024)."""

from estimation.registry import Model
from estimation.structural_var.estimator import estimate, sensitivity
from estimation.structural_var.events import Events, dated_events
from estimation.structural_var.fit import StructuralVarFit
from estimation.structural_var.news import events_from_news
from estimation.structural_var.options import StructuralVarOptions

__all__ = [
    "MODEL",
    "Events",
    "StructuralVarFit",
    "StructuralVarOptions",
    "dated_events",
    "events_from_news",
    "sensitivity",
]

MODEL = Model(options=StructuralVarOptions, fit=StructuralVarFit, estimate=estimate)
