class SimulationError(ValueError):
    """This run cannot be made. The message names the cause and the cure."""
