"""The Models page: the evidence for each fit, and the decision to replace it."""

from debtdesk.pages.models.page import show

__all__ = ["show"]
