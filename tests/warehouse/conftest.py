import pytest

from warehouse import Warehouse


@pytest.fixture
def wh(tmp_path):
    return Warehouse(tmp_path / "desk.duckdb")
