import numpy as np
import pandas as pd
import pytest

from tests.shared import shared_file, shared_series
from tests.warehouse import layouts
from tests.warehouse.figures import quarters, values
from tests.warehouse.stand_in import Answer, StandIn
from warehouse import WarehouseError
from warehouse.sources import refresh
from warehouse.sources.transforms import transformed

SEASON = np.tile([-0.15, 0.05, -0.1, 0.2], 15)


def test_adjustment_takes_out_a_known_season_and_leaves_a_one_off():
    logs = 0.01 * np.arange(60) + np.random.default_rng(0).normal(0, 0.003, 60)
    logs[30] += 0.3
    adjusted = transformed(quarters("2000Q1", *np.exp(logs + SEASON)), "adjusted", None)
    np.testing.assert_allclose(np.log(adjusted), logs, atol=0.01)


@pytest.mark.parametrize(("name", "gap"), [("it.interest", 0.012), ("it.debt", 0.003), ("it.gdp", 0.007)])
def test_adjustment_comes_close_to_other_peoples(italy, name, gap):
    theirs = shared_series("macro_italy.csv")[f"{name}_sa"]
    assert np.log(transformed(italy[name], "adjusted", None) / theirs).std() < gap
    assert np.log(italy[name] / theirs).std() > 2.5 * gap


@pytest.mark.parametrize(
    "spoil", [lambda s: s[:19], lambda s: s.drop(s.index[9]), lambda s: s - 1], ids=["short", "gap", "sign"]
)
def test_a_series_that_cannot_be_adjusted_is_refused(spoil):
    with pytest.raises(WarehouseError, match="Seasonal adjustment needs 5 years"):
        transformed(spoil(quarters("2000Q1", *np.exp(SEASON))), "adjusted", None)


def test_a_recorded_reply_gives_an_adjusted_budget_whose_years_add_up(wh, tmp_path):
    recorded = shared_file("downloads/eurostat_sdmxcsv_gov_10q_ggnfa_IT.csv")
    table = pd.read_csv(recorded)
    years = table.groupby([table["TIME_PERIOD"].str[:4], "na_item"])["OBS_VALUE"].sum().unstack()[:"2025"]
    true = {"it.revenue_sa": years["TR"], "it.primary_spending_sa": years["TE"] - years["D41PAY"]}
    wh.series.add(shared_series("macro_italy.csv"), "a file")
    with StandIn(tmp_path, {}) as services:
        services.answer("gov_10q_ggnfa", Answer(200, recorded.read_bytes()))
        assert not refresh(wh, config=services.config, names=true).failed
    for name, series in wh.series.read(true).items():
        assert str(series.index[0]) == "2019Q1"  # not joined to the file's, adjusted another way
        np.testing.assert_allclose(series[:"2025"].groupby(lambda p: p.year).sum(), true[name], rtol=0.02)
    source = wh.series.coverage().set_index("series").loc["it.primary_spending_sa", "source"]
    assert source.endswith(
        "TE.IT - gov_10q_ggnfa.Q.MIO_EUR.NSA.S13.D41PAY.IT, seasonally adjusted by Debtdesk"
    )


def test_every_adjusted_series_of_a_country_arrives(wh, tmp_path):
    spain = shared_series("macro_spain.csv", "macro_euro_area.csv")
    names = (
        "revenue_sa",
        "primary_spending_sa",
        "interest_sa",
        "debt_sa",
        "debt_ratio_sa",
        "consumer_prices",
    )
    true = {f"es.{name}": spain[f"es.{name}"] for name in names}
    published = {name: series * np.exp(SEASON[series.index.quarter - 1] / 5) for name, series in true.items()}
    published["es.primary_spending_sa"] += published["es.interest_sa"]
    with StandIn(tmp_path, published) as services:
        assert not refresh(wh, config=services.config).failed
    stored = wh.series.read()
    assert {name: np.log(stored[name] / true[name]).std() < 0.01 for name in true} == dict.fromkeys(
        true, True
    )


def test_house_prices_carry_on_from_the_stored_index(wh, tmp_path):
    key = "prc_hpi_q.Q.TOTAL.I15_Q.IT"
    wh.series.add({"it.house_prices": quarters("2009Q4", 45, 50, 52)}, "another base")
    with StandIn(tmp_path, {"it.house_prices": quarters("2010Q1", 100, 106, 110)}) as services:
        assert [refresh(wh, config=services.config).changes.vintage for _ in range(2)] == [2, None]
        services.answer("prc_hpi_q", Answer(200, layouts.eurostat(key, quarters("2011Q1", 120))))
        [problem] = refresh(wh, config=services.config).problems()
    assert values(wh, "it.house_prices") == [45, 50, 53, 55] and "cannot be linked" in problem
