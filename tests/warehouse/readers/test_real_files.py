import pandas as pd
import pytest

from tests.shared import shared_file, shared_series
from warehouse.readers import read_file, read_published

PER_HEAD = (
    "sdg_08_10.Annual.Chain linked volumes (2020), euro per capita.Gross domestic product at market prices"
)


def download(name):
    return shared_file(f"downloads/{name}")


@pytest.mark.parametrize(
    ("file", "name", "period", "value"),
    [
        ("eurostat_sdmxcsv_gov_10q_ggnfa_IT.csv", "it.net_lending", "2020Q1", -46416.1),
        ("eurostat_sdmxcsv_gov_10q_ggnfa_IT.csv", "it.interest", "2026Q2", 28656),
        (
            "eurostat_sdmxcsv2_codes_and_labels_prc_hicp_midx.csv",
            "ea.consumer_prices_monthly",
            "2014-01",
            98.84,
        ),
        (
            "eurostat_sdmxcsv2_codes_and_labels_prc_hicp_midx.csv",
            "ea.consumer_prices_monthly",
            "2024-12",
            127.08,
        ),
        ("eurostat_databrowser_une_rt_a.xlsx", "it.unemployment_rate_annual", "2014", 12.9),
        ("eurostat_databrowser_une_rt_a.xlsx", "it.unemployment_rate_annual", "2023", 7.7),
        ("ecb_csvdata_gfs_debt_ratio_IT.csv", "it.debt_ratio", "1999Q1", 110.557),
        ("ecb_csvdata_gfs_debt_ratio_IT.csv", "it.debt_ratio", "2024Q4", 135.326),
        ("fred_GGGDTAITA188N.csv", "it.debt_ratio_annual", "2024", 135.286),
        ("excerpts/bdi_TCCE0200_EN_first_rows.csv", "it.held_by_nonresidents", "2025Q4", 872160.6),
        ("excerpts/bdi_TCCE0175_EN_first_rows.csv", "it.bills", "2025Q4", 130157.4),
        ("excerpts/bdi_TCCE0325_IT_first_rows.csv", "it.debt", "2026Q3", 3211587.2),
        ("excerpts/ecb_PSPP_breakdown_history_italy_row.csv", "it.pspp_purchases", "2015-03", 7609),
        ("excerpts/ecb_PSPP_breakdown_history_italy_row.csv", "it.pspp_purchases", "2026-08", -2957),
    ],
)
def test_downloads_map_themselves(file, name, period, value):
    assert read_file(download(file)).series[name][period] == value


@pytest.mark.parametrize(
    ("file", "key", "period", "value"),
    [
        ("eurostat_sdmxcsv_labels_only_sdg_08_10.csv", f"{PER_HEAD}.Italy", "2019", 30680),
        ("eurostat_tsv_irt_lt_mcby_m.tsv", "irt_lt_mcby_m.M.MCBY.IT", "2011-11", 7.06),
        ("eurostat_tsv_irt_lt_mcby_m.tsv", "M.MCBY.SI", "2025-10", 3.11),
        ("eurostat_tsv_irt_lt_mcby_m.tsv", "M.MCBY.EL", "2015-07", None),
        ("ecb_portal_euribor_3m.csv", "FM.M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA", "1994-01", 6.91),
        ("ecb_portal_euribor_3m.csv", "FM.M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA", "2025-02", 2.5249),
        (
            "bundesbank_bbsis_svensson.csv",
            "BBSIS.M.I.ZST.B0.EUR.S1311.B.A604._Z.R.A.A._Z._Z.A",
            "2023-06",
            2.4668,
        ),
    ],
)
def test_downloads_as_published(file, key, period, value):
    assert read_published(download(file).read_bytes(), file)[key].values.get(period) == value


@pytest.mark.parametrize(
    ("file", "name", "tolerance"),
    [
        ("excerpts/bdi_TCCE0175_EN_first_rows.csv", "it.loans", 0.2),
        ("eurostat_tsv_irt_lt_mcby_m.tsv", "it.yield_10y", 0.01),
        ("ecb_portal_euribor_3m.csv", "ea.euribor_3m", 0.01),
    ],
)
def test_sums_and_averages_agree_with_the_italian_panel(file, name, tolerance):
    difference = (read_file(download(file)).series[name] - shared_series("italy.csv")[name]).dropna()
    assert len(difference) >= 7
    assert difference.abs().max() <= tolerance


def test_the_panels_read_as_pandas_reads_them():
    for path in shared_file("data").glob("*.csv"):
        reading, expected = read_file(path), shared_series(path.name)
        assert (set(reading.series), reading.unmapped, reading.notes) == (set(expected), [], [])
        for name, values in expected.items():
            pd.testing.assert_series_equal(reading.series[name], values.astype(float))
