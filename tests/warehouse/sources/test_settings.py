import pytest

from warehouse import WarehouseError
from warehouse.catalogue import DEBT_MARKET
from warehouse.sources import check, settings_path, write_settings
from warehouse.sources.settings import load_settings


@pytest.fixture
def beside(wh, monkeypatch):
    monkeypatch.delenv("DEBTDESK_SOURCES")
    return settings_path(wh)


def test_the_editable_copy_is_the_defaults_and_is_never_overwritten(wh, beside):
    defaults = load_settings(wh)
    assert write_settings(wh) == beside == wh.path.with_name("desk.sources.toml")
    assert load_settings(wh) == defaults
    beside.write_text(beside.read_text("utf-8").replace("EURIBOR3MD_", "OTHER"), "utf-16")
    write_settings(wh)
    before, after = (settings.series["ea.euribor_3m"] for settings in (defaults, load_settings(wh)))
    assert (after.keys, before.confirmed, after.confirmed) == (["FM.M.U2.EUR.RT.MM.OTHER.HSTA"], True, False)


def test_every_series_of_the_italian_panel_has_a_route(wh, beside, italy):
    routes = load_settings(wh).series
    assert set(DEBT_MARKET) == set(italy) <= set(routes)
    unconfirmed = {name for name in DEBT_MARKET if not routes[name].confirmed}
    assert unconfirmed == {"it.real_growth", "it.yield_3y", "it.bill_yield", "ea.consumer_prices"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[network]\ntimeot = 3", "network > timeot: there is no such setting"),
        ("[network]\nattempts = 0", "network > attempts"),
        ('[network]\ncertificates = "C:\\Users"', "not valid TOML.*line 2.*single quotes"),
        ('[addresses]\necb = "a folder"', "addresses > ecb: an address starts with"),
        ('[series."it.dbt"]', r"Did you mean it\.debt"),
        ("[series.it.debt]", "whole name in quotes"),
        ("series = 3", "a section of its own"),
        ('[series."it.debt"]\ntable = ""', "need a table"),
        ('[series."it.gdp"]\nkeys = ["B1GQ"]', "written whole"),
        ('[series."uk.debt"]\nkeys = ["a.b"]', "uk.debt > service"),
    ],
)
def test_a_mistake_names_the_file_and_the_field(wh, beside, text, message):
    beside.write_text(text, "utf-8")
    with pytest.raises(WarehouseError, match=rf"desk\.sources\.toml.*{message}"):
        load_settings(wh)


def test_a_named_file_must_exist(wh, tmp_path):
    with pytest.raises(WarehouseError, match=r"Could not read .*absent\.toml"):
        load_settings(wh, tmp_path / "absent.toml")


@pytest.mark.parametrize(
    ("line", "message"),
    [("proxy = 'me:secret'", "proxy setting"), ("certificates = 'absent.pem'", "absent.pem")],
)
def test_unusable_network_settings_are_named_without_the_password(wh, tmp_path, line, message):
    config = tmp_path / "network.toml"
    config.write_text(f"{settings_path(wh).read_text('utf-8')}\n[network]\n{line}", "utf-8")
    with pytest.raises(WarehouseError, match=message) as refusal:
        check(wh, config=config)
    assert "secret" not in str(refusal.value)
