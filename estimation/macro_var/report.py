"""The macro VAR as tables."""

import numpy as np
import pandas as pd

from estimation.drivers import DRIVERS
from estimation.exhibits import Exhibit
from estimation.macro_var.fit import MacroVarFit


def exhibits(fit: MacroVarFit) -> list[Exhibit]:
    return [_summary(fit), _coefficients(fit)]


def _summary(fit: MacroVarFit) -> Exhibit:
    shock_sd = np.sqrt(fit.covariances.mean(axis=0).diagonal())
    frame = pd.DataFrame(
        {
            "Variable": DRIVERS.values(),
            "Long run, %": 100 * fit.long_run,
            "Shock s.d., points": 100 * shock_sd,
        }
    )
    return Exhibit(
        "table",
        "Long-run values",
        frame,
        f"Forecasts settle at these sample means unless a scenario changes them. The marginal likelihood "
        f"chose a prior tightness of {fit.tightness:.2f}; {len(fit.coefficients)} stable draws were kept and "
        f"{fit.unstable_draws} explosive ones dropped.",
    )


def _coefficients(fit: MacroVarFit) -> Exhibit:
    terms = [f"{name}, lag {lag + 1}" for lag in range(fit.options.lags) for name in DRIVERS.values()]
    frame = pd.MultiIndex.from_product([DRIVERS.values(), terms], names=["Equation", "Term"]).to_frame(
        index=False
    )
    frame["Mean"] = fit.coefficients.mean(axis=0).ravel()
    frame["Standard deviation"] = fit.coefficients.std(axis=0).ravel()
    return Exhibit("table", "Posterior coefficients", frame)
