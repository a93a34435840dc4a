"""Tables and charts of the past: the factors, term premia, fitted yields and what drove each spread."""

import numpy as np
import pandas as pd

from estimation.data import Data
from estimation.exhibits import Exhibit
from estimation.fit import Array
from estimation.posterior import bands, long_frame, panels, quantiles
from estimation.term_structure import analysis
from estimation.term_structure import observations as observed
from estimation.term_structure.analysis import SOURCES, History
from estimation.term_structure.fit import TermStructureFit
from estimation.term_structure.model import AVERSION, COMMON, LATENT_SD, TARGET
from estimation.term_structure.observations import bond, label

_BASE = "Average and starting point"
_CRISIS = pd.period_range("2011-01", "2013-12", freq="M")
_SECTION = "What drove spreads"


def describe_history(fit: TermStructureFit, draws: Array, data: Data) -> list[Exhibit]:
    """The stored parameters applied to today's data, which may run past the sample."""
    if observed.absent(data, fit.means):
        return []
    frame = observed.observations(data, fit.yields, fit.options.first, fit.options.skip_lockdown)
    if frame.empty or not frame.count().all():
        return []
    values = observed.demeaned(frame, pd.Series(fit.means))
    past = analysis.history(draws, observed.bonds(fit.yields), values)
    parts = _spread_parts(fit, past)
    headline = parts[observed.headline_spread(fit.yields)]
    latest = frame.index[~np.isnan(headline[0, :, 0])][-1]
    windows = {str(latest): frame.index == latest, "2011 to 2013": frame.index.isin(_CRISIS)}
    if windows["2011 to 2013"].sum() < len(_CRISIS):
        del windows["2011 to 2013"]
    return [
        _fitted_yields(fit, frame, past),
        *(_decomposition_table(fit, parts, name, months) for name, months in windows.items()),
        *(_decomposition_chart(name, one, frame.index) for name, one in parts.items()),
        _factors(fit, past, frame.index),
        _term_premia(fit, draws, past, frame.index),
    ]


def _spread_parts(fit: TermStructureFit, past: History) -> dict[str, Array]:
    """By spread, Italy's longest first: (draws, months, SOURCES and the base) in basis points."""
    german = {bond(name)[1]: mean for name, mean in fit.means.items() if name.startswith("de.")}
    maturities, parts = sorted(german), {}
    for i, name in enumerate(observed.spreads(fit.yields)):
        mean = fit.means[name] - np.interp(bond(name)[1], maturities, [german[n] for n in maturities])
        sources = past.sources[:, :, i]
        base = np.where(np.isnan(sources[..., 0]), np.nan, mean + past.start[:, :, i])
        parts[name] = 1e4 * np.dstack([sources, base])
    return dict(sorted(parts.items(), key=lambda item: (item[0][:2] != "it", -bond(item[0])[1])))


def _decomposition_table(fit: TermStructureFit, parts: dict[str, Array], when: str, months: Array) -> Exhibit:
    rows = {}
    for name, one in parts.items():
        if not np.isnan(one[:, months]).all():
            averages = np.nanmean(one[:, months], axis=1)
            band = quantiles(averages[:, SOURCES.index("Common factor")], [0.16, 0.84])
            rows[label(name)] = [averages.sum(axis=1).mean(), *averages.mean(axis=0), *band]
    columns = ["Total", *SOURCES, _BASE, "Common factor, 16%", "Common factor, 84%"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns).round().astype(int)
    meaning = "Yields are continuously compounded, so spreads are a little narrower than those quoted."
    if (headline := label(observed.headline_spread(fit.yields))) in rows:
        row = table.loc[headline]
        meaning = (
            f"Of {row['Total']} basis points for {headline}, shocks to fundamentals account for "
            f"{row['Fundamentals']:+}, to risk aversion {row['Risk aversion']:+} and to the common factor "
            f"{row['Common factor']:+}. {meaning}"
        )
    title = f"Spreads by source, {when} (basis points)"
    return Exhibit("table", title, table.reset_index(names="Spread"), meaning, section=_SECTION)


def _decomposition_chart(name: str, parts: Array, months: pd.PeriodIndex) -> Exhibit:
    monthly = pd.DataFrame(parts.mean(axis=0), months, [*SOURCES, _BASE]).dropna()
    quarterly = monthly.groupby(monthly.index.asfreq("Q")).mean()
    widest = quarterly.sum(axis="columns").idxmax()
    then = quarterly.loc[widest]
    largest = then[list(SOURCES)].idxmax()
    return Exhibit(
        "bars",
        f"Spread over Germany by source: {label(name)}",
        long_frame(quarterly),
        f"The bars add up to the spread. It was widest in {widest}, at {then.sum():.0f} basis points, when "
        f"the largest source was '{largest}' ({then[largest]:+.0f}).",
        y_label="Basis points, quarterly average",
        section=_SECTION,
    )


def _fitted_yields(fit: TermStructureFit, frame: pd.DataFrame, past: History) -> Exhibit:
    actual = 100 * frame[list(fit.yields)]
    fitted = actual - 100 * past.errors.mean(axis=0)
    longest = {name[:2]: name for name in fit.yields}.values()
    pairs = {label(name): pd.DataFrame({"Actual": actual[name], "Model": fitted[name]}) for name in longest}
    return Exhibit(
        "lines",
        "Actual and fitted yields",
        panels(pairs, lambda pair: long_frame(pair.dropna())),
        "Each country's longest yield. The gap between the lines is its idiosyncratic error.",
        y_label="Percent, continuously compounded",
        section="Fit",
    )


def _factors(fit: TermStructureFit, past: History, months: pd.PeriodIndex) -> Exhibit:
    paths = {
        "Risk aversion": past.states[..., AVERSION] / LATENT_SD,
        "Common factor": past.states[..., COMMON] / LATENT_SD,
        "Inflation target (percent)": 100 * (past.states[..., TARGET] + fit.means[observed.PRICES]),
    }
    aversion, common, _ = (months[path.mean(axis=0).argmax()] for path in paths.values())
    return Exhibit(
        "bands",
        "The unobserved factors",
        bands(paths, months),
        f"Risk aversion peaked in {aversion} and the common factor in {common}; both are in standard "
        "deviations of their own monthly shock. The 'target' is the level that long rates imply, not the "
        "central bank's stated aim.",
        section="Factors",
    )


def _term_premia(fit: TermStructureFit, draws: Array, past: History, months: pd.PeriodIndex) -> Exhibit:
    longest = [name for name in fit.yields if name.startswith("de.")][-1]
    returns, yields = analysis.term_premia(draws, past.states, max(bond(longest)[1], 2))
    return Exhibit(
        "bands",
        f"Term premia: {label(longest)}",
        bands({"Expected excess return": 100 * returns, "Premium in the yield": 100 * yields}, months),
        f"Both move with risk aversion alone. In {months[-1]} the premium in the yield stood "
        f"{100 * np.median(yields[:, -1]):+.2f} points from its average.",
        y_label="Points a year, less the average",
        section="Factors",
    )
