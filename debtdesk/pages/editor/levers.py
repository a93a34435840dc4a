"""The editor's inputs, in tabs."""

from functools import lru_cache, reduce
from typing import Any

import streamlit as st

from debtdesk.pages import session
from debtdesk.pages.editor.drafts import Draft
from debtdesk.pages.editor.forms import Form
from debtdesk.run import Run
from estimation.drivers import DRIVERS
from scenarios import Scenario
from scenarios.macro import Macro
from simulator.automatic import automatic_values

# Each tab's levers: those in view, then those folded away.
TABS = {
    "Central bank": (["central_bank"], ["backstop"]),
    "Budget": (["fiscal_effort", "fiscal_rule"], ["measures", "multiplier"]),
    "Economy": ([], [*(f"macro.{driver}" for driver in Macro.model_fields), "economy"]),
    "Shocks": (["shocks"], ["add_factors"]),
    "More": (["years"], ["debt_management", "uncertainty"]),
}


def show_levers(draft: Draft, baseline: Run) -> tuple[dict[str, Any], list[str]]:
    """Returns what the inputs hold, and any figures that could not be read."""
    first = (baseline.origin + 1).year
    form = Form(draft.key, range(first, first + draft.scenario.years + 1), _hints(baseline))
    dumps = [scenario.model_dump() for scenario in (draft.scenario, draft.opened, baseline.scenario)]
    typed: dict[str, Any] = {"macro": {}}
    tabs = st.tabs(list(TABS), key="editor.levers", on_change="rerun")
    for tab, (title, (in_view, folded)) in zip(tabs, TABS.items(), strict=True):
        for lever in in_view + folded if _seen(draft, title, tab) else []:
            *parent, name = steps = lever.split(".")
            field = (Macro if parent else Scenario).model_fields[name]
            value, opened, usual = (reduce(dict.__getitem__, steps, dump) for dump in dumps)
            place: Any = tab
            if lever in folded:
                key = f"{draft.key}.{lever}.fold"
                place = tab.expander(str(field.title), expanded=opened != usual, key=key, on_change="rerun")
            if _seen(draft, lever, place) or lever in in_view:
                with place:
                    (typed["macro"] if parent else typed)[name] = form.field(field, value, usual, lever)
    return typed, form.faults


def _seen(draft: Draft, name: str, container: Any) -> bool:
    """Inputs are drawn from when they first come into view: all at once would slow every edit.

    They stay drawn, or a figure typed just before a click on another tab would be lost.
    """
    if container.open:
        draft.seen.add(name)
    return name in draft.seen


@lru_cache(maxsize=8)
def _hints(baseline: Run) -> dict[str, Any]:
    """What the baseline comes to where it types nothing: a figure for "auto", and a path by year."""

    def yearly(variable: str, how: str) -> dict[str, float]:
        quarters = baseline.history[variable].combine_first(baseline.band(variable)["mean"])
        years = quarters.groupby(quarters.index.year.astype(str))
        return years.agg(how)[years.size() == 4].to_dict()

    return automatic_values(session.desk().fits(baseline.scenario)) | {
        **{f"macro.{driver}.path": yearly(driver, "mean") for driver in DRIVERS},
        "central_bank.own-path.path": yearly("held_by_central_bank", "last"),
        "fiscal_rule.primary-balance.path": yearly("primary_balance_ratio", "last"),
        "debt_management.stock_flow": yearly("stock_flow_ratio", "last"),
    }
