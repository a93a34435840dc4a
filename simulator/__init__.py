"""A scenario and fits in; paths, bands and answers out."""

from simulator.errors import SimulationError
from simulator.fits import Fits
from simulator.paths import Paths
from simulator.simulate import simulate

__all__ = ["Fits", "Paths", "SimulationError", "simulate"]
