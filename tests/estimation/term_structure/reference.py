"""The same state-space system in statsmodels."""

import numpy as np
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother


def in_statsmodels(system, values):
    states = len(system.transition)
    model = KalmanSmoother(len(system.design), states, states, tolerance=0)
    model.bind(values.copy())
    model["transition"], model["selection"], model["state_cov"] = (
        system.transition,
        system.impact,
        np.eye(states),
    )
    model["design"], model["obs_cov"] = system.design, np.diag(system.error_sd**2)
    model.initialize_stationary()
    return model
