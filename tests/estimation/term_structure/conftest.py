from importlib.resources import files

import pytest

from estimation.term_structure import TermStructureFit
from tests.estimation.term_structure.synthetic import catalogue_data


@pytest.fixture(scope="session")
def bundled():
    return TermStructureFit.from_bytes((files("debtdesk") / "calibration/term-structure.it.zip").read_bytes())


@pytest.fixture
def data():
    return catalogue_data()
