"""What the warehouse raises: each message names the cause and the cure, for the user to read."""


class WarehouseError(ValueError):
    """Something the user can put right. Nothing was changed."""


class ConflictError(WarehouseError):
    """Somebody else saved first."""
