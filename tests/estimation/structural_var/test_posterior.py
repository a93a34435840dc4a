"""The five-equation posterior against slow, obvious versions and known parameters."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from estimation.structural_var import MODEL, evidence, priors
from estimation.structural_var.density import inputs_for, log_posterior
from estimation.structural_var.estimator import condition, draw_posterior, scattered_points
from estimation.structural_var.sample import Sample

OPTIONS = MODEL.options()
TABLE = priors.coefficients(OPTIONS)
TRUTH = np.array(
    [2.2, -0.6, -0.7, -0.3, -0.1, 0.5, 0.7, 1.3, 0, 0.1, 0.5, 0.4, -0.1, -0.1, 0.1, 0, 0.45, -0.1, -1.5, 0.6]
)
DEVIATIONS = np.array([1.0, 0.5, 0.3, 0.6, 0.4])


def appendix_matrices(point, w=0.17):
    s_p, d_p, d_i, d_s, d_b, d_rest, m_y, m_p, m_s, m_b, f_y, f_p, f_i, f_b, b_y, b_p, b_i, b_s, chi, rho = (
        point
    )
    m_y, m_p, m_s, m_b = (1 - rho) * np.array([m_y, m_p, m_s, m_b])
    a = [
        [1, -s_p, 0, 0, 0],
        [1, -d_p, -d_i, -d_s, -d_b],
        [-m_y * w, -m_p * w, 1, -m_s, -m_b],
        [-f_y, -f_p, -f_i, 1, -f_b],
        [-b_y * w, -b_p * w, -b_i, -b_s, 1],
    ]
    c = [
        [0, 0, 0],
        [-d_rest, 0, 0],
        [-m_y * (1 - w), -m_p * (1 - w), 0],
        [0, 0, 0],
        [-b_y * (1 - w), -b_p * (1 - w), -chi],
    ]
    return np.array(a), np.array(c)


def simulate(quarters, seed):
    rng = np.random.default_rng(seed)
    a, c = appendix_matrices(TRUTH)
    outside, own = rng.standard_normal((quarters, 3)) * [1, 0.5, 0.2], np.zeros((quarters, 5))
    for t in range(1, quarters):
        own[t] = 0.6 * own[t - 1] + np.linalg.solve(a, DEVIATIONS * rng.standard_normal(5) - c @ outside[t])
    index = pd.period_range("1950Q1", periods=quarters)
    return Sample(index, 2, np.hstack([own, outside[:, :2]]), outside[2:, 2])


def slow_log_posterior(point, sample):
    """Each equation's data are multivariate t once its lag coefficients and variance are integrated out."""
    a, c = appendix_matrices(point)
    impact, t = np.linalg.inv(a), stats.t(3)
    signs = [*point[[0, 6, 7, 19]], -point[2], 1 - point[19], impact[0, 0], -impact[0, 2], -impact[1, 2]]
    if min(signs) < 0:
        return -np.inf
    total = sum(t.logpdf((x - one.mode) / one.scale) for x, one in zip(point, TABLE, strict=False))
    total += stats.beta(2.6, 2.6).logpdf(point[-1]) + t.logpdf([impact[0, 0], *impact[:2, 2]]).sum()
    for h, mode, scale, skew in [
        (impact[0, 2] / impact[2, 2], -0.3, 0.5, -2),
        (impact[4, 2] / impact[2, 2], 0.5, 0.2, 0),
        (np.linalg.det(a), 6, 5, 4),
    ]:
        total += t.logpdf((h - mode) / scale) + stats.norm.logcdf(skew * h / scale)
    x, periods = sample.past, len(sample.past)
    own_lags = [np.column_stack([one[1:-1], one[:-2], np.ones(periods)]) for one in sample.levels.T]
    errors = [
        y - lags @ np.linalg.pinv(lags) @ y for y, lags in zip(sample.levels[2:].T, own_lags, strict=True)
    ]
    s = np.cov(errors, bias=True)
    v = 1 / np.diag(s)
    for i in range(5):
        mean = np.append(0.75 * a[i], np.zeros(11))
        covariance = 0.01 * np.diag([*v[:5], *v[:5] / 4, *v[5:], *v[5:] / 4, 1e4, 1e4])
        if i == 2:
            gain = covariance[2, 2] / (covariance[2, 2] + 10)
            mean[2] += gain * (point[-1] - mean[2])
            covariance[2, 2] *= 1 - gain
        shape = a[i] @ s[:5, :5] @ a[i] * (np.eye(periods) + x @ covariance @ x.T)
        total += stats.multivariate_t(x @ mean, shape, df=4).logpdf(sample.current @ np.append(a[i], c[i]))
    return total + periods * np.log(abs(np.linalg.det(a)))


