import re

from tests.shared import shared_file, shared_series
from warehouse.catalogue import CATALOGUE, DEBT_MARKET, IDENTITIES


def test_names_are_area_dot_name_and_titles_tell_series_apart():
    assert all(re.fullmatch(r"[a-z]{2}\.[a-z0-9_]+", name) for name in CATALOGUE)
    assert len({entry.title for entry in CATALOGUE.values()}) == len(CATALOGUE)


def test_a_thousandfold_error_leaves_the_range_of_any_stock_of_debt():
    for name in {name for identity in IDENTITIES for name in identity.left + identity.right}:
        low, high = CATALOGUE[name].plausible
        assert high / low < 1000, name


def test_the_real_panels_are_catalogued_at_their_frequency_and_within_range():
    panels = [path.name for path in shared_file("data").glob("*.csv")]
    series = shared_series(*panels)
    assert len(series) > 100
    for name, values in series.items():
        entry = CATALOGUE[name]
        assert values.index.freqstr[0] == entry.frequency, name
        assert values.between(*entry.plausible).all(), name


def test_the_identities_hold_in_the_italian_panel():
    series = shared_series("italy.csv")
    assert tuple(series) == DEBT_MARKET
    for identity in IDENTITIES:
        difference = sum(series[name] for name in identity.left) - sum(
            series[name] for name in identity.right
        )
        assert difference.abs().max() < 1
