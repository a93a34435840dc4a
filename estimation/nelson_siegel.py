"""Zero-coupon curves from the prices of coupon bonds (Nelson and Siegel, 1987; Herrmann, 2016, A.5).

`prices` has a row a bond and day, with the columns `period` (the day), `country`, `isin`, `issue_date`,
`maturity_date`, `clean_price` and `accrued`. `cash_flows` has a row a payment: `period` (its day), `isin`
and `cash_flow`. Money is per 100 of face value, and dates are written like 2008-01-30. Yields are in percent
a year, compounded annually, and a year is 365.25 days.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from estimation.errors import EstimationError
from estimation.fit import Array

MATURITIES = (0.25, 1, 2, 3, 4, 5, 10)  # years

_TEXT, _DATE, _NUMBER = "some text", "a date like 2008-01-30", "a number like 99.75"
_PRICE_COLUMNS = {
    "period": _DATE,
    "country": _TEXT,
    "isin": _TEXT,
    "issue_date": _DATE,
    "maturity_date": _DATE,
    "clean_price": _NUMBER,
    "accrued": _NUMBER,
}
_FLOW_COLUMNS = {"period": _DATE, "isin": _TEXT, "cash_flow": _NUMBER}

_YEAR = pd.Timedelta(days=365.25)
_BRACKETS = (1, 3, 5, 7, 10, 20)  # years of remaining life, within which yields are compared
_LEAST_OUTLIER = 0.05  # points; in a tight bracket two standard deviations are mere noise
_LARGE_MISS = 0.5  # points
_FEWEST_BONDS = 6
_DECAYS = (0.2, 10.0)  # years; beyond these the three factors are hard to tell apart
_PLAUSIBLE_YIELDS = (-10, 200)  # percent


@dataclass(frozen=True)
class Curve:
    """One country on one day. The three factors are continuously compounded, in percent."""

    country: str
    day: pd.Timestamp
    level: float
    slope: float
    curvature: float
    decay: float  # years
    bonds: pd.DataFrame  # isin, years, yield, fitted_yield, and left_out: why, or empty for a bond used

    def zero_yields(self, years: Sequence[float]) -> Array:
        """In percent, compounded annually. Beyond the longest bond they are an extrapolation."""
        maturities = np.asarray(years, dtype=float)
        if not (np.isfinite(maturities) & (maturities > 0)).all():
            raise EstimationError("A maturity is a number of years above zero, such as 0.25 or 10.")
        return _annual(_spot(np.array([self.level, self.slope, self.curvature, self.decay]), maturities))

    @property
    def rmse(self) -> float:
        """The root mean square error in the yields to maturity of the bonds used, in basis points."""
        used = self.bonds[self.bonds["left_out"] == ""]
        return float(100 * np.sqrt(((used["fitted_yield"] - used["yield"]) ** 2).mean()))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The screen is blind in a bracket of five bonds or fewer, so the worst miss is checked as well."""
        misses = (self.bonds["fitted_yield"] - self.bonds["yield"])[self.bonds["left_out"] == ""].abs()
        if misses.max() < _LARGE_MISS:
            return ()
        return (
            f"The curve for {self.country} on {self.day.date()} misses the yield of bond "
            f"{self.bonds.at[misses.idxmax(), 'isin']} by {100 * misses.max():.0f} basis points, and may be "
            "bent by it. Check its price and payments, or remove it.",
        )


def fit_curves(prices: pd.DataFrame, cash_flows: pd.DataFrame) -> list[Curve]:
    """A curve for each country and day in `prices`."""
    prices = _checked(prices, "prices", _PRICE_COLUMNS)
    cash_flows = _checked(cash_flows, "cash flows", _FLOW_COLUMNS)
    _refuse(prices, prices.duplicated(["period", "isin"]), "prices", "is priced twice that day. Keep one row")
    _refuse(prices, prices["clean_price"] <= 0, "prices", "has a price of zero or less. Correct it")
    _refuse(cash_flows, cash_flows["cash_flow"] < 0, "cash flows", "has a negative payment. Correct it")
    twice = cash_flows.duplicated()
    _refuse(cash_flows, twice, "cash flows", "has the same payment twice. Keep one row")
    return [_fit_curve(quotes, cash_flows) for _, quotes in prices.groupby(["country", "period"])]


