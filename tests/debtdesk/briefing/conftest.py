import pytest

from debtdesk import Desk

PATHS = 200


@pytest.fixture(scope="package")
def shared_desk(tmp_path_factory):
    return Desk(tmp_path_factory.mktemp("briefings") / "desk.duckdb")


@pytest.fixture(scope="package")
def two(shared_desk):
    return shared_desk.briefings.prepare(["baseline", "qe-fast-exit"], PATHS)
