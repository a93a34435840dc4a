"""From catalogue series to the monthly figures that the model observes."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from estimation.data import Data
from estimation.errors import EstimationError, MissingSeriesError
from estimation.fit import Array
from estimation.term_structure.model import COUNTRIES

SHORT_RATE, PRICES, PRODUCTION = "de.curve_3m", "ea.consumer_prices_monthly", "ea.industrial_production"
DEBT_RATIOS = ("es.debt_ratio_sa", "it.debt_ratio_sa", "fr.debt_ratio_sa")
MACRO = (SHORT_RATE, PRICES, PRODUCTION, *DEBT_RATIOS)  # in the order of the model's exact series

_YIELD = re.compile(rf"({'|'.join(COUNTRIES)})\.curve_([1-9]\d*)([my])")
_HP_SMOOTHING = 14_400
_LOCKDOWN = pd.period_range("2020-03", "2020-06", freq="M")
_FEWEST_MONTHS, _FEWEST_FIGURES = 96, 36


def bond(name: str) -> tuple[int, int]:
    """`it.curve_10y` as the model's (country, months)."""
    found = _YIELD.fullmatch(name)
    if not found:
        raise EstimationError(f"'{name}' is not a yield of this model. Write it like it.curve_10y.")
    return list(COUNTRIES).index(found[1]), int(found[2]) * (12 if found[3] == "y" else 1)


def bonds(names: Iterable[str]) -> Array:
    return np.array([bond(name) for name in names], dtype=np.int64)


