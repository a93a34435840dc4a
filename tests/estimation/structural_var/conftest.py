from pathlib import Path

import pytest

from estimation.structural_var import MODEL
from tests.shared import shared_series

BUNDLED = Path(__file__).resolve().parents[3] / "debtdesk/calibration/structural-var.it.zip"


@pytest.fixture(scope="session")
def data():
    files = "italy", "macro_italy", "macro_euro_area", "output_gap_italy", "yield_curves"
    return shared_series(*(f"{name}.csv" for name in files))


@pytest.fixture(scope="session")
def fit(data):
    return MODEL.estimate(data, MODEL.options(draws=150_000))


@pytest.fixture(scope="session")
def bundled():
    return MODEL.fit.from_bytes(BUNDLED.read_bytes())
