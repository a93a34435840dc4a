"""Everything that the kernel needs for one scenario: prepared once, then drawn batch by batch."""

from collections.abc import Callable
from dataclasses import fields

import numpy as np

from estimation.fit import Array
from scenarios import Scenario
from scenarios.timeline import Timeline
from simulator.coefficients import count_coefficients, draw_coefficients
from simulator.draws import Batch, draw_events, residual_pool
from simulator.errors import SimulationError
from simulator.fiscal import Outlook, set_fiscal_policy
from simulator.fits import Fits
from simulator.interventions import fixed_additions, lasts_until, set_regimes, spread_shocks
from simulator.kernel import OUTPUTS, simulate_paths
from simulator.macro import macro_forecast
from simulator.multiplier import fiscal_multiplier
from simulator.plan import market_plan, market_settings, opening_quarters
from simulator.records import as_columns

# `kernel.simulate_paths`, or anything that takes the same arguments.
Engine = Callable[..., Array]


class Inputs:
    def __init__(self, scenario: Scenario, fits: Fits, quarters: int) -> None:
        market = fits.market
        if scenario.specification != market.options.specification:
            raise SimulationError(
                f"The scenario uses the '{scenario.specification}' specification, but the fit is of "
                f"'{market.options.specification}'. Pass the matching fit."
            )
        self.scenario, self.fits = scenario, fits
        self.timeline = timeline = Timeline(market.start.period, quarters)
        self.pool = residual_pool(fits, scenario.uncertainty)
        self.macro = macro_forecast(scenario, fits, timeline)
        growth, self.expected_inflation = self.macro.centre().T[:2]
        typed = scenario.economy.potential_growth
        outlook = Outlook(
            growth, self.expected_inflation, self.macro.long_run[0] if typed is None else typed / 100
        )

        self.past = opening_quarters(market)
        self.settings = market_settings(scenario, market)
        self.plan = market_plan(scenario, market, timeline)
        self.responses = set_fiscal_policy(self.settings, self.plan, scenario, market, outlook, timeline)
        self.multipliers = self._multipliers()
        self.additions = fixed_additions(scenario, timeline)
        self.spread_shocks = spread_shocks(scenario, fits, timeline)
        self.switching = (
            fits.link("regimes").switching_rule() if scenario.fiscal_rule.rule == "switching" else None
        )
        self.consumer_inflation = scenario.macro.consumer_inflation.given(
            timeline, 100 * market.start.latest["consumer_inflation"][-4:], "Consumer inflation"
        )

    def run(self, batch: Batch, engine: Engine = simulate_paths) -> tuple[Array, Array]:
        """One batch's outputs (OUTPUTS, quarters, paths), and which of its paths were capped."""
        coef = self._coefficients(batch)
        events = self._events(batch, coef)
        multipliers = self.multipliers
        if len(multipliers) > 1:
            multipliers = self._per_path(multipliers, self.scenario.multiplier.source, batch)
        out = np.empty((len(OUTPUTS), self.timeline.quarters, batch.size), np.float32)
        arguments = (self.past, self.settings, self.plan, coef, events, multipliers, out)

        self._index_to_prices(events)
        if held := lasts_until(self.spread_shocks):
            # Clearing carries the spread forward, so adding a gap each quarter would pile it up.
            engine(*arguments)
            self._shock_the_spread(events, out[OUTPUTS.index("spread")].T / np.float64(100), held, batch)
        return out, engine(*arguments)

    def _multipliers(self) -> Array:
        multiplier = fiscal_multiplier(self.scenario, self.fits, self.timeline.quarters)
        if multiplier.includes_stabilisers:
            self.settings["feedback"] = 0
        pinned = np.flatnonzero(self.macro.pinned[:, 0])
        self.plan["multiplier_on"][pinned[-1] + 1 if len(pinned) else 0 :] = 1
        if len(pinned) and multiplier.output.any():
            until = self.timeline.periods[pinned[-1]]
            self.timeline.notes.append(
                f"Growth is pinned, so fiscal policy up to {until} has no effect on it."
            )
        responses = np.stack([multiplier.output, multiplier.prices], axis=-1)
        return np.ascontiguousarray(responses.swapaxes(1, 2), dtype=float)

    def _coefficients(self, batch: Batch) -> Array:
        normals = batch.normals("coefficients", count_coefficients(self.fits.market))
        coef = draw_coefficients(self.fits.market, normals * self.scenario.uncertainty.parameters)
        coef["growth_response_change"] = self.responses.growth
        if (speed := self.scenario.debt_management.repricing_speed) is not None:
            coef["cost_repricing"] = speed / 100
        return coef

    def _events(self, batch: Batch, coef: Array) -> Array:
        events = draw_events(self.pool, self.scenario.uncertainty, batch, self.timeline.quarters)
        self.macro.fill(as_columns(events), batch.picks("macro-var", len(self.macro.coefficients)))
        for field, addition in self.additions:
            events[field] += addition
        if self.responses.interest:
            events["rule_interest"] = self.responses.interest
            events["rule_level"] = -self.responses.interest * self.responses.interest_pivot
        if self.switching:
            drawn = {
                f.name: self._per_path(getattr(self.switching, f.name), "regimes", batch)
                for f in fields(self.switching)
            }
            set_regimes(events, coef, type(self.switching)(**drawn), batch, self.settings["growth_pivot"])
        return events

    def _index_to_prices(self, events: Array) -> None:
        """Consumer inflation moves with the deflator, except where the scenario gives it."""
        today, given = self.fits.market.start, self.consumer_inflation
        deflator, change = events["inflation"], events["consumer_inflation_change"]
        change[:] = np.diff(deflator, prepend=today["inflation"])
        for t in np.flatnonzero(given.centred | given.pinned):
            level = given.values[t] / 100 + given.centred[t] * (deflator[:, t] - self.expected_inflation[t])
            change[:, t] = level - today["consumer_inflation"] - change[:, :t].sum(axis=1)

    def _shock_the_spread(self, events: Array, unshocked: Array, quarters: int, batch: Batch) -> None:
        events["imposed_spread"][:, :quarters] = unshocked[:, :quarters]
        for shock in self.spread_shocks:
            events["imposed_spread"] += self._per_path(shock.spread, shock.model, batch)
            events["real_growth"] += self._per_path(shock.real_growth, shock.model, batch)
            events["inflation"] += self._per_path(shock.inflation, shock.model, batch)
        self._index_to_prices(events)

    def _per_path(self, draws: Array, model: str | None, batch: Batch) -> Array:
        """Each path's draw of a posterior, or its mean when coefficients are certain."""
        if model and self.scenario.uncertainty.parameters:
            return draws[batch.picks(model, len(draws))]
        return np.repeat(draws.mean(axis=0, keepdims=True), batch.size, axis=0)
