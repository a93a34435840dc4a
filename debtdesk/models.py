"""The desk's fits: estimating them, and which are in use."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from debtdesk.calibration import bundled
from debtdesk.data import DataDesk
from debtdesk.errors import DeskError
from estimation import registry
from estimation.data import until as data_until
from estimation.errors import EstimationError, MissingSeriesError
from estimation.fit import Fit, Options, Progress, no_progress
from scenarios import Scenario
from scenarios.errors import explain
from simulator import Fits
from simulator.fits import linked_models
from warehouse import NewFit, StoredFit, Warehouse
from warehouse.catalogue import CATALOGUE

SIMULATOR_MODELS = ("debt-market", "macro-var")


@dataclass(frozen=True)
class Estimate:
    """A fit, with the warehouse's record of where it came from."""

    stored: StoredFit
    fit: Fit


class Models:
    def __init__(self, warehouse: Warehouse, data: DataDesk) -> None:
        self._warehouse, self._data = warehouse, data
        self._unpacked: dict[str, Fit] = {}

    def all_in_use(self) -> list[StoredFit]:
        """The bundled calibration stands in for whatever has never been estimated here."""
        stored = self._warehouse.fits.all_in_use()
        missing = bundled(without={(fit.model, fit.variant) for fit in stored})
        if not missing:
            return stored
        self._warehouse.fits.seed(NewFit(*key, packed, origin="bundled") for key, packed in missing.items())
        return self._warehouse.fits.all_in_use()

    def in_use(self, model: str, variant: str | None = None) -> Estimate:
        variant = variant or registry.model(model).options().variant
        return self.load(_find(self.all_in_use(), model, variant))

    def load(self, stored: StoredFit | int) -> Estimate:
        if isinstance(stored, int):
            stored = self._warehouse.fits.get(stored)
        if stored.digest not in self._unpacked:
            packed = self._warehouse.fits.payload(stored.id)
            self._unpacked[stored.digest] = registry.model(stored.model).fit.from_bytes(packed)
        return Estimate(stored, self._unpacked[stored.digest])

    def behind(self, scenario: Scenario) -> list[Estimate]:
        """The fits in use that a run of this scenario draws on."""
        stored = self.all_in_use()
        variants = {"debt-market": scenario.specification} | dict.fromkeys(
            ["macro-var", *linked_models(scenario)], "it"
        )
        return [self.load(_find(stored, model, variant)) for model, variant in variants.items()]

    def estimate(
        self,
        model: str | None = None,
        options: Mapping[str, Any] | None = None,
        *,
        until: str | None = None,
        vintage: int | None = None,
        adopt: bool = True,
        progress: Progress = no_progress,
    ) -> list[Estimate]:
        """Estimate one model, or both that the simulator needs, and store all of them or none."""
        if options and not model:
            raise DeskError("Options belong to one model. Name it, as in: debtdesk estimate debt-market.")
        chosen = {name: options_of(name, options or {}) for name in ([model] if model else SIMULATOR_MODELS)}
        vintage = self._warehouse.series.latest_vintage() if vintage is None else vintage
        if vintage is None:
            raise DeskError(
                "There are no data to estimate on. Import or refresh them first, on the Data page or with debtdesk import."
            )
        data = self._data.series(vintage)
        data = data_until(data, until) if until else data

        fits: list[Fit] = []
        for name, each in chosen.items():

            def report(share: float, doing: str, title: str = registry.TITLES[name]) -> None:
                progress((len(fits) + share) / len(chosen), f"{title}: {doing[:1].lower()}{doing[1:]}")

            try:
                fits.append(registry.model(name).estimate(data, each, report))
            except MissingSeriesError as error:
                raise EstimationError(f"{error} {_where_to_get(error.names)}") from None

        synthetic = self._warehouse.series.is_synthetic(vintage)
        self.all_in_use()  # so that the bundled fit is there to go back to
        stored = self._warehouse.fits.add_all(
            NewFit(
                fit.model,
                fit.options.variant,
                fit.to_bytes(),
                vintage,
                "estimated",
                synthetic,
                f"{fit.first}-{fit.last}",
                adopt,
            )
            for fit in fits
        )
        return [Estimate(*pair) for pair in zip(stored, fits, strict=True)]


def options_of(model: str, given: Mapping[str, Any]) -> Options:
    options = registry.model(model).options
    try:
        return options.model_validate(given)
    except ValidationError as error:
        raise EstimationError(f"{model}: {explain(error, options)}") from None


def as_fits(estimates: list[Estimate]) -> Fits:
    by_model: dict[str, Any] = {each.stored.model: each.fit for each in estimates}
    return Fits(by_model.pop("debt-market"), by_model.pop("macro-var"), by_model)


def _find(stored: list[StoredFit], model: str, variant: str) -> StoredFit:
    for fit in stored:
        if (fit.model, fit.variant) == (model, variant):
            return fit
    raise DeskError(
        f"There is no '{variant}' fit of {model} yet. Estimate it on the Models page or with debtdesk estimate."
    )


def _where_to_get(names: tuple[str, ...]) -> str:
    by_source: dict[str, list[str]] = {}
    for entry in (CATALOGUE[name] for name in names if name in CATALOGUE):
        by_source.setdefault(f"{entry.publisher} ({entry.where})", []).append(entry.name)
    return " ".join(f"{source} publishes {', '.join(found)}." for source, found in by_source.items())
