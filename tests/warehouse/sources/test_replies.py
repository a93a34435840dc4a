"""Every way that a service is known to refuse, stall or send something other than data."""

import gzip
from contextlib import closing

import pytest

from tests.shared import shared_file
from tests.warehouse import layouts
from tests.warehouse.figures import quarters
from tests.warehouse.stand_in import Answer, StandIn
from warehouse import WarehouseError
from warehouse.sources import client
from warehouse.sources.fetching import Fetcher
from warehouse.sources.settings import Network, load_settings

EUROSTAT, ECB, BANK = "it.gdp", "it.yield_10y", "it.debt"
SERIES = {
    EUROSTAT: quarters("2020Q1", 4e5),
    ECB: quarters("2020Q1", *range(1, 17)),
    BANK: quarters("2020Q1", 2e6),
}
DATA = Answer(200, None)
PAGE = b"<!DOCTYPE html><html><body>Access denied</body></html>"
TICKET = "91430d7b-0fdc-4dac-9d06-3b7126518120"
GDP_KEY = "namq_10_gdp.Q.CP_MEUR.NSA.B1GQ.IT"


def recorded(name):
    return shared_file(f"downloads/replies/{name}").read_bytes()


def fault(code, text):
    return f"<S:Fault><faultcode>{code}</faultcode><faultstring>{text}</faultstring></S:Fault>".encode()


def json_stat(kind, label):
    return f'{{"{kind}":[{{"id":100,"label":"{label}"}}]}}'.encode()


def status(word):
    return Answer(200, recorded("eurostat_async_available.xml").replace(b"AVAILABLE", word.encode()))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with StandIn(tmp_path_factory.mktemp("replies"), SERIES) as services:
        yield services


@pytest.fixture
def services(server):
    server.forget()
    return server


@pytest.fixture(scope="module")
def fetch(server):
    settings = load_settings(None, server.config)

    def fetch(name, **network):
        limits = Network(**{"pause_seconds": 0.001} | network)
        with closing(client.Client(limits, lambda reply: None, lambda why: None)) as http:
            return Fetcher(http, settings.addresses).series(name, settings.series[name]).tolist()

    return fetch