def curve_table(curves: Sequence[Curve], years: Sequence[float] = MATURITIES) -> pd.DataFrame:
    """A row a curve: how well it fits, and its zero-coupon yields."""
    rows = [
        {
            "Country": curve.country,
            "Day": curve.day.date().isoformat(),
            "Bonds used": int((curve.bonds["left_out"] == "").sum()),
            "Left out": int((curve.bonds["left_out"] != "").sum()),
            "Error (basis points)": curve.rmse,
            **{f"{n:g}y": value for n, value in zip(years, curve.zero_yields(years), strict=True)},
        }
        for curve in curves
    ]
    return pd.DataFrame(rows)


class _Payments(NamedTuple):
    amounts: Array  # (bonds, days)
    years: Array  # (days,), from now

    def value(self, rates: Array) -> Array:
        """At continuous rates in percent, given by day or as (bonds, 1)."""
        return (self.amounts * np.exp(-rates / 100 * self.years)).sum(axis=1)

    def duration(self, rates: Array) -> Array:
        """At one continuous rate a bond."""
        return self._replace(amounts=self.amounts * self.years).value(rates[:, None]) / self.value(
            rates[:, None]
        )

    def rates(self, prices: Array) -> Array:
        """Continuous yields to maturity. Newton's method cannot fail, as the log price is convex in them."""
        rates = np.zeros(len(prices))
        for _ in range(12):
            rates += 100 * np.log(self.value(rates[:, None]) / prices) / self.duration(rates)
        return rates


def _fit_curve(quotes: pd.DataFrame, cash_flows: pd.DataFrame) -> Curve:
    country, day = quotes["country"].iloc[0], quotes["period"].iloc[0]
    _refuse(quotes, quotes["maturity_date"] <= day, "prices", "has already matured. Remove that row")
    payments, dirty = _payments(quotes, cash_flows), (quotes["clean_price"] + quotes["accrued"]).to_numpy()
    with np.errstate(all="ignore"):
        yields = _annual(payments.rates(dirty))
    bonds = pd.DataFrame({"isin": quotes["isin"], "years": (quotes["maturity_date"] - day) / _YEAR})
    bonds["yield"] = yields
    bonds["left_out"] = _screen(bonds, quotes["issue_date"])
    used = (bonds["left_out"] == "").to_numpy()
    odd = used & ~bonds["yield"].between(*_PLAUSIBLE_YIELDS)
    _refuse(
        quotes, odd, "prices", "has an impossible yield. Give its price and payments per 100 of face value"
    )
    if used.sum() < _FEWEST_BONDS:
        raise EstimationError(
            f"A curve needs {_FEWEST_BONDS} bonds, and {country} has {used.sum()} on {day.date()} "
            f"after {(~used).sum()} are screened out. Add more bonds."
        )
    factors = _least_squares(payments._replace(amounts=payments.amounts[used]), dirty[used])
    bonds.insert(3, "fitted_yield", _annual(payments.rates(payments.value(_spot(factors, payments.years)))))
    level, slope, curvature, decay = factors.tolist()
    return Curve(country, day, level, slope, curvature, decay, bonds.sort_values("years", ignore_index=True))


def _payments(quotes: pd.DataFrame, cash_flows: pd.DataFrame) -> _Payments:
    day = quotes["period"].iloc[0]
    due = cash_flows[(cash_flows["period"] > day) & cash_flows["isin"].isin(quotes["isin"])]
    last = due.groupby("isin")["period"].max().reindex(quotes["isin"]).set_axis(quotes.index)
    ends_well = (last - quotes["maturity_date"]).abs() <= pd.Timedelta(days=14)  # payment may lag
    _refuse(quotes, ~ends_well, "prices", "has no cash flows that end at its maturity. List all its payments")
    table = due.groupby(["isin", "period"])["cash_flow"].sum().unstack(fill_value=0).loc[quotes["isin"]]
    unpaid = table.sum(axis="columns").set_axis(quotes.index) < 99.99
    _refuse(quotes, unpaid, "prices", "pays less than 100 in all. Add the repayment to its cash flows")
    return _Payments(table.to_numpy(float), ((table.columns - day) / _YEAR).to_numpy())


