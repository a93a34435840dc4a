import csv
import hashlib
import socket

import numpy as np
import pandas as pd
import pytest

from estimation.registry import model
from tests.shared import shared_file, shared_series
from tests.warehouse import layouts, stand_in
from tests.warehouse.figures import HOLDERS, books, quarters, values
from tests.warehouse.stand_in import Answer, StandIn
from warehouse import Warehouse, WarehouseError
from warehouse.readers import read_file
from warehouse.sources import check, refresh
from warehouse.sources.routes import default_routes

RATES = {"it.yield_10y": quarters("2020Q1", 1, 2), "ea.euribor_3m": quarters("2020Q1", 0.5, 1)}


def failed(report):
    return {outcome.series for outcome in report.failed}


def test_refresh_gives_the_series_and_the_fit_of_the_file_import(wh, tmp_path, italy):
    imported = Warehouse(tmp_path / "imported.duckdb")
    imported.series.add(read_file(shared_file("data/italy.csv")).series, "italy.csv")
    with StandIn(tmp_path, italy) as services:
        report = refresh(wh, config=services.config)
    assert report.summary() == "All 19 series answered." and all(o.core for o in report.outcomes)
    assert sorted(services.requests) == sorted(services.files)  # each file once
    ours, theirs = wh.series.read(), imported.series.read()
    assert list(ours) == list(theirs) == sorted(italy, key=list(ours).index)
    for name in theirs:
        pd.testing.assert_series_equal(ours[name], theirs[name], check_exact=True)
    market = model("debt-market")
    fits = [market.estimate(data, market.options(), lambda *_: None).to_bytes() for data in (ours, theirs)]
    assert fits[0] == fits[1]


def test_the_other_models_series_arrive_too(wh, tmp_path):
    panels = shared_series("macro_spain.csv", "yield_curves.csv")
    adjusted = [name for name, route in default_routes().items() if route.get("transform") == "adjusted"]
    panels = {name: panels[name]["2019":] for name in panels.keys() - {"es.long_rate", *adjusted}}
    with StandIn(tmp_path, panels) as services:
        assert not refresh(wh, config=services.config).failed
    stored = wh.series.read()
    assert len(stored) == 12
    for name, series in stored.items():
        pd.testing.assert_series_equal(series, panels[name], atol=1e-6, rtol=0)


def test_recorded_replies_give_their_true_values(wh, tmp_path):
    def recorded(name):
        return shared_file(f"downloads/{name}").read_bytes()

    true = {
        "it.net_lending": ("2020Q1", -46416.1),
        "it.interest": ("2026Q2", 28656.0),
        "it.debt_ratio": ("2024Q4", 135.326),
        "it.bills": ("2025Q4", 130157.4),
        "it.held_by_nonresidents": ("2025Q4", 872160.6),
        "it.loans": ("2026Q2", 512033.5),
    }
    with StandIn(tmp_path, {}) as services:
        services.answer("gov_10q_ggnfa", Answer(200, recorded("eurostat_sdmxcsv_gov_10q_ggnfa_IT.csv")))
        services.answer("GFS", Answer(200, recorded("ecb_csvdata_gfs_debt_ratio_IT.csv")))
        for table in ("TCCE0175", "TCCE0200"):
            excerpt = recorded(f"excerpts/bdi_{table}_EN_first_rows.csv")
            services.answer(table, Answer(200, layouts.zipped(excerpt)))
        assert not refresh(wh, config=services.config, names=[*true, *books()]).failed
    stored = wh.series.read()
    assert {name: (period, stored[name][period]) for name, (period, _) in true.items()} == true
    assert str(stored["it.debt"].index[-1]) == "2026Q2"  # July and August are no quarter


def test_a_failed_source_is_named_and_keeps_its_old_figures(wh, tmp_path):
    wh.series.add(books(), "a file")
    with StandIn(tmp_path, books(length=9) | RATES) as services:
        services.answer("TCCE0200", Answer(503))
        report = refresh(wh, config=services.config)
    assert failed(report) == set(HOLDERS) and "5 of 11" in report.summary()
    [problem] = report.problems()
    assert problem.startswith("Banca d'Italia (it.held_by_central_bank, ") and "HTTP 503" in problem
    assert report.table().set_index("series").loc["it.debt", ["status", "last"]].tolist() == ["ok", "2022Q1"]
    coverage = wh.series.coverage().set_index("series")
    assert coverage.loc[HOLDERS[0], ["last", "source"]].tolist() == ["2021Q4", "a file"]
    assert coverage.loc["it.yield_10y", "source"] == "ECB: IRS.M.IT.L.L40.CI.0000.EUR.N.Z"


def test_half_a_revision_is_held_back_whole_and_the_rest_is_stored(wh, tmp_path):
    wh.series.add(books(), "a file")
    with StandIn(tmp_path, {name: 1.01 * series for name, series in books().items()} | RATES) as services:
        services.answer("TCCE0200", Answer(404))
        report = refresh(wh, config=services.config)
        assert failed(report) == set(books()) and set(report.changes.series) == set(RATES)
        assert values(wh, "it.debt") == books()["it.debt"].tolist()
        held_back = [outcome.series for outcome in report.failed if outcome.overridable]
        assert refresh(wh, config=services.config, names=held_back, force=True).changes.revised == 4 * 8


