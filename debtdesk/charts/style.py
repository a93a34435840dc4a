"""The house style. Shades differ in lightness and lines in their dashes, so charts read in greyscale."""

from typing import Any

import pandas as pd

# The last is always there: a font that is missing would silently remove all text from an export.
FONT = "Arial, Liberation Sans, Helvetica, sans-serif"
INK, MUTED, GRID, WARNING = "#1d2733", "#5b6673", "#e4e7eb", "#b3261e"
MEDIAN = "#123a66"
BANDS = {("p5", "p95"): "#d5e3f1", ("p10", "p90"): "#adc8e4", ("p25", "p75"): "#7fa8d3"}
SERIES = (
    "#1b4f86",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#5b6673",
    "#000000",
)  # after Okabe and Ito
DASHES = ([1, 0], [7, 3], [2, 2], [9, 3, 2, 3])

CONFIG: dict[str, Any] = {
    "font": FONT,
    "background": "white",
    "view": {"stroke": None},
    "title": {
        "anchor": "start",
        "color": INK,
        "fontSize": 16,
        "subtitleColor": MUTED,
        "subtitleFontSize": 12,
        "offset": 12,
    },
    "axis": {
        "labelColor": MUTED,
        "labelFontSize": 12,
        "titleColor": MUTED,
        "titleFontWeight": "normal",
        "titleFontSize": 12,
        "gridColor": GRID,
    },
    "axisX": {"grid": False, "domainColor": MUTED, "tickColor": MUTED},
    "axisY": {"domain": False, "ticks": False, "labelPadding": 6, "tickCount": 6},
    "legend": {"orient": "bottom", "title": None, "labelFontSize": 12, "labelLimit": 300},
    "header": {"labelFontSize": 12, "labelFontWeight": "bold", "labelColor": INK, "title": None},
    "range": {"category": list(SERIES)},
}


def in_years(periods: pd.PeriodIndex) -> pd.Index:
    """Positions on a time axis. Plain numbers, which no time zone can shift into another year."""
    return periods.year + (periods.asfreq("M", "start").month - 1) / 12
