"""The desk's track record: a backtest on the warehouse's history, or the scores that come bundled."""

from typing import TYPE_CHECKING

import pandas as pd

from debtdesk.calibration import FOLDER

if TYPE_CHECKING:
    from debtdesk.desk import Desk

BUNDLED_SCORES = FOLDER / "track-record.csv"


class TrackRecord:
    def __init__(self, desk: "Desk") -> None:
        self._desk = desk

    @staticmethod
    def bundled_scores() -> pd.DataFrame:
        """The scores of the bundled calibration, which need no history.

        One row for each of `origins` (all, early, late), `given` (drivers, nothing), `variable`, `forecaster`
        (model, accounting, no change) and `horizon` (4, 8), with the `first` and `last` origin, the number
        of `forecasts`, `rmse`, `mae`, `bias`, `crps` and `coverage` (percent inside the 90% band).
        """
        return pd.read_csv(BUNDLED_SCORES, encoding="utf-8")
