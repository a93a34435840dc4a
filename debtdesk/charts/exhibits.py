"""Any exhibit as a chart."""

from typing import Any

import altair as alt
import pandas as pd

from debtdesk.charts.figure import Figure
from debtdesk.charts.style import BANDS, DASHES, MEDIAN, in_years
from estimation.exhibits import Exhibit

PANEL_SIZE = (215, 140)
PANELS_ACROSS = 3


def drawn(exhibit: Exhibit, source: str = "", synthetic: bool = False) -> Figure:
    frame = exhibit.frame.copy()
    dated = isinstance(frame["x"].iloc[0], pd.Period)
    if dated:
        frame["x"] = in_years(pd.PeriodIndex(frame["x"]))
    base = alt.Chart().encode(x=_across(frame["x"], exhibit.x_label, dated), tooltip=[*frame.columns])
    chart: Any = alt.layer(*_marks(base, exhibit), data=frame)
    if "panel" in frame:
        panels = alt.Facet("panel:N", sort=list(frame["panel"].unique()))
        chart = chart.properties(width=PANEL_SIZE[0], height=PANEL_SIZE[1]).facet(
            panels, columns=PANELS_ACROSS
        )
        chart = chart.resolve_scale(x="independent", y="independent")
    return Figure(chart, exhibit.title, exhibit.y_label, exhibit.frame, source, synthetic)


def _across(values: pd.Series, title: str, dated: bool) -> alt.X:
    if not pd.api.types.is_numeric_dtype(values):
        return alt.X("x:N", title=title or None, sort=None, axis=alt.Axis(labelAngle=0, labelLimit=140))
    whole = dated or (values % 1 == 0).all()
    axis = alt.Axis(format="d", tickMinStep=1) if whole else alt.Axis()
    return alt.X("x:Q", title=title or None, axis=axis, scale=alt.Scale(zero=False, nice=False))


def _marks(base: alt.Chart, exhibit: Exhibit) -> list[alt.Chart]:
    def height(column: str) -> alt.Y:
        return alt.Y(f"{column}:Q", title=None, scale=alt.Scale(zero=exhibit.kind == "bars"))

    if exhibit.kind == "bands":
        outer, _, inner = BANDS.values()
        shades = [("outer_low", "outer_high", outer)] * ("outer_low" in exhibit.frame) + [
            ("low", "high", inner)
        ]
        areas = [
            base.mark_area(color=shade, opacity=1).encode(y=height(low), y2=f"{high}:Q")
            for low, high, shade in shades
        ]
        return [*areas, base.mark_line(color=MEDIAN).encode(y=height("median"))]
    order = list(exhibit.frame["series"].unique())
    colour = alt.Color("series:N", scale=alt.Scale(domain=order), legend=alt.Legend(columns=3))
    if exhibit.kind == "bars":
        return [base.mark_bar().encode(y=height("value").stack("zero"), color=colour)]
    dashes = alt.StrokeDash("series:N", scale=alt.Scale(domain=order, range=list(DASHES)))
    return [base.mark_line(strokeWidth=1.8).encode(y=height("value"), color=colour, strokeDash=dashes)]
