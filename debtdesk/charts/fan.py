"""The fan chart: history running into graded bands around the median."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from debtdesk.charts.figure import Figure
from debtdesk.charts.style import BANDS, DASHES, INK, MEDIAN, MUTED, SERIES, in_years
from debtdesk.run import Run
from simulator.variables import variable

HISTORY_QUARTERS = 32
REFERENCE_LINES = {"deficit_ratio": 3.0, "primary_balance_ratio": 0.0, "real_growth": 0.0}


def fan(run: Run, name: str = "debt_ratio", against: Sequence[Run] = ()) -> Figure:
    """One variable of a run, with the medians of the runs in `against` drawn over it."""
    table = _table(run, name, against)
    plotted = table.assign(x=in_years(pd.PeriodIndex(table["period"], freq="Q")))
    origin = plotted["period"] == str(run.origin)
    for column in plotted.columns.difference(["period", "x", "history", "target"]):
        plotted.loc[origin, column] = plotted.loc[origin, "history"]  # the fan opens from the last figure
    base = alt.Chart().encode(
        x=alt.X(
            "x:Q",
            title=None,
            axis=alt.Axis(format="d", tickMinStep=1),
            scale=alt.Scale(nice=False, zero=False),
        )
    )

    def height(column: str) -> alt.Y:
        return alt.Y(f"{column}:Q", title=None, scale=alt.Scale(zero=False))

    layers = [
        base.mark_area(color=shade, opacity=1).encode(y=height(low), y2=f"{high}:Q")
        for (low, high), shade in BANDS.items()
    ]
    layers += [
        base.mark_line(color=INK, strokeWidth=2).encode(y=height("history")),
        base.mark_line(color=MEDIAN, strokeWidth=2.5).encode(y=height("p50")),
        *(
            base.mark_line(color=SERIES[n], strokeWidth=2, strokeDash=DASHES[n]).encode(
                y=height(f"other_{n}")
            )
            for n in range(1, len(against) + 1)
        ),
        base.mark_rule(color=MUTED, strokeDash=[2, 3]).transform_filter(alt.datum.period == str(run.origin)),
        base.mark_rule(opacity=0, strokeWidth=10).encode(tooltip=_tooltip(name, against)),
    ]
    if "target" in table:
        layers.append(
            base.mark_point(color=INK, shape="diamond", filled=True, size=70, opacity=1).encode(
                y=height("target")
            )
        )
    if (level := 0.0 if run.less else REFERENCE_LINES.get(name)) is not None:
        layers.append(alt.Chart(pd.DataFrame({"y": [level]})).mark_rule(color=MUTED).encode(y=height("y")))

    key = ["median and 50, 80 and 90% bands", *(f"dashed: {other.name}" for other in against)]
    return Figure(
        chart=alt.layer(*layers, data=plotted),
        title=_finding(run, name),
        subtitle=f"{run.name}. {variable(name).title}, {run.unit(name)}; {'; '.join(key + ['diamonds: targets'] * ('target' in table))}.",
        table=table.rename(
            columns={f"other_{n}": f"p50 of {other.name}" for n, other in enumerate(against, 1)}
        ),
        source=run.source(),
        synthetic=any(each.provenance.synthetic for each in (run, *against)),
    )


def _table(run: Run, name: str, against: Sequence[Run]) -> pd.DataFrame:
    table = pd.concat([run.history[name].tail(HISTORY_QUARTERS).rename("history"), run.band(name)], axis=1)
    for n, other in enumerate(against, start=1):
        table[f"other_{n}"] = other.band(name)["p50"]
    targets = {} if run.less else {str(key): path for key, path in run.scenario.targets.items()}
    if name in targets:
        table["target"] = pd.Series(
            {pd.Period(date if "Q" in date else f"{date}Q4"): value for date, value in targets[name].items()}
        )
    return table.set_axis(table.index.astype(str)).rename_axis("period").reset_index()


def _finding(run: Run, name: str) -> str:
    each, band = variable(name), run.band(name)
    end = band[band.index.quarter == 4].iloc[-1]
    median, low, high = (f"{end[statistic]:z,.{each.decimals}f}" for statistic in ("p50", "p5", "p95"))
    unit = run.unit(name)
    figure = (
        f"EUR {median} billion" if unit == "EUR billion" else f"{median}{'' if unit[0] == '%' else ' '}{unit}"
    )
    return f"{each.title}: {'a difference of ' * bool(run.less)}{figure} at the end of {end.name.year}, with a 90% band of {low} to {high}"


def _tooltip(name: str, against: Sequence[Run]) -> list[alt.Tooltip]:
    titles = {"history": "Outturn", "p95": "95th percentile", "p50": "Median", "p5": "5th percentile"}
    titles |= {f"other_{n}": f"Compared, {n}" for n in range(1, len(against) + 1)}
    digits = f",.{variable(name).decimals}f"
    return [
        alt.Tooltip("period:N", title="Quarter"),
        *(alt.Tooltip(f"{column}:Q", title=title, format=digits) for column, title in titles.items()),
    ]