def test_check_stores_nothing_and_refresh_keeps_each_reply(wh, tmp_path):
    folder = tmp_path / "desk.replies"
    with StandIn(tmp_path, RATES) as services:
        report = check(wh, config=services.config)
        assert report.changes.added == 4 and wh.series.vintages() == [] and not folder.exists()
        assert "ends in 2020Q2" in report.outcomes[0].remark
        assert [refresh(wh, config=services.config).changes.vintage for _ in range(2)] == [1, None]
    index = list(csv.DictReader((folder / "index.csv").read_text(encoding="utf-8").splitlines()))
    assert len(index) == 4 and len(list(folder.iterdir())) == 3
    for row in index:
        body = (folder / row["file"]).read_bytes()
        assert body == services.files[row["url"].removeprefix(services.url)]
        assert row["file"].startswith(hashlib.sha256(body).hexdigest())


def test_progress_can_cancel_and_nothing_is_stored(wh, tmp_path):
    told = []

    def progress(share, doing):
        told.append((share, doing))
        if "again" in doing:
            raise InterruptedError

    with StandIn(tmp_path, RATES) as services, pytest.raises(InterruptedError):
        services.answer("EURIBOR", Answer(503))
        refresh(wh, progress, services.config)
    assert told == [
        (0, "ECB: it.yield_10y"),
        (0.5, "ECB: ea.euribor_3m"),
        (0.5, "ECB: ea.euribor_3m (trying again)"),
    ]
    assert wh.series.vintages() == []


def test_a_service_that_is_down_is_not_asked_for_every_series(wh, tmp_path):
    series = RATES | {"de.yield_10y": quarters("2020Q1", 1), "it.gdp": quarters("2020Q1", 4e5)}
    with StandIn(tmp_path, series) as services:
        services.answer("/ecb/", Answer(503))
        report = refresh(wh, config=services.config)
    assert failed(report) == set(series) - {"it.gdp"}
    assert sum("/ecb/" in path for path in services.requests) == 2 * 3


def test_a_refused_connection_fails_its_series_only(wh, tmp_path):
    with StandIn(tmp_path, RATES | books()) as services, socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        services.settings["addresses"]["ecb"] = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        services.save_settings()
        with pytest.raises(pytest.fail.Exception, match="not a stand-in"):  # the guard on every test
            refresh(wh, config=services.config)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(stand_in, "_running", {*stand_in._running, deaf.getsockname()[1]})
            report = refresh(wh, config=services.config)
    assert failed(report) == set(RATES) and "connection failed" in report.problems()[0]


def test_a_service_with_no_address_is_not_asked(wh):
    report = refresh(wh)
    assert report.failed == report.outcomes and not report.changes
    assert all("turned off" in problem for problem in report.problems()) and len(report.problems()) == 3


@pytest.mark.parametrize("where", ["settings", "environment"])
def test_requests_go_through_the_proxy(wh, tmp_path, monkeypatch, where):
    (tmp_path / "proxy").mkdir()
    with StandIn(tmp_path, {}) as services, StandIn(tmp_path / "proxy", RATES) as proxy:
        if where == "settings":
            services.settings["network"]["proxy"] = proxy.url
            services.save_settings()
        else:
            monkeypatch.setenv("http_proxy", proxy.url)
            monkeypatch.setenv("no_proxy", "")
        assert not refresh(wh, config=services.config, names=RATES).failed
    assert services.requests == [] and proxy.requests[0].startswith(services.url)


def test_a_corrected_key_is_used_and_prices_can_be_put_back_on_their_base(wh, tmp_path):
    key = "prc_hicp_minr.M.I25.TOTAL.EA"
    months = pd.Series(np.repeat([80.0, 84.0], 12), pd.period_range("2015-01", "2016-12", freq="M"))
    with StandIn(tmp_path, {}) as services:
        services.answer("M.I25.TOTAL.EA", Answer(200, layouts.eurostat(key, months)))
        services.settings["series"]["ea.consumer_prices"] = {"keys": [key], "transform": "2015=100"}
        services.save_settings()
        refresh(wh, config=services.config)
    assert values(wh, "ea.consumer_prices") == [100] * 4 + [105] * 4


def test_volumes_on_a_new_base_replace_the_old_and_early_years_are_left_out(wh, tmp_path):
    wh.series.add({"it.real_gdp_sa": quarters("2019Q4", 4e5, 4e5)}, "an older base")
    fresh = {"it.real_gdp_sa": quarters("2020Q1", 4.4e5), "it.gdp": quarters("1998Q4", 2e5, 3e5)}
    with StandIn(tmp_path, fresh) as services:
        refresh(wh, config=services.config)
    assert (values(wh, "it.real_gdp_sa"), values(wh, "it.gdp")) == ([4.4e5], [3e5])


def test_a_series_without_a_service_is_named(wh):
    with pytest.raises(WarehouseError, match=r"No official service is set for uk\.debt"):
        refresh(wh, names=["uk.debt"])
