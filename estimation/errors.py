"""What can go wrong in an estimation, in words that a user can act on."""

from collections.abc import Iterable


class EstimationError(ValueError):
    """The data or the options do not allow this estimate. The message names the cause and the cure."""


class MissingSeriesError(EstimationError):
    """Carries the names, so that a caller who has the catalogue can say where to get them."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        super().__init__(f"There are no data for {', '.join(self.names)}. Import them and estimate again.")


class ClusterError(EstimationError):
    """The cluster cannot take the work."""
