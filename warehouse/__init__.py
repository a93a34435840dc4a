"""Series, fits, scenarios and runs in one DuckDB file, and the ways that data get there."""
