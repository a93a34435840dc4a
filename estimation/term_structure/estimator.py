"""From data to a fit: find the mode, straighten the posterior around it, and sample."""

import numpy as np
from numpy.random import Generator

from estimation.convergence import diagnose
from estimation.data import Data
from estimation.fit import Array, Progress, no_progress
from estimation.sampler import metropolis
from estimation.term_structure import observations as observed
from estimation.term_structure.analysis import history
from estimation.term_structure.density import Problem
from estimation.term_structure.fit import TermStructureFit, TermStructureOptions
from estimation.term_structure.mode import find_peaks, within
from estimation.term_structure.model import with_signs_fixed
from estimation.term_structure.priors import as_table, constrain, priors
from estimation.term_structure.ridge import Ridge, log_density, ridge_at, to_free

_KEPT_A_CHAIN, _STORED = 1_000, 1_000  # draws
_PILOTS = 3
_PILOT_SHARE, _WARM_UP_SHARE = 0.05, 0.15  # of the steps in a chain
_POOR_FIT = 50  # basis points


def estimate(data: Data, options: TermStructureOptions, progress: Progress = no_progress) -> TermStructureFit:
    progress(0.0, "Preparing the data")
    yields = observed.available_yields(data, options.leave_out)
    frame = observed.observations(data, yields, options.first, options.skip_lockdown)
    observed.require_enough(frame)
    means, beliefs = observed.sample_means(frame), priors([observed.label(name) for name in yields])
    problem = Problem(observed.demeaned(frame, means), observed.bonds(yields), as_table(beliefs))

    rng = np.random.default_rng(options.seed)
    peaks = find_peaks(problem, options.starts, rng, within(progress, 0, 0.12))
    ridge = _centred_ridge(ridge_at(peaks[0].free, problem), options, rng, within(progress, 0.12, 0.25))
    chains = _sample(ridge, options, rng, within(progress, 0.25, 1))

    convergence = diagnose(chains, [prior.name for prior in beliefs])
    draws = chains.reshape(-1, len(beliefs))[:: -(-chains[..., 0].size // _STORED)].astype(np.float32)
    errors = history(draws[::5], problem.bonds, problem.values).errors.mean(axis=0)
    fit_errors = 1e4 * np.sqrt(np.nanmean(errors**2, axis=0))
    return TermStructureFit(
        options=options,
        first=str(frame.index[0]),
        last=str(frame.index[-1]),
        warnings=convergence.warnings("Estimate again with more steps.") + _poor_fits(yields, fit_errors),
        yields=yields,
        draws=draws,
        convergence=convergence,
        peaks=[peak.height for peak in peaks],
        means=means.to_dict(),
        months=frame[list(yields)].count().tolist(),
        fit_errors=fit_errors.tolist(),
    )


def _centred_ridge(ridge: Ridge, options: TermStructureOptions, rng: Generator, progress: Progress) -> Ridge:
    """Move from the mode, which can lie at one end of the ridge, to the mean of short pilot runs."""
    for run in range(_PILOTS):
        stage = within(progress, run / _PILOTS, (run + 1) / _PILOTS, "Finding the centre of the posterior")
        steps = int(_PILOT_SHARE * options.steps)
        mean = _walk(ridge, options.chains, steps // 2, steps - steps // 2, rng, stage).mean(axis=(0, 1))
        if np.isfinite(log_density(mean, ridge)):
            ridge = ridge_at(to_free(mean, ridge), ridge.problem)
    return ridge


def _sample(ridge: Ridge, options: TermStructureOptions, rng: Generator, progress: Progress) -> Array:
    """The parameters, as (chains, draws, parameters)."""
    warm_up = int(_WARM_UP_SHARE * options.steps)
    points = _walk(ridge, options.chains, warm_up, options.steps - warm_up, rng, progress)
    table = ridge.problem.priors
    return with_signs_fixed(np.apply_along_axis(lambda x: constrain(to_free(x, ridge), table)[0], -1, points))


def _walk(ridge: Ridge, chains: int, warm_up: int, steps: int, rng: Generator, progress: Progress) -> Array:
    kept = min(_KEPT_A_CHAIN, steps)
    return metropolis(
        log_density,
        ridge,
        np.array([_scattered_start(ridge, rng) for _ in range(chains)]),
        np.eye(len(ridge.centre)),
        warm_up=warm_up,
        draws=kept,
        thin=steps // kept,
        seed=int(rng.integers(2**32)),
        progress=progress,
    ).draws


def _scattered_start(ridge: Ridge, rng: Generator) -> Array:
    """A draw from the normal approximation, drawn in a little each time that one proves hopeless."""
    size, radius = len(ridge.centre), 1.0
    floor = log_density(np.zeros(size), ridge) - size
    while log_density(start := radius * rng.standard_normal(size), ridge) < floor:
        radius *= 0.98
    return start


def _poor_fits(yields: tuple[str, ...], errors: Array) -> tuple[str, ...]:
    return tuple(
        f"The model misses the yield '{observed.label(name)}' by {error:.0f} basis points in a typical "
        "month, so it explains that yield poorly. Check its figures, or leave it out."
        for name, error in zip(yields, errors, strict=True)
        if error > _POOR_FIT
    )
