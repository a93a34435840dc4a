"""The scenario editor: levers on the left, and the fan, against the baseline, following them on the right."""

from functools import reduce
from typing import Any

import streamlit as st

from debtdesk.charts.fan import fan
from debtdesk.errors import USER_ERRORS
from debtdesk.files import file_stem
from debtdesk.pages import drafts, session
from debtdesk.pages.forms import Form
from debtdesk.pages.text import plain
from debtdesk.pages.widgets import pick_variable, show_figure, show_notes, show_table, show_warnings
from scenarios import Scenario, preset
from scenarios.macro import Macro

# The levers of each tab. Those after the first few are folded away.
TABS = {
    "Central bank": (["central_bank"], ["backstop"]),
    "Budget": (["fiscal_effort", "fiscal_rule"], ["measures", "multiplier"]),
    "Economy": ([], [*(f"macro.{driver}" for driver in Macro.model_fields), "economy"]),
    "Shocks": (["shocks"], ["add_factors"]),
    "More": (["years"], ["debt_management", "uncertainty"]),
}


def show() -> None:
    opener, namer, actions = st.columns([3, 3, 5], vertical_alignment="bottom")
    with opener:
        name = session.pick_scenario("Open", drafts.OPEN)
    draft = drafts.draft_of(name)
    baseline = baseline_for(draft.scenario)
    messages = st.container()
    levers, results = st.columns([2, 3], gap="medium")

    changes = {"name": namer.text_input("Name", draft.scenario.name, max_chars=80, key=f"{draft.key}.name")}
    with levers:
        typed, faults = _levers(draft, baseline)
        changes["notes"] = st.text_area("Notes", draft.scenario.notes, key=f"{draft.key}.notes")
    try:
        draft.scenario = draft.scenario.updated(changes | typed)
    except USER_ERRORS as error:
        faults.append(str(error))
    with actions:
        _actions(name, draft, messages, blocked=bool(faults))
    with results:
        if faults:
            st.error(plain(faults[0]))
        else:
            _results(draft.scenario, baseline)


def baseline_for(scenario: Scenario) -> Scenario:
    """What a scenario is drawn against: the plainest one on the same model and horizon."""
    plainest = preset("paper-hold-normal" if scenario.specification == "published" else "baseline")
    return plainest.updated(specification=scenario.specification, years=scenario.years)


def _levers(draft: drafts.Draft, baseline: Scenario) -> tuple[dict[str, Any], list[str]]:
    first = (session.desk().fits(baseline).market.start.period + 1).year
    form = Form(range(first, first + draft.scenario.years + 1))
    values, baselines = draft.scenario.model_dump(), baseline.model_dump()
    typed: dict[str, Any] = {"macro": {}}
    faults = []
    for tab, (shown, folded) in zip(st.tabs(list(TABS)), TABS.values(), strict=True):
        for lever in shown + folded:
            *parent, name = steps = lever.split(".")
            field = (Macro if parent else Scenario).model_fields[name]
            value, usual = (reduce(dict.__getitem__, steps, each) for each in (values, baselines))
            with (
                tab.expander(str(field.title), expanded=value != usual and lever in folded)
                if lever in folded
                else tab
            ):
                try:
                    (typed["macro"] if parent else typed)[name] = form.field(
                        field, value, usual, f"{draft.key}.{lever}"
                    )
                except USER_ERRORS as error:
                    faults.append(f"{field.title}: {error}")
    return typed, faults


def _actions(name: str, draft: drafts.Draft, messages: Any, blocked: bool) -> None:
    scenario, library = draft.scenario, session.desk().scenarios
    if done := st.session_state.pop("editor.done", None):
        st.toast(plain(done))
    with st.container(horizontal=True):
        save = st.button("Save", type="primary", disabled=blocked)
        duplicate = st.button(
            "Duplicate", disabled=blocked, help="Save a copy under a new name, and open it."
        )
        st.button("Undo edits", on_click=drafts.discard, args=(name,), disabled=not (draft.edited or blocked))
        with st.popover("TOML"), session.explained():
            text = library.to_toml(scenario)
            st.download_button("Download", text, f"{file_stem(scenario.name)}.toml", on_click="ignore")
            if upload := st.file_uploader("Load a scenario file", type="toml", key=f"{draft.key}.upload"):
                drafts.replace(name, library.read(upload.getvalue(), upload.name))
                st.rerun()
            st.code(text, "toml")
    with messages, session.explained():
        if duplicate:
            scenario = scenario.updated(name=drafts.unused_name(f"{scenario.name} copy"))
        if save or duplicate:
            version = drafts.save(name, scenario)
            st.session_state["editor.done"] = f"Saved {scenario.name}, version {version}."
            st.rerun()


def _results(scenario: Scenario, baseline: Scenario) -> None:
    variable = pick_variable("editor.variable")
    with session.explained():
        run, base = session.run(scenario), session.run(baseline)
        show_figure(fan(run, variable, [base]), variable, [run, base], height=330)
        show_warnings(run.warnings)
        table, assumed = st.tabs(["Year by year", "What is assumed"])
        with table:
            show_table(run.summary())
        with assumed:
            show_notes(run.notes)
