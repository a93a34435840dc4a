import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

from estimation.errors import EstimationError
from estimation.nelson_siegel import curve_table, fit_curves
from tests.shared import shared_file

DAY = pd.Timestamp("2015-06-30")


def discount(years, level=4.0, slope=-2.0, curvature=1.0, decay=2.0):
    """From the forward curve, by integration."""
    forward = quad(lambda t: level + (slope + curvature * t / decay) * np.exp(-t / decay), 0, years)[0]
    return np.exp(-forward / 100)


def market(**curve):
    """Synthetic bonds with a 3% coupon, one maturing every quarter for ten years."""
    prices, flows = [], []
    for quarters in range(1, 41):
        maturity, isin = DAY + pd.DateOffset(months=3 * quarters), f"B{quarters}"
        paid = [(maturity - pd.DateOffset(years=n), 3 + 100 * (n == 0)) for n in range((quarters + 3) // 4)]
        dirty = sum(amount * discount((day - DAY).days / 365.25, **curve) for day, amount in paid)
        prices.append(("2015-06-30", "italy", isin, "2005-01-01", str(maturity.date()), dirty - 1, 1.0))
        flows += [(str(day.date()), isin, amount) for day, amount in paid]
    columns = ["period", "country", "isin", "issue_date", "maturity_date", "clean_price", "accrued"]
    return pd.DataFrame(prices, columns=columns), pd.DataFrame(flows, columns=["period", "isin", "cash_flow"])


@pytest.fixture(scope="module")
def tables():
    return market()


@settings(max_examples=6)
@given(level=st.floats(-0.5, 8), slope=st.floats(-4, 3), curvature=st.floats(-4, 4), decay=st.floats(0.5, 5))
def test_a_known_curve_is_recovered(**truth):
    (curve,) = fit_curves(*market(**truth))
    expected = [100 * (discount(n, **truth) ** (-1 / n) - 1) for n in (0.5, 2, 10)]
    np.testing.assert_allclose(curve.zero_yields([0.5, 2, 10]), expected, atol=0.005)
    assert curve.rmse < 0.5


def test_german_bonds_are_priced_within_ten_basis_points():
    prices, flows = (
        pd.read_csv(shared_file(f"data/reference/govbonds_{n}.csv")) for n in ("prices", "cashflows")
    )
    curves = fit_curves(prices, flows)
    table = curve_table(curves).set_index("Country")
    assert table.loc["germany", ["Bonds used", "Left out"]].tolist() == [48, 4]
    assert (table["Error (basis points)"] < 10).all()

    bond, paid = prices.set_index("isin").loc["DE0001135325"], flows[flows["isin"] == "DE0001135325"]
    years = (pd.to_datetime(paid["period"]) - pd.Timestamp("2008-01-30")).dt.days / 365.25
    rate = brentq(
        lambda r: (paid["cash_flow"] / (1 + r) ** years).sum() - bond.clean_price - bond.accrued, 0, 1
    )
    assert curves[-1].bonds["yield"].iloc[-1] == pytest.approx(100 * rate)


def test_the_screen_finds_an_outlier_that_a_larger_one_hides(tables):
    prices, flows = tables[0].copy(), tables[1]
    prices.loc[[30, 35], "clean_price"] -= [40, 4]
    prices.loc[5, "issue_date"] = "1989-12-31"
    (curve,) = fit_curves(prices, flows)
    assert curve.bonds.loc[curve.bonds["left_out"] != "", "isin"].tolist() == ["B6", "B31", "B36"]
    assert curve.rmse < 0.01 and not curve.warnings


def test_a_wrong_price_in_a_bracket_too_small_to_screen_is_pointed_out(tables):
    prices = tables[0][1::2].copy()
    prices.loc[15, "clean_price"] -= 8
    (warning,) = fit_curves(prices, tables[1])[0].warnings
    assert "B16" in warning


def test_order_spacing_types_and_past_payments_do_not_matter(tables):
    prices, flows = tables
    untidy = prices[::-1].astype(str).rename(columns=lambda name: f" {name.upper()}").assign(note="x")
    flows = pd.concat([flows, pd.DataFrame({"period": ["2014-01-01"], "isin": "B1", "cash_flow": 3})])
    found = curve_table(fit_curves(untidy, flows.assign(period=pd.to_datetime(flows["period"]))))
    pd.testing.assert_frame_equal(found, curve_table(fit_curves(*tables)), atol=1e-4)


def edited(frame, column, value):
    frame = frame.astype(object)
    frame.loc[3, column] = value
    return frame


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p, f: (p.drop(columns="accrued"), f), "one column each for accrued"),
        (lambda p, f: (p[:0], f), "no rows"),
        (lambda p, f: (p[:5], f), "needs 6 bonds, and italy has 5"),
        (lambda p, f: (edited(p, "clean_price", "99,5"), f), "Row 5 of the prices: clean_price is '99,5'"),
        (lambda p, f: (edited(p, "accrued", None), f), "Row 5 of the prices: accrued is empty"),
        (lambda p, f: (edited(p, "period", "01/02/2015"), f), "Row 5.*a date like"),
        (lambda p, f: (edited(p, "clean_price", 0), f), "B4 has a price of zero"),
        (lambda p, f: (edited(p, "isin", "B1"), f), "B1 is priced twice"),
        (lambda p, f: (edited(p, "maturity_date", "2015-01-01"), f), "B4 has already matured"),
        (lambda p, f: (p, f[f["isin"] != "B9"]), "B9 has no cash flows"),
        (lambda p, f: (p, f[:0]), "cash flows have no rows"),
        (lambda p, f: (p, f.assign(isin="X" + f["isin"])), "B1 has no cash flows"),
        (lambda p, f: (p, f.assign(cash_flow=3)), "B1 .*repayment"),
        (lambda p, f: (p, pd.concat([f, f[:1]])), "same payment twice"),
        (lambda p, f: (p, edited(f, "cash_flow", -3)), "negative payment"),
        (lambda p, f: (p.assign(clean_price=p["clean_price"] / 100), f), "per 100 of face value"),
    ],
)
def test_bad_tables_are_refused_by_row(tables, change, message):
    with pytest.raises(EstimationError, match=message):
        fit_curves(*change(*tables))


def test_a_maturity_must_be_positive(tables):
    with pytest.raises(EstimationError, match="above zero"):
        fit_curves(*tables)[0].zero_yields([0, 1])
