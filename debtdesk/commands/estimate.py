"""`debtdesk estimate`."""

from typing import Annotated

import typer

from debtdesk.commands.common import WarehouseOption, open_warehouse, progress_bar, show, warn

app = typer.Typer()


@app.command()
def estimate(
    model: Annotated[str | None, typer.Argument(help="By default, debt-market and macro-var.")] = None,
    until: Annotated[str | None, typer.Option(help="Act as if the data ended in this quarter.")] = None,
    warehouse: WarehouseOption = None,
) -> None:
    """Estimate, store and report."""
    desk = open_warehouse(warehouse)
    with progress_bar() as progress:
        estimates = desk.estimate(model, until=until, progress=progress)
    for each in estimates:
        for exhibit in each.fit.exhibits({}):
            if exhibit.kind == "table":
                show(exhibit.frame, title=exhibit.title)
        warn(each.fit.warnings)