@pytest.mark.parametrize(
    ("name", "code", "body", "message"),
    [
        (EUROSTAT, 404, "eurostat_fault_100.xml", "ERR_NOT_FOUND_4.*Check the key"),
        (EUROSTAT, 400, "eurostat_fault_140.xml", r"Invalid value '\+' in key"),
        (EUROSTAT, 400, "eurostat_fault_150.xml", "not allowed: GEO=XX"),
        (EUROSTAT, 400, fault(150, "TIME_PERIOD is out of range"), "out of range"),
        (EUROSTAT, 413, fault(413, "EXTRACTION_TOO_BIG"), "EXTRACTION_TOO_BIG"),
        (EUROSTAT, 200, layouts.eurostat(GDP_KEY, {}), "no figures for this key"),
        (EUROSTAT, 404, fault(100, "NO_RESULTS"), "no figures for this key"),
        (EUROSTAT, 404, "eurostat_statistics_404.json", "ERR_NOT_FOUND_4"),
        (EUROSTAT, 200, b'{"value":{},"id":["geo"],"size":[0]}', "no figures for this key"),
        (EUROSTAT, 200, json_stat("error", "NO_RESULTS"), "no figures for this key"),
        (EUROSTAT, 200, layouts.eurostat(GDP_KEY[:-2] + "FR", SERIES[EUROSTAT]), r"lacks .*IT; it has .*FR"),
        (EUROSTAT, 200, layouts.eurostat(GDP_KEY, {"2020": 4e5}), "in years, but it.gdp needs quarters"),
        (EUROSTAT, 200, layouts.eurostat(GDP_KEY, {"2020Q1": ""}), "no figures"),
        (EUROSTAT, 200, layouts.eurostat(GDP_KEY, {"2020Q1": 4e5, "2020Q2": 4e5})[:-9], "cut short"),
        (EUROSTAT, 200, PAGE, "web page"),
        (ECB, 404, "ecb_404.json", "No results found.*Check the key"),
        (ECB, 404, b'{"title":"Not Found","status":404,"detail":"No series"}', "No series"),
        (ECB, 404, PAGE, "HTTP 404.*Check the address and the key"),
        (ECB, 304, b"", "not modified"),
        (ECB, 400, b"", "HTTP 400"),
        (ECB, 406, b"", "HTTP 406"),
        (ECB, 407, PAGE, "proxy wants a login"),
        (ECB, 501, b"", "HTTP 501"),
        (ECB, 200, b"", "no figures for this key"),
        (ECB, 200, PAGE, "firewall"),
        (ECB, 403, PAGE, "firewall"),
        (BANK, 200, PAGE, "web page"),
        (BANK, 200, b"", "no figures"),
        (BANK, 200, b"Errore", "not data"),
        (BANK, 200, layouts.zipped("a;b")[:40], "The reply"),
        (BANK, 200, layouts.bank_of_italy({"FPI_FP.M.IT.OTHER": SERIES[BANK]}), "lacks FPI_FP.M.IT.S13.MGD"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_refusal_is_explained_and_not_repeated(services, fetch, name, code, body, message):
    services.answer("/", Answer(code, recorded(body) if isinstance(body, str) else body))
    with pytest.raises(WarehouseError, match=message):
        fetch(name)
    assert len(services.requests) == 1


@pytest.mark.parametrize(
    ("trouble", "message"),
    [
        *((Answer(code), f"HTTP {code}") for code in (429, 500, 502, 503, 504)),
        (Answer(200, None, {"Content-Length": 10**6}), "connection failed"),
        (Answer(200, gzip.compress(b"KEY," * 99)[:-9]), "arrived damaged"),
    ],
)
def test_passing_trouble_is_tried_again_a_bounded_number_of_times(services, fetch, trouble, message):
    services.answer("/", trouble, trouble, DATA)
    assert fetch(ECB) == SERIES[ECB].tolist()
    services.answer("/", trouble)
    with pytest.raises(WarehouseError, match=message):
        fetch(ECB)
    assert len(services.requests) == 3 + 3


def test_pauses_double_and_heed_retry_after_up_to_a_minute(services, fetch, monkeypatch):
    pauses = []
    monkeypatch.setattr(client.time, "sleep", pauses.append)
    services.answer(
        "/", Answer(503), Answer(503), *(Answer(429, b"", {"Retry-After": s}) for s in (20, 900)), DATA
    )
    fetch(ECB, attempts=5, pause_seconds=2)
    assert pauses == [2, 4, 20, 60]


@pytest.mark.parametrize("delay", [5, 0.04], ids=["silent", "dripping"])
def test_a_slow_reply_is_given_up_on(services, fetch, delay):
    services.answer("/", Answer(200, None, delay=delay))
    with pytest.raises(WarehouseError, match="did not answer in time"):
        fetch(ECB, timeout_seconds=0.1, attempts=1)


def test_unannounced_gzip_is_unpacked_within_the_limit(services, fetch, monkeypatch):
    services.answer("/", Answer(200, gzip.compress(services.file(GDP_KEY[12:]))))
    assert fetch(EUROSTAT) == [4e5]
    monkeypatch.setattr(client, "MAX_REPLY_BYTES", 1000)
    for body in (gzip.compress(b"0" * 2000), b"0" * 2000):
        services.answer("/", Answer(200, body))
        with pytest.raises(WarehouseError, match="reply is over"):
            fetch(EUROSTAT)


def test_a_redirect_is_followed_within_the_host_and_is_otherwise_an_outage(services, fetch):
    services.answer("moved", Answer(200, services.file(GDP_KEY[12:])))
    services.answer("sdmx", Answer(301, b"", {"Location": "/moved"}))
    assert fetch(EUROSTAT) == [4e5]
    another_name = services.url.replace("127.0.0.1", "localhost")
    for target in (f"{another_name}/sorry", "/sdmx/loop"):
        services.answer("sdmx", Answer(302, b"", {"Location": target}))
        with pytest.raises(WarehouseError, match="it is down or has moved"):
            fetch(EUROSTAT)
    assert "/sorry" not in services.requests


@pytest.fixture
def queue(services):
    services.answer(
        "sdmx", Answer(200, recorded("eurostat_async_queued.xml"), {"Content-Type": "text/csv"}), DATA
    )
    return services


def test_the_queue_is_polled_until_the_data_are_there(queue, fetch):
    queue.answer(f"/1.0/async/status/{TICKET}", *map(status, ["SUBMITTED", "PROCESSING", "AVAILABLE"]))
    early, data = fault(100, "DATA_NOT_YET_AVAILABLE"), gzip.compress(queue.file(GDP_KEY[12:]))
    queue.answer(f"/1.0/async/data/{TICKET}", Answer(404, early), Answer(200, data))
    assert fetch(EUROSTAT) == [4e5]
    assert [path.split("/")[4] for path in queue.requests[1:]] == [*["status"] * 3, "data", "status", "data"]


def test_an_expired_ticket_starts_again(queue, fetch):
    queue.answer("status", status("EXPIRED"))
    assert fetch(EUROSTAT) == [4e5] and queue.requests[0] == queue.requests[2]


@pytest.mark.parametrize(
    ("word", "data", "message"),
    [
        ("ERROR", "", r"lost the request \(ERROR\)"),
        ("UNKNOWN_REQUEST", "", r"lost the request \(UNKNOWN_REQUEST\)"),
        ("", "", "not data"),
        ("AVAILABLE", "NO_RESULTS", "no figures"),
        ("AVAILABLE", "UNKNOWN_REQUEST", "UNKNOWN_REQUEST. Try later"),
    ],
)
def test_the_queue_can_fail(queue, fetch, word, data, message):
    queue.answer("status", status(word))
    queue.answer("async/data", Answer(404, fault(100, data)))
    with pytest.raises(WarehouseError, match=message):
        fetch(EUROSTAT)


@pytest.mark.parametrize("word", ["PROCESSING", "EXPIRED"])
def test_the_queue_is_not_waited_in_for_ever(services, fetch, word):
    services.answer("sdmx", Answer(200, recorded("eurostat_async_queued.xml")))
    services.answer("status", status(word))
    with pytest.raises(WarehouseError, match="still queued"):
        fetch(EUROSTAT, queue_seconds=0.03)


@pytest.mark.parametrize(("code", "kind"), [(413, "error"), (200, "warning")])
def test_a_queue_without_tickets_is_asked_again(services, fetch, code, kind):
    services.answer("/", Answer(code, json_stat(kind, "ASYNCHRONOUS_RESPONSE")), DATA)
    assert fetch(EUROSTAT) == [4e5]
