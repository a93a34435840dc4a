"""Commands for data."""

from pathlib import Path

import typer

from debtdesk.commands.common import CsvOption, WarehouseOption, open_warehouse, say, show

app = typer.Typer()


@app.command("import")
def import_files(files: list[Path], csv: CsvOption = False, warehouse: WarehouseOption = None) -> None:
    """Read files into a new data vintage."""
    changes = open_warehouse(warehouse).import_files(*files)
    show(changes.table(), csv)
    say(changes.summary(), *changes.notes)
