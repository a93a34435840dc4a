import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import MarkovRegression

from estimation.regimes import gibbs
from estimation.regimes.options import RegimesOptions
from estimation.regimes.rules import GROWTH, INFLATION, monetary_rule
from estimation.regimes.switching import Rule, Term, sample_rule
from tests.shared import shared_series

# Thams's appendix 5.3, Germany 1970-1990: coefficients and the chance of staying by regime, and the variance.
MONETARY = (
    {"constant": (2.7646, 2.7646), "growth": (0.1732, 0.3219), "key": (0.4376, 1.188)},
    (0.8875, 0.9165),
    1.5332,
)
FISCAL = (
    {"spending": (0.108, 0.5183), "growth": (2.233, -0.7624), "key": (0.2997, 1.8741)},
    (0.9454, 0.6076),
    20.3249,
)


def synthetic_regimes(stay, quarters, rng):
    regimes = [0]
    for _ in range(quarters - 1):
        regimes.append(regimes[-1] if rng.random() < stay[regimes[-1]] else 1 - regimes[-1])
    return np.array(regimes)


@pytest.mark.parametrize(("coefficients", "stay", "variance", "scale"), [(*MONETARY, 2), (*FISCAL, 4)])
def test_the_papers_parameters_and_the_regimes_are_recovered(coefficients, stay, variance, scale):
    rng, quarters = np.random.default_rng(0), pd.period_range("1800Q1", periods=800, freq="Q")
    regimes = synthetic_regimes(stay, 800, rng)
    values = pd.DataFrame(rng.normal(2 * scale, scale, (800, 3)), quarters, list(coefficients)).assign(
        constant=1.0
    )
    explained = sum(values[name] * np.array(pair)[regimes] for name, pair in coefficients.items())
    terms = {name: Term(values[name], (0, 10), name != "constant") for name in coefficients}
    rule = Rule(explained + rng.normal(0, variance**0.5, 800), terms, {"key": 1}, threshold=1)
    found = sample_rule(rule, 2000, 5, rng)
    pairs = [(found.coefficients[name], np.array(pair)) for name, pair in coefficients.items()]
    for draws, truth in [*pairs, (found.stay, np.array(stay)), (found.error**2, variance)]:
        assert (np.abs(draws.mean(axis=0) - truth) < 3 * draws.std(axis=0)).all()
    assert found.coefficients["key"].std(axis=0).max() < 0.15
    assert ((found.regime_1 > 0.5) == regimes).mean() > 0.9
    assert found.above == pytest.approx(found.regime_1, abs=0.01)
    assert found.now.mean() == pytest.approx(found.regime_1[-1], abs=0.04)


@pytest.fixture(scope="module")
def us_rule():
    """The US monetary rule, and its maximum-likelihood fit by statsmodels from a neutral start."""
    rule = monetary_rule(shared_series("macro_us.csv"), RegimesOptions(country="us", left_out=""))
    values = np.column_stack([term.values for term in rule.terms.values()])
    model = MarkovRegression(rule.explained.to_numpy(), 2, "n", values, switching_exog=[False, True, True])
    return rule, values, model.fit([0.9, 0.1, 0, 0.5, 1.5, 0.3, 0.3, 2], em_iter=0, cov_type="none")


def test_the_filter_and_likelihood_equal_statsmodels(us_rule):
    rule, values, reference = us_rule
    stay_0, leave_1, *coefficients, variance = reference.params
    designs = np.zeros((2, len(values), 5))
    designs[0][:, [0, 1, 3]] = designs[1][:, [0, 2, 4]] = values
    explained, stay = rule.explained.to_numpy(copy=True), np.array([stay_0, 1 - leave_1])
    filtered = gibbs.hamilton_filter(explained - designs @ coefficients, variance, stay)
    assert filtered == pytest.approx(reference.filtered_marginal_probabilities[:, 1], abs=1e-9)
    problem = gibbs.Problem(
        explained, designs, np.isfinite(explained), np.zeros(5), np.ones(5), (1.0, 1.0), (1.0, 1.0)
    )
    assert gibbs.log_likelihood(problem, np.array(coefficients), variance, stay) == pytest.approx(
        reference.llf
    )


def test_regime_probabilities_agree_with_statsmodels_on_us_data(us_rule):
    rule, _, reference = us_rule
    found = sample_rule(rule, 4000, 10, np.random.default_rng(0))
    assert np.abs(found.regime_1 - reference.smoothed_marginal_probabilities[:, 1]).mean() < 0.03
    medians = np.r_[*(np.median(found.coefficients[name], axis=0) for name in (INFLATION, GROWTH))]
    assert medians == pytest.approx(reference.params[3:7], abs=0.05)


def test_with_every_quarter_left_out_the_posterior_is_the_prior():
    """Without the correction for the first regime, that regime would not follow the steady state."""
    nothing = np.full(2, np.nan), np.ones((2, 2, 1)), np.zeros(2, dtype=bool)
    problem = gibbs.Problem(*nothing, np.array([3.0]), np.array([0.25]), (2.0, 1.0), (3.0, 4.0))
    chain = gibbs.run_chain(problem, np.zeros(2), 60_000, np.random.default_rng(0))
    assert (chain.coefficients.mean(), chain.coefficients.std()) == pytest.approx((3, 2), abs=0.03)
    assert chain.variance.mean() == pytest.approx(2, abs=0.04)
    assert chain.stay.mean(axis=0) == pytest.approx(2 / 3, abs=0.005)
    assert chain.stay.var(axis=0) == pytest.approx(1 / 18, abs=0.0015)
    assert np.corrcoef(chain.stay.T)[0, 1] == pytest.approx(0, abs=0.02)
