"""The scenario editor: levers on the left, and the fan, against the baseline, following them on the right."""

from debtdesk.pages.editor.page import show

__all__ = ["show"]
