"""What the warehouse raises: each message names the cause and the cure, for the user to read."""


class WarehouseError(ValueError):
    """Something the user can put right. Nothing was changed."""


class ConflictError(WarehouseError):
    """Somebody else saved first."""


class CheckError(WarehouseError):
    """New figures failed the checks. If `overridable`, true figures could too, and `force` accepts them."""

    def __init__(
        self, message: str, problems: dict[str, str] | None = None, overridable: bool = False
    ) -> None:
        super().__init__(message)
        self.problems = problems or {}  # by series
        self.overridable = overridable


class DamagedError(WarehouseError):
    """The file is a database, but part of it cannot be read."""