def _screen(bonds: pd.DataFrame, issued: pd.Series) -> pd.Series:
    """The paper's screen. Outliers are sought again after each round, as a large one hides the others."""
    reasons = pd.Series("", bonds.index)
    reasons[issued.dt.year < 1990] = "issued before 1990"
    reasons[bonds["years"] < 1 / 12] = "matures within a month"
    while True:
        kept = bonds[reasons == ""]
        bracket = kept["yield"].groupby(np.digitize(kept["years"], _BRACKETS))
        limit = (2 * bracket.transform("std")).clip(lower=_LEAST_OUTLIER)
        outliers = kept.index[(kept["yield"] - bracket.transform("mean")).abs() > limit]
        if outliers.empty:
            return reasons
        reasons[outliers] = "yield far from those of like maturity"


def _least_squares(payments: _Payments, prices: Array) -> Array:
    """Price errors over price times modified duration are, to first order, errors in yield."""
    from scipy.optimize import least_squares

    rates = payments.rates(prices)
    weights = 100 / (prices * payments.duration(rates) * np.exp(-rates / 100))

    def misses(factors: Array) -> Array:
        return weights * (payments.value(_spot(factors, payments.years)) - prices)

    bounds = [[-np.inf] * 3 + [_DECAYS[0]], [np.inf] * 3 + [_DECAYS[1]]]
    # The sum of squares often has two minima in the decay, so start from several.
    fits = [least_squares(misses, [rates.mean(), 0, 0, decay], bounds=bounds) for decay in (0.4, 1, 2.5, 6)]
    return min(fits, key=lambda fit: fit.cost).x


def _spot(factors: Array, years: Array) -> Array:
    level, slope, curvature, decay = factors
    scaled = years / decay
    return level - (slope + curvature) * np.expm1(-scaled) / scaled - curvature * np.exp(-scaled)


def _annual(continuous: Array) -> Array:
    return 100 * np.expm1(continuous / 100)


def _checked(frame: pd.DataFrame, title: str, columns: dict[str, str]) -> pd.DataFrame:
    """`columns` of `frame` in their proper types, indexed by row as a spreadsheet with a header counts."""
    frame = frame.rename(columns=lambda name: str(name).strip().lower()).set_axis(range(2, len(frame) + 2))
    if lacking := [name for name in columns if list(frame.columns).count(name) != 1]:
        raise EstimationError(
            f"The {title} need one column each for {', '.join(lacking)}. "
            f"Head the columns {', '.join(columns)}."
        )
    frame = frame[list(columns)].dropna(how="all")
    if frame.empty:
        raise EstimationError(f"The {title} have no rows. Add them under the headings.")
    typed = pd.DataFrame({name: _parse(frame[name], kind) for name, kind in columns.items()})
    for name, kind in columns.items():
        for row in typed.index[typed[name].isna()]:
            found = "is empty" if pd.isna(frame.at[row, name]) else f"is '{frame.at[row, name]}'"
            raise EstimationError(f"Row {row} of the {title}: {name} {found}. Write {kind}.")
    return typed


def _parse(column: pd.Series, kind: str) -> pd.Series:
    text = column.astype("string").str.strip()
    if kind == _DATE:
        day = text.str.extract(r"^(\d{4}-\d\d-\d\d)(?:$|[ T])", expand=False)
        return pd.to_datetime(day, format="%Y-%m-%d", errors="coerce")
    if kind == _NUMBER:
        numbers = pd.to_numeric(text, errors="coerce").astype(float)
        return numbers.where(np.isfinite(numbers))
    return text.mask(text == "")


def _refuse(frame: pd.DataFrame, faulty: pd.Series, title: str, fault: str) -> None:
    for row in frame.index[faulty]:
        raise EstimationError(f"Row {row} of the {title}: bond {frame.at[row, 'isin']} {fault}.")
