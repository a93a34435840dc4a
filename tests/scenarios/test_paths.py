import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios import ScenarioError, preset
from scenarios.timeline import Timeline
from tests.scenarios.strategies import between

BASELINE = preset("baseline")
SHRINKING = 500 / 0.98 ** np.arange(7, -1, -1)


def timeline(quarters=12):
    return Timeline(pd.Period("2026Q2"), quarters)


@given(
    st.dictionaries(st.integers(2026, 2031).map(str), between(-5, 9), min_size=1),
    st.lists(between(-5, 9), min_size=4, max_size=4),
)
def test_smooth_quarters_average_to_each_year_typed(path, known):
    line = timeline(22)
    values, typed = line.smooth(dict(sorted(path.items())), np.array(known))
    quarters = pd.Series([*known, *values], pd.period_range("2025Q3", periods=26, freq="Q"))
    assert {year: quarters[year].mean() for year in path} == pytest.approx(path, abs=1e-9)
    assert list(typed) == [str(period.year) in path for period in line.periods]


def test_a_step_between_years_is_spread_over_the_quarters():
    values, _ = timeline().smooth({"2027": 1.0, "2028": 3.0}, np.ones(4))
    assert np.abs(np.diff(values)).max() < 0.8


def test_what_follows_the_last_figure_is_said():
    for after, words in {"hold": "it stays at 2%", "model": "the model takes over"}.items():
        line = timeline()
        driver = BASELINE.updated(
            macro={"inflation": {"path": {2025: 9, 2027: 2}, "after": after}}
        ).macro.inflation
        typed = driver.given(line, np.ones(4), "Inflation")
        assert typed.centred[6:].all() if after == "hold" else not typed.centred[6:].any()
        assert line.notes == [
            "Inflation: the data cover 2025 already, so the data are used.",
            f"Inflation: after 2027 {words}.",
        ]


@pytest.mark.parametrize(
    ("policy", "expected"),
    [
        ({"policy": "recent-pace"}, [490, 480.2, 470.596, 461.18408]),
        ({"policy": "hold"}, [500] * 4),
        ({"policy": "hold", "start": 2027}, [490, 480.2, 480.2, 480.2]),
        ({"policy": "run-off-rate", "rate": 10}, [450, 405, 364.5, 328.05]),
        ({"policy": "run-off-amount", "monthly": 60}, [320, 140, 0, 0]),
        ({"policy": "reach-level", "level": 200, "by": "2027Q1"}, [400, 300, 200, 200]),
        ({"policy": "own-path", "path": {2026: 400, "2027Q2": 600}}, [450, 400, 500, 600]),
    ],
)
def test_central_bank_holdings(policy, expected):
    assert BASELINE.updated(central_bank=policy).central_bank.holdings(
        timeline(4), SHRINKING
    ) == pytest.approx(expected)


def test_recent_purchases_are_not_compounded():
    assert list(BASELINE.central_bank.holdings(timeline(2), SHRINKING[::-1])) == [SHRINKING[0]] * 2


def test_a_level_due_in_the_past_is_refused():
    policy = BASELINE.updated(central_bank={"policy": "reach-level", "level": 1, "by": 2025}).central_bank
    with pytest.raises(ScenarioError, match="is 2025, but the data run to 2026Q2"):
        policy.holdings(timeline(), SHRINKING)


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ({"kind": "revenue", "start": 2027}, [0, 0, 1, 1, 1, 1, 1]),
        ({"kind": "spending", "start": 2027, "lasting": False}, [0, 0, -1, -1, -1, -1, 0]),
        ({"kind": "revenue", "start": "2026Q4", "lasting": False}, [0, 4, 0, 0, 0, 0, 0]),
        ({"kind": "revenue", "start": 2026, "lasting": False}, [2, 2, 0, 0, 0, 0, 0]),
        ({"kind": "revenue", "start": 2025}, [0] * 7),
    ],
)
def test_a_measure_of_one_percent_of_a_years_gdp(measure, expected):
    [typed] = BASELINE.updated(measures=[measure | {"size": 1}]).measures
    assert list(typed.tightening(timeline(7))) == expected


def test_effort_already_made_is_not_made_again():
    effort = BASELINE.updated(fiscal_effort={"size": 2, "years": 1, "start": 2026}).fiscal_effort
    assert list(effort.tightening(timeline(3))) == [0.5, 1, 1]


def test_a_shock_holds_then_halves():
    [shock] = BASELINE.updated(
        shocks=[{"kind": "spread", "size": 80, "start": "2026Q4", "quarters": 2, "half_life": 1}]
    ).shocks
    assert list(shock.profile(timeline(5))) == [0, 80, 80, 40, 20]


def test_the_stock_flow_adjustment_fades_in_a_straight_line():
    management = BASELINE.updated(debt_management={"stock_flow_fade": 4}).debt_management
    assert list(management.stock_flow_path(timeline(5), np.full(4, 5.0), 1)) == [4, 3, 2, 1, 1]
