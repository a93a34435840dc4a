import pytest

from estimation.asset_var import MODEL
from estimation.fit import no_progress
from tests.shared import shared_series


@pytest.fixture(scope="package")
def macro():
    return shared_series("macro_italy.csv", "macro_germany.csv", "macro_us.csv", "macro_uk.csv")


@pytest.fixture(scope="package")
def fit(macro):
    return MODEL.estimate(macro, MODEL.options(draws=200), no_progress)