def label(name: str) -> str:
    """`it.curve_10y` as `Italy, 10 years`."""
    count, unit = (bond(name)[1], "month") if name.endswith("m") else (bond(name)[1] // 12, "year")
    return f"{COUNTRIES[name[:2]]}, {count} {unit}{'s' * (count > 1)}"


def spreads(yields: Iterable[str]) -> list[str]:
    """The yields that have a spread over Germany."""
    return [name for name in yields if not name.startswith("de.")]


def headline_spread(yields: Iterable[str]) -> str:
    """Italy's yield that is nearest to ten years."""
    return min((name for name in yields if name.startswith("it.")), key=lambda name: abs(bond(name)[1] - 120))


def available_yields(data: Data, leave_out: Sequence[str]) -> tuple[str, ...]:
    """Every yield in `data` but the short rate, by country and maturity."""
    names = [name for name in data if _YIELD.fullmatch(name) and name != SHORT_RATE and data[name].count()]
    for name in leave_out:
        if name not in names:
            raise EstimationError(f"'{name}' cannot be left out. The yields are {', '.join(names)}.")
    kept = sorted(set(names) - set(leave_out), key=bond)
    if bare := [code for code in COUNTRIES if not any(name.startswith(code) for name in names)]:
        raise MissingSeriesError([*absent(data, MACRO), *(f"{code}.curve_10y" for code in bare)])
    for code, country in COUNTRIES.items():
        if not any(name.startswith(code) for name in kept):
            raise EstimationError(f"Every yield of {country} is left out. Keep at least one.")
    return tuple(kept)


def absent(data: Data, names: Iterable[str]) -> list[str]:
    return [name for name in names if name not in data or not data[name].count()]


def observations(data: Data, yields: Sequence[str], first: str, skip_lockdown: bool) -> pd.DataFrame:
    """`MACRO`, then `yields`, as annual fractions over the short rate's months. Gaps are NaN."""
    if missing := absent(data, [*MACRO, *yields]):
        raise MissingSeriesError(missing)
    production = np.log(_positive(_regular(data, PRODUCTION, "M")))
    if skip_lockdown:
        production = production.mask(production.index.isin(_LOCKDOWN))
    columns = {name: _continuous(_regular(data, name, "M")) for name in (SHORT_RATE, *yields)}
    columns[PRICES] = np.log(_positive(_regular(data, PRICES, "M"))).diff(12)
    columns[PRODUCTION] = production - one_sided_trend(production)
    columns |= {name: monthly_debt(_regular(data, name, "Q") / 100).diff(12) for name in DEBT_RATIOS}
    months = columns[SHORT_RATE].index
    months = months[months >= pd.Period(first).asfreq("M", "start")]
    return pd.DataFrame({name: columns[name].reindex(months) for name in (*MACRO, *yields)})


def require_enough(frame: pd.DataFrame) -> None:
    if len(frame) < _FEWEST_MONTHS:
        raise EstimationError(
            f"The sample is too short: {SHORT_RATE} has {len(frame)} months in it and needs "
            f"{_FEWEST_MONTHS}. Import more data or widen the sample."
        )
    for name, column in frame.items():
        cure = "Import more of it" + ("." if name in MACRO else ", or leave it out.")
        if column.count() < _FEWEST_FIGURES:
            raise EstimationError(
                f"{name} gives {column.count()} months from {frame.index[0]} to {frame.index[-1]} "
                f"and {_FEWEST_FIGURES} are needed. {cure}"
            )
        if column.std() < 1e-8:
            raise EstimationError(f"{name} shows no movement in the sample. Check the figures imported.")


def sample_means(frame: pd.DataFrame) -> pd.Series:
    """Means over the whole sample.

    Yields have trended down, so the plain mean of one that starts late would put a false level into its
    spread. Its missing months are first predicted from the yields that span the sample.
    """
    curves = frame.drop(columns=list(MACRO[1:]))
    spanning = curves.interpolate(limit_area="inside").dropna(axis="columns")
    means = frame.mean()
    for name, column in curves.items():
        known = spanning[column.notna()]
        slopes = np.linalg.lstsq(known - known.mean(), column.dropna() - means[name], rcond=0.01)[0]
        means[name] += (spanning.mean() - known.mean()) @ slopes
    return means


def demeaned(frame: pd.DataFrame, means: pd.Series) -> Array:
    return np.array(frame - means[frame.columns], dtype=float, order="C")


def one_sided_trend(series: pd.Series) -> pd.Series:
    """The last point of the Hodrick-Prescott trend of the figures so far, by its Kalman filter."""
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    trend = UnobservedComponents(series.to_numpy(), "smooth trend", use_exact_diffuse=True)
    return pd.Series(trend.filter([_HP_SMOOTHING, 1.0]).filtered_state[0], series.index)


def monthly_debt(ratio: pd.Series) -> pd.Series:
    """End-of-quarter debt ratios made monthly by a Kalman smoother; the monthly change is an AR(1)."""
    from scipy.optimize import minimize_scalar
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    ends = ratio.set_axis(ratio.index.asfreq("M", "end"))
    ends = ends.reindex(pd.period_range(ends.index[0], ends.index[-1]))
    if ratio.count() < 8 or ratio.nunique() == 1:
        return ends.interpolate()
    model = SARIMAX(ends.to_numpy(), order=(1, 1, 0), concentrate_scale=True, use_exact_diffuse=True)
    persistence = minimize_scalar(lambda rho: -model.loglike([rho]), bounds=(0, 0.99)).x
    smoothed = model.smooth([persistence], return_ssm=True).smoothed_forecasts[0]
    return pd.Series(smoothed, ends.index)


def _regular(data: Data, name: str, frequency: str) -> pd.Series:
    """A series with a row for every period from its first figure to its last."""
    series = data[name].dropna().sort_index().astype(float).rename(name)
    if not series.index.freqstr.startswith(frequency):
        wanted = "monthly" if frequency == "M" else "quarterly"
        raise EstimationError(f"{name} must be {wanted}. Import its {wanted} figures and estimate again.")
    return series.reindex(pd.period_range(series.index[0], series.index[-1]))


def _continuous(percent: pd.Series) -> pd.Series:
    for month in percent.index[(percent < -10) | (percent > 50)]:
        raise EstimationError(
            f"{percent.name} is {percent[month]:g} in {month}, which cannot be a yield in percent. "
            "Correct that figure and estimate again."
        )
    return np.log1p(percent / 100)


def _positive(index: pd.Series) -> pd.Series:
    if (index <= 0).any():
        raise EstimationError(
            f"{index.name} is {index.min():g} in {index.idxmin()}, but an index is above zero. "
            "Import the index itself, not its rate of change."
        )
    return index
