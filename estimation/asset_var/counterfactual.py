"""History replayed with some shocks shut off, at the peak of the posterior."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from estimation.asset_var.dynamics import Parameters, System
from estimation.asset_var.history import History
from estimation.asset_var.options import INSTRUMENTS


def without(shut_off: Collection[str], history: History, peak: Parameters) -> pd.DataFrame:
    """The variables and debt by quarter. With nothing shut off these are the data."""
    variables = history.options.variables
    system = System(variables, peak, history.past())
    shocks = system.shocks(history.explained, history.regressors())
    path = system.replay(shocks * ~np.isin(variables, list(shut_off)))
    return pd.DataFrame(path[0], index=history.quarters, columns=[*variables, "debt"])


def decomposition(history: History, peak: Parameters) -> dict[str, pd.DataFrame]:
    """Parts that add up to the data. Debt makes the model non-linear, so shocks are removed in turn."""
    steps = ((), ("spending",), INSTRUMENTS, history.options.variables)
    actual, no_spending, no_fiscal, calm = (without(shut_off, history, peak) for shut_off in steps)
    return {
        "Spending shocks": actual - no_spending,
        "Revenue shocks": no_spending - no_fiscal,
        "Other shocks": no_fiscal - calm,
        "No shocks": calm,
    }