def test_prior_modes_are_the_papers():
    assert priors.fiscal_modes(0.07) == pytest.approx((0.08, 0.39, -0.19), abs=0.005)
    assert priors.bond_modes(3) == pytest.approx((0.06, 0.18, 0.24), abs=0.005)


def test_prior_curves_are_truncated_t_and_beta():
    x = np.linspace(-3, 3, 60)
    demand_on_rate, t = TABLE[2], stats.t(3, -1, 0.4)
    assert demand_on_rate.density(x) == pytest.approx(t.pdf(x) * (x < 0) / t.cdf(0))
    assert priors.smoothing_density(np.array(0.3)) == pytest.approx(stats.beta(2.6, 2.6).pdf(0.3))


def test_structure_is_that_of_the_appendix():
    assert priors.structure(TABLE, TRUTH)[:, :8] == pytest.approx(np.hstack(appendix_matrices(TRUTH)))


def test_kernel_matches_the_slow_posterior():
    sample = simulate(50, seed=0)
    inputs = inputs_for(TABLE, condition(sample, OPTIONS))
    points = scattered_points(TABLE, np.random.default_rng(0))[:40]
    fast = np.array([log_posterior(point, inputs) for point in points])
    slow = np.array([slow_log_posterior(point, sample) for point in points])
    allowed = np.isfinite(slow)
    assert 5 < allowed.sum() < 40
    assert np.array_equal(np.isfinite(fast), allowed)
    assert np.ptp(fast[allowed] - slow[allowed]) < 1e-6


def test_recovers_known_parameters():
    draws, convergence = draw_posterior(simulate(1200, seed=1), MODEL.options(draws=150_000, tightness=1))
    assert max(convergence.r_hat) < 1.02
    assert np.all(np.abs(draws.parameters.mean(axis=0) - TRUTH) < 3 * draws.parameters.std(axis=0))
    # Those that the data identify, whatever the prior said: two demand slopes and the instrument.
    assert draws.parameters.mean(axis=0)[[1, 5, 18]] == pytest.approx(TRUTH[[1, 5, 18]], abs=0.12)
    assert np.sqrt(np.median(draws.variances, axis=0)) == pytest.approx(DEVIATIONS, rel=0.15)
    assert draws.reduced_form()[0].mean(axis=0) == pytest.approx(0.6 * np.eye(5, 10), abs=0.15)


def test_lag_draws_have_the_textbook_spread():
    sample = simulate(300, seed=2)
    rows = np.tile(priors.structure(TABLE, TRUTH), (4000, 1, 1))
    variances, lags = condition(sample, MODEL.options(tightness=10)).draw(rows, np.random.default_rng(0))
    x, fiscal = sample.past, priors.FISCAL
    errors = np.sqrt(variances[:, fiscal].mean() * np.diag(np.linalg.inv(x.T @ x)))
    least_squares = np.linalg.lstsq(x, sample.current @ rows[0, fiscal, :8])[0]
    assert lags[:, fiscal].std(axis=0) == pytest.approx(errors, rel=0.05)
    assert np.all(np.abs(lags[:, fiscal].mean(axis=0) - least_squares) < 0.07 * errors)


@pytest.mark.parametrize("quarters", [40, 400])
def test_bayes_factor_matches_quadrature(quarters):
    given = condition(simulate(quarters, seed=3), OPTIONS)
    inputs = inputs_for(TABLE, given)

    def height(chi):
        return log_posterior(np.array([*TRUTH[:18], chi, TRUTH[19]]), inputs)

    area = integrate.quad(lambda chi: np.exp(height(chi) - height(0.0)), -20, 20, points=[-1.5, 0])[0]
    found = evidence.twice_log_bayes_factor(TABLE, given, priors.structure(TABLE, TRUTH)[None])
    assert found == pytest.approx(2 * np.log(area * stats.t(3).pdf(0)), abs=0.02)


def test_a_positive_lead_means_that_the_fiscal_shock_follows():
    instrument = np.random.default_rng(0).standard_normal(80)
    (correlations,) = evidence.lead_lag_correlations(instrument, np.roll(instrument, 3)[None])
    assert correlations[list(evidence.LEADS).index(3)] == pytest.approx(1)


def test_pass_through_ignores_moves_with_other_causes():
    bond, other = np.random.default_rng(0).standard_normal((2, 20_000))
    own, ten_year = np.cumsum([0, *(bond + other)]), np.cumsum([0, *(0.6 * bond - other)])
    assert evidence.pass_through(bond, own, ten_year) == pytest.approx(0.6, abs=0.04)
