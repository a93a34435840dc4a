"""Rebuild the bundled fits: `python -m debtdesk.calibration FOLDER_OF_PANELS [MODEL...]`."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from debtdesk.calibration import FOLDER, RECIPES
from debtdesk.desk import Desk
from debtdesk.files import write_bytes


def rebuild(panels: Path, models: list[str], folder: Path = FOLDER) -> None:
    with TemporaryDirectory() as scratch:
        desk = Desk(Path(scratch) / "calibration.duckdb")
        desk.import_files(*sorted(panels.glob("*.csv")))
        for model, options in RECIPES:
            if model in models or not models:
                [estimated] = desk.estimate(model, **options)
                print(
                    write_bytes(folder / f"{model}.{estimated.stored.variant}.zip", estimated.fit.to_bytes())
                )


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    rebuild(Path(sys.argv[1]), sys.argv[2:])
