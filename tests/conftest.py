import os

# The matrices are small: more BLAS threads only fight the test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from tests.shared import shared_series

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def italy():
    return shared_series("italy.csv")


@pytest.fixture(autouse=True)
def _never_the_users_warehouse(tmp_path, monkeypatch):
    monkeypatch.setenv("DEBTDESK_WAREHOUSE", str(tmp_path / "default.duckdb"))
