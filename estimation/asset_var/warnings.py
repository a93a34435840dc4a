"""When the multipliers should not be believed, in words for whoever runs a scenario on them."""

import numpy as np

from estimation.asset_var.fit import AssetVarFit
from estimation.asset_var.options import MEASURES
from estimation.fit import Array

NEAR_ZERO = 0.1  # percent of GDP: a smaller rise after a tightening is noise, not a sign
LARGE = 2.0  # percent of GDP lost for each point of tightening


def multiplier_warnings(fit: AssetVarFit) -> list[str]:
    output = fit.multiplier(fit.options.trusted_quarters).output
    return [text for i, name in enumerate(MEASURES) for text in _doubts(name.lower(), output[:, i])]


def _doubts(measure: str, output: Array) -> list[str]:
    median = np.median(output, axis=0)
    highest, lowest = int(median.argmax()), int(median.argmin())
    opening, doubts = f"a lasting {measure} of one point of GDP", []
    if median[highest] > NEAR_ZERO:
        impact = f" ({median[0]:.1f}% at once)" if median[0] > NEAR_ZERO and highest else ""
        doubts.append(
            f"Wrong sign: in this posterior {opening} raises GDP, by {median[highest]:.1f}% in quarter "
            f"{highest + 1}{impact}, where {(output[:, highest] > 0).mean():.0%} of draws show a rise. "
            "Scenarios that use it flatter such a measure: compare with the fixed multiplier."
        )
    if median[lowest] < -LARGE:
        doubts.append(
            f"Very large multiplier: in this posterior {opening} lowers GDP by {-median[lowest]:.1f}% in "
            f"quarter {lowest + 1}. Compare with the fixed multiplier before quoting a result."
        )
    return doubts
