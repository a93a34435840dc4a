import io

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from warehouse.catalogue import DEBT_MARKET
from warehouse.errors import WarehouseError
from warehouse.readers import read_file
from warehouse.template import template


def test_a_filled_template_reads_back():
    given = {
        "it.debt": pd.Series([2900000.5, 2950000.0], pd.period_range("2023Q4", periods=2, freq="Q")),
        "it.yield_10y": pd.Series([3.798, -0.25], pd.PeriodIndex(["1995Q1", "2024Q2"], freq="Q")),
        "us.debt": pd.Series([34000.125], pd.PeriodIndex(["2024Q1"], freq="Q")),
        "de.curve_1y": pd.Series([1.234, 2.0], pd.period_range("2024-03", periods=2, freq="M")),
        "it.output_gap_annual": pd.Series([-1.5], pd.PeriodIndex(["2020"], freq="Y")),
    }
    reading = read_file(template(given))
    assert (set(reading.series), reading.unmapped, reading.notes) == (set(given), [], [])
    for name, values in given.items():
        pd.testing.assert_series_equal(reading.series[name], values.rename(name))


def test_a_blank_template_has_the_debt_market_and_says_that_it_is_blank():
    blank = template()
    rows = CalamineWorkbook.from_filelike(io.BytesIO(blank)).get_sheet_by_name("Quarterly").to_python()
    assert rows[0] == ["period", *DEBT_MARKET]
    assert str(pd.Period.now("Q")) in [row[0] for row in rows]
    with pytest.raises(WarehouseError, match="holds no figures"):
        read_file(blank)


def test_an_unknown_series_is_refused():
    with pytest.raises(WarehouseError, match="not in the catalogue"):
        template({"it.nothing": pd.Series([1.0])})
