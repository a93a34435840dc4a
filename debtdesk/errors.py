"""The errors that a user can put right. Their messages are fit to show as they are."""

from estimation.errors import EstimationError
from scenarios.errors import ScenarioError
from simulator.errors import SimulationError
from warehouse.errors import WarehouseError


class DeskError(ValueError):
    """A request that cannot be met. The message names the cause and the cure."""


USER_ERRORS = (DeskError, EstimationError, ScenarioError, SimulationError, WarehouseError)
