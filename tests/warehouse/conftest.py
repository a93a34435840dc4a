import pytest

from tests.warehouse.stand_in import no_real_services  # noqa: F401
from warehouse import Warehouse


@pytest.fixture
def wh(tmp_path):
    return Warehouse(tmp_path / "desk.duckdb")
