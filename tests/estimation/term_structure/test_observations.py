import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter

from estimation.data import until
from estimation.errors import EstimationError, MissingSeriesError
from estimation.term_structure import TermStructureOptions, estimate, observations
from estimation.term_structure.observations import MACRO, PRICES, PRODUCTION, SHORT_RATE
from tests.estimation.term_structure.synthetic import YIELDS


def test_one_sided_trend_is_the_last_point_of_the_two_sided_one(data):
    series = np.log(data[PRODUCTION])
    trend = observations.one_sided_trend(series)
    for end in (20, 70, len(series)):
        assert trend.iloc[end - 1] == pytest.approx(
            hpfilter(series[:end].to_numpy(), 14_400)[1][-1], abs=1e-8
        )


def test_monthly_debt_passes_through_quarter_ends_and_follows_a_smooth_path():
    months = pd.period_range("2000-01", periods=120, freq="M")
    truth = pd.Series(1 + 0.1 * np.sin(np.arange(120) / 8), months)
    monthly = observations.monthly_debt(truth.groupby(months.asfreq("Q")).last())
    np.testing.assert_allclose(monthly[::3], truth[2::3], atol=1e-10)
    straight = truth[2:].where(months[2:].month % 3 == 0).interpolate()
    assert (monthly - truth).std() < (straight - truth).std() / 3


def test_units_gaps_and_lockdown(data):
    data = {
        name: series.shift(8 * (12 if series.index.freqstr == "M" else 4), series.index.freq)
        for name, series in data.items()
    }
    data["it.curve_3y"] = data["it.curve_3y"].drop(pd.Period("2015-05"))
    frame = observations.observations(data, YIELDS, "2013Q2", skip_lockdown=True)
    assert (str(frame.index[0]), str(frame.index[-1])) == ("2013-04", "2022-12")
    assert frame.index[frame["it.curve_3y"].isna()].astype(str).tolist() == ["2015-05"]
    assert frame.index[frame[PRODUCTION].isna()].astype(str).tolist() == [f"2020-0{m}" for m in (3, 4, 5, 6)]
    now, debt = frame.loc["2016-06"], data["it.debt_ratio_sa"]
    assert now["es.curve_10y"] == pytest.approx(np.log(1 + data["es.curve_10y"]["2016-06"] / 100))
    assert now[PRICES] == pytest.approx(np.log(data[PRICES]["2016-06"] / data[PRICES]["2015-06"]))
    assert now["it.debt_ratio_sa"] == pytest.approx((debt["2016Q2"] - debt["2015Q2"]) / 100)


def test_a_yield_that_starts_late_gets_the_mean_of_the_whole_sample():
    rates = np.linspace(0.05, 0.01, 100)
    frame = pd.DataFrame({**dict.fromkeys(MACRO, rates), "fr.curve_5y": rates + 0.003})
    frame.loc[:49, "fr.curve_5y"] = np.nan
    means = observations.sample_means(frame)
    assert means["fr.curve_5y"] - means[SHORT_RATE] == pytest.approx(0.003)


def test_yields_are_found_by_name_and_sorted(data):
    data = {"at.curve_5y": data[SHORT_RATE], "it.yield_10y": data[SHORT_RATE], **dict(reversed(data.items()))}
    assert observations.available_yields(data, ["de.curve_18m"]) == YIELDS[1:]


def test_every_missing_series_is_named_at_once():
    with pytest.raises(MissingSeriesError) as caught:
        estimate({}, TermStructureOptions())
    assert set(caught.value.names) == {*MACRO, *(f"{code}.curve_10y" for code in ("de", "fr", "it", "es"))}


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda d: until(d, "2008Q4"), {}, "too short.*60 months"),
        (lambda d: d, {"first": "2030Q1"}, "too short.*0 months"),
        (lambda d: d, {"leave_out": ["it.curve_9y"]}, "cannot be left out"),
        (lambda d: d, {"leave_out": ["es.curve_10y"]}, "Every yield of Spain"),
        (
            lambda d: d | {"it.curve_3y": d["it.curve_3y"][:20]},
            {},
            "it.curve_3y gives 20 months.*leave it out",
        ),
        (lambda d: d | {"it.curve_3y": 0 * d["it.curve_3y"]}, {}, "no movement"),
        (lambda d: d | {"it.curve_3y": 100 * d["it.curve_3y"]}, {}, "it.curve_3y is .* in percent"),
        (lambda d: d | {"it.curve_3y": d["it.debt_ratio_sa"]}, {}, "must be monthly"),
        (lambda d: d | {PRICES: d[PRICES].diff(12)}, {}, "not its rate of change"),
    ],
)
def test_bad_input_is_refused_with_its_cause(data, change, options, message):
    with pytest.raises(EstimationError, match=message):
        estimate(change(data), TermStructureOptions(**options))
