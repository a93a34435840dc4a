"""The desk's series: files in, and the figures as they stand."""

from pathlib import Path

from estimation.data import Data
from warehouse import Warehouse
from warehouse.changes import Changes


class DataDesk:
    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse
        self._latest: tuple[tuple[int, ...], Data] = ((), {})

    def series(self, vintage: int | None = None) -> Data:
        """Every series that has figures, today or as of a vintage."""
        in_force, latest = self._warehouse.series.in_force(vintage), self._latest
        if in_force != latest[0]:
            self._latest = latest = (
                in_force,
                self._warehouse.series.read(vintage=max(in_force)) if in_force else {},
            )
        return latest[1]

    def import_files(self, *files: str | Path) -> Changes:
        """Read files into one new vintage."""
        from warehouse.readers import read_file

        series, sources = {}, {}
        for file in map(Path, files):
            reading = read_file(file)
            series |= reading.series
            sources |= dict.fromkeys(reading.series, file.name)
        return self._warehouse.series.add(series, sources)
