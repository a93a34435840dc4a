"""The macro VAR's forecast, conditional on the paths that a scenario gives. Drivers are fractions."""

from dataclasses import dataclass

import numpy as np

from estimation.drivers import DRIVERS
from estimation.fit import Array
from scenarios import Scenario
from scenarios.timeline import Timeline
from simulator.conditioning import corrections, forecast_paths, smoother_gains
from simulator.fits import Fits


@dataclass(frozen=True)
class MacroForecast:
    coefficients: Array  # (draws, 4, states)
    covariances: Array  # (draws, 4, 4)
    opening: Array  # (states,): departures from the long run, latest first
    long_run: Array  # (4,)
    pinned: Array  # (quarters, 4), true where a value is exact
    targets: Array  # (quarters, 4): typed departures from the long run
    gains: Array  # for the pinned cells
    shifts: Array  # (draws, quarters, 4): what moves each draw's forecast onto the centred paths

    def fill(self, events: Array, draws: Array) -> None:
        """Replace unit shocks in the first four columns of `events` (paths, quarters, ...) with drivers."""
        forecast_paths(
            self.coefficients,
            self.covariances,
            np.linalg.cholesky(self.covariances),
            self.opening,
            self.pinned,
            self.targets,
            self.gains,
            self.shifts + self.long_run,
            draws,
            events,
        )

    def centre(self) -> Array:
        """The mean forecast, (quarters, 4)."""
        unshocked = np.zeros(self.shifts.shape)
        self.fill(unshocked, np.arange(len(unshocked)))
        return unshocked.mean(axis=0)


def macro_forecast(scenario: Scenario, fits: Fits, timeline: Timeline) -> MacroForecast:
    coefficients, covariances = fits.macro.coefficients, fits.macro.covariances
    if not scenario.uncertainty.parameters:
        coefficients, covariances = (each.mean(axis=0, keepdims=True) for each in (coefficients, covariances))
    known = np.column_stack([fits.market.start.latest[name] for name in DRIVERS])
    typed = [getattr(scenario.macro, name) for name in DRIVERS]
    given = [
        driver.given(timeline, 100 * latest[-4:], title)
        for driver, latest, title in zip(typed, known.T, DRIVERS.values(), strict=True)
    ]
    long_run = np.array(
        [
            mean if driver.long_run is None else driver.long_run / 100
            for driver, mean in zip(typed, fits.macro.long_run, strict=True)
        ]
    )
    values = np.column_stack([each.values for each in given]) / 100
    pinned = np.column_stack([each.pinned for each in given])
    centred = np.column_stack([each.centred for each in given])

    forecast = MacroForecast(
        coefficients=coefficients,
        covariances=covariances,
        opening=(known[::-1][: fits.macro.options.lags] - long_run).ravel(),
        long_run=long_run,
        pinned=pinned,
        targets=values - long_run,
        gains=smoother_gains(coefficients, covariances, pinned),
        shifts=np.zeros((len(coefficients), *values.shape)),
    )
    if centred.any():
        # Every path moves by the same amount in a centred cell, so the uncertainty there is kept.
        gaps = np.where(centred, values - forecast.centre(), 0)
        forecast.shifts[:] = corrections(coefficients, covariances, centred | pinned, gaps)
    return forecast
