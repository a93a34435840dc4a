"""The pages. Each is a module with a `show()`, and calls `Desk` for every figure."""
