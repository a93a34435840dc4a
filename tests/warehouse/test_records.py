"""Fits, scenarios and runs."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

from warehouse import ConflictError, NewFit, Warehouse, WarehouseError


def test_a_fit_is_used_once_adopted_and_the_old_one_can_come_back(wh):
    first = wh.fits.add("var", "it", b"\0one", vintage=3, sample="1999Q1-2020Q4")
    second = wh.fits.add("var", "it", b"two", adopt=False)
    other = wh.fits.add("var", "de", b"three", synthetic=True)
    assert (first.digest, first.vintage) == (hashlib.sha256(b"\0one").hexdigest(), 3)
    assert wh.fits.all_in_use() == [other, first]
    wh.fits.adopt(second.id)
    assert wh.fits.in_use("var", "it") == second
    wh.fits.adopt([first.id, other.id])
    assert wh.fits.in_use("var", "it") == wh.fits.get(first.id) == first
    assert wh.fits.payload(first.id) == b"\0one"
    assert [adoption.fit for adoption in wh.fits.adoptions()] == [3, 1, 2, 3, 1]
    assert wh.fits.history("var") == [other, second, first]
    assert wh.fits.history("other") == [] and wh.fits.in_use("var", "es") is None


def test_fits_are_added_and_adopted_all_or_none(wh):
    with pytest.raises(TypeError):
        wh.fits.add_all([NewFit("a", "it", b"1"), NewFit("b", "it", None)])
    assert wh.fits.history() == []
    wh.fits.add("a", "it", b"1", adopt=False)
    with pytest.raises(WarehouseError, match="no fit 9"):
        wh.fits.adopt(1, 9)
    assert wh.fits.all_in_use() == []


def test_an_altered_payload_is_not_handed_out(wh):
    wh.fits.add("a", "it", b"1")
    with duckdb.connect(wh.path) as db:
        db.execute("UPDATE fits SET payload = '2'")
    with pytest.raises(WarehouseError, match="damaged"):
        wh.fits.payload(1)


def test_racing_seeds_fill_only_what_is_missing_once(wh):
    mine = wh.fits.add("a", "it", b"mine")
    bundled = [NewFit(model, "it", b"bundled", origin="bundled") for model in "ab"]
    with ThreadPoolExecutor(4) as pool:
        stored = list(pool.map(lambda _: len(Warehouse(wh.path).fits.seed(bundled)), range(4)))
    assert sorted(stored) == [0, 0, 0, 1]
    assert wh.fits.in_use("a", "it") == mine and wh.fits.in_use("b", "it").origin == "bundled"


def test_scenarios_keep_versions_under_a_name_of_any_case(wh):
    first = wh.scenarios.save("Più d'uscita", "a", expected_version=None, author="planning")
    assert wh.scenarios.save("Più d'uscita", "a", expected_version=1) == first
    second = wh.scenarios.save(" PIÙ D'USCITA ", "b", expected_version=1)
    assert (second.version, second.name) == (2, "PIÙ D'USCITA")
    assert wh.scenarios.history("più d'uscita") == [second, first]
    assert wh.scenarios.list() == [second]
    assert wh.scenarios.get(first.name, 1) == first
    assert wh.scenarios.get(first.name, 3) is None and wh.scenarios.get("other") is None


@pytest.mark.parametrize("expected", [None, 1])
def test_a_stale_save_names_who_saved_first(wh, expected):
    wh.scenarios.save("exit", "a", expected_version=None)
    latest = wh.scenarios.save("exit", "b", expected_version=1, author="planning")
    with pytest.raises(ConflictError, match=f"planning saved version 2 on {latest.saved_at:%Y-%m-%d}"):
        wh.scenarios.save("Exit", "c", expected_version=expected)
    assert wh.scenarios.get("exit") == latest


def test_an_archived_scenario_is_hidden_and_its_name_can_be_used_again(wh):
    wh.scenarios.save("exit", "a", expected_version=None)
    wh.scenarios.archive("EXIT")
    assert wh.scenarios.list() == [] and wh.scenarios.list(archived=True) == [wh.scenarios.get("exit")]
    assert wh.scenarios.save("exit", "b", expected_version=None).version == 2
    assert [saved.text for saved in wh.scenarios.list()] == ["b"]


def test_scenario_mistakes_are_named(wh):
    with pytest.raises(WarehouseError, match="no name"):
        wh.scenarios.save(" ", "a", expected_version=None)
    with pytest.raises(WarehouseError, match="not valid text"):
        wh.scenarios.get("pi\udcf9")
    with pytest.raises(ConflictError, match="not in this warehouse"):
        wh.scenarios.save("exit", "a", expected_version=1)
    with pytest.raises(WarehouseError, match="no saved scenario"):
        wh.scenarios.archive("exit")


def test_a_run_is_stored_once(wh):
    wh.runs.add("b", {"seed": 1, "name": "più"}, b"bands")
    wh.runs.add("b", {"seed": 2}, b"other")
    wh.runs.add("a", {}, b"")
    assert (wh.runs.get("b").record, wh.runs.get("b").payload) == ({"seed": 1, "name": "più"}, b"bands")
    assert [run.id for run in wh.runs.list()] == ["a", "b"]
    with pytest.raises(WarehouseError, match="no run 'c'"):
        wh.runs.get("c")
