import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimation.term_structure import observations
from estimation.term_structure.kalman import filter_forward, smooth
from estimation.term_structure.model import build
from tests.estimation.term_structure.reference import in_statsmodels
from tests.estimation.term_structure.synthetic import BONDS, simulate, true_parameters
from tests.shared import shared_series


def with_gaps(seed, share):
    rng = np.random.default_rng(seed)
    system = build(true_parameters(), BONDS)[1]
    values = simulate(system, 150, rng)
    values[rng.random(values.shape) < share] = np.nan
    values[: rng.integers(60), rng.integers(values.shape[1])] = np.nan
    values[rng.integers(150)] = np.nan
    return system, values


@settings(max_examples=15)
@given(seed=st.integers(0, 10_000), share=st.sampled_from([0, 0.002, 0.3]))
def test_likelihood_equals_statsmodels_whatever_is_missing(seed, share):
    system, values = with_gaps(seed, share)
    expected = in_statsmodels(system, values).loglike()
    assert filter_forward(system, values).log_likelihood == pytest.approx(expected, abs=1e-6)


def test_likelihood_equals_statsmodels_on_real_data_at_the_bundled_draws(bundled):
    data = shared_series("yield_curves.csv", "macro_euro_area.csv")
    frame = observations.observations(data, bundled.yields, "2000Q1", skip_lockdown=True)
    values = observations.demeaned(frame, observations.sample_means(frame))
    for parameters in bundled.draws[::100].astype(float):
        system = build(parameters, observations.bonds(bundled.yields))[1]
        filtered = filter_forward(system, values)
        assert filtered.log_likelihood == pytest.approx(in_statsmodels(system, values).loglike(), abs=1e-6)
        assert len(set(filtered.gain_of)) < len(values) / 3  # so the settled path is what was tested


@pytest.mark.parametrize("share", [0, 0.2])
def test_smoothed_states_and_shocks_equal_statsmodels(share):
    system, values = with_gaps(3, share)
    expected, found = in_statsmodels(system, values).smooth(), smooth(system, values)
    np.testing.assert_allclose(found.states, expected.smoothed_state.T, atol=1e-8)
    np.testing.assert_allclose(found.shocks[1:], expected.smoothed_state_disturbance.T[:-1], atol=1e-6)
