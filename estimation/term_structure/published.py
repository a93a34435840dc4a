"""The posterior means of Herrmann's (2016) Tables 2 to 4, where the search for the mode begins."""

import numpy as np

from estimation.fit import Array
from estimation.term_structure.model import COEFFICIENT_COUNT, GERMANY, coefficients

# Countries run France, Italy, Spain; the tables put Spain before Italy.
_MEANS = {
    "rho_r": 0.8188,
    "rho_pi": 1.3197,
    "rho_y": 0.1198,
    "rho_v": -0.2565,
    "rho_vv": 0.9767,
    "rho_target": 0.9849,
    "rho_c": 0.9987,
    "rho_d": (0.9899, 0.9916, 0.9907),
    "rho_y_r": -0.6308,
    "rho_y_v": -0.0354,
    "rho_pi_r": -0.0081,
    "rho_pi_v": 0.0141,
    "rho_y_y": (1.0561, 0.0686, -0.0831),
    "rho_y_pi": (-0.1786, -0.0446, -0.0191),
    "rho_pi_y": (0.0078, -0.0209, 0.0142),
    "rho_pi_pi": (0.8588, -0.0354, 0.0106),
    "sigma_r": 0.0027,
    "sigma_pi": 0.0022,
    "sigma_y": 0.0115,
    "sigma_target": 0.0021,
    "sigma_d": (0.0110, 0.0199, 0.0059),
    "sigma_y_pi": 2.4750,
    "sigma_y_target": -2.0921,
    "sigma_pi_target": -0.4003,
    "sigma_v": (1.6533, 4.4241, -0.4990, -2.9299, -1.6241, -0.0895, -0.2804, -0.2508),
    "risk_price": (-0.5040, -1.7231, -3.3326, 1.6422, -1.1453, -16.2097, 5.7761, 1.6828),
    "psi": (
        (-0.1354, -0.2062, 0.0390, 0.1123, 0.1050, 0.0297),
        (-0.8058, -1.5219, 0.2370, 0.5334, 0.6337, 0.2386),
        (-0.7367, -0.8829, 0.2082, 0.4525, 0.5188, 0.1779),
    ),
    "psi_d": (0.0046, 0.0282, 0.0110),
}


def published_parameters(bonds: Array) -> Array:
    """The paper has other yields, so the errors are round figures: 5 bp for Germany and 20 bp elsewhere."""
    parameters = np.r_[np.empty(COEFFICIENT_COUNT), np.where(bonds[:, 0] == GERMANY, 5e-4, 20e-4)]
    for name, value in _MEANS.items():
        coefficients(parameters)[name] = value
    return parameters
