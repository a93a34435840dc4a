"""One stored series as a line."""

import altair as alt
import pandas as pd

from debtdesk.charts.figure import Figure
from debtdesk.charts.style import MEDIAN, WHOLE_TICKS, in_years
from warehouse.catalogue import Entry

FREQUENCIES = {"Q": "quarterly", "M": "monthly", "Y": "annual"}
DOTTED_UP_TO = 24  # periods


def series_chart(entry: Entry, values: pd.Series, source: str, synthetic: bool) -> Figure:
    spanned = values.reindex(pd.period_range(values.index[0], values.index[-1]))  # a gap breaks the line
    table = pd.DataFrame({"period": spanned.index.astype(str), entry.name: spanned.to_numpy()})
    drawn = table.rename(columns={entry.name: "value"}).assign(year=in_years(spanned.index))
    line = alt.Chart(drawn).mark_line(color=MEDIAN, strokeWidth=1.8)
    dots = alt.Chart(drawn).mark_circle(color=MEDIAN, size=40, opacity=int(len(drawn) <= DOTTED_UP_TO))
    chart = (line + dots).encode(
        x=alt.X(
            "year:Q",
            title=None,
            axis=alt.Axis(**WHOLE_TICKS),
            scale=alt.Scale(zero=False, nice=False),
        ),
        y=alt.Y("value:Q", title=None, scale=alt.Scale(zero=False)),
        tooltip=["period:N", alt.Tooltip("value:Q", format=",")],
    )
    title = f"{entry.title}: {_amount(values.iloc[-1], entry.unit)} in {values.index[-1]}"
    return Figure(chart, title, f"In {entry.unit}, {FREQUENCIES[entry.frequency]}", table, source, synthetic)


def _amount(value: float, unit: str) -> str:
    figure = f"{value:z,.0f}" if abs(value) >= 1000 else f"{value:z.2f}"
    return figure if unit in ("index", "any unit") else f"{figure} {unit}"
