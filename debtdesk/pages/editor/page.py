"""The editor's layout, and its bar of actions."""

from typing import Any

import streamlit as st

from debtdesk.errors import USER_ERRORS
from debtdesk.files import file_stem
from debtdesk.pages import session
from debtdesk.pages.editor import drafts
from debtdesk.pages.editor.forms import kept
from debtdesk.pages.editor.levers import show_levers
from debtdesk.pages.editor.results import show_results
from debtdesk.pages.text import plain
from debtdesk.pages.widgets import send_file
from scenarios import Scenario, preset

# The fan stays in view beside a long list of levers.
STICKY = """<style>
.stColumn:has(.st-key-results) {position: sticky; top: 3.5rem; align-self: flex-start}
</style>"""


def show() -> None:
    st.html(STICKY)
    opener, namer, actions = st.columns([3, 3, 5], vertical_alignment="bottom")
    with opener:
        name = session.pick_scenario("Open", drafts.OPEN)
    draft = drafts.draft_of(name)
    baseline = session.run(_baseline_for(draft.scenario))
    messages = st.container()
    levers, results = st.columns([2, 3], gap="medium")

    changes = {
        "name": namer.text_input("Name", draft.scenario.name, max_chars=80, **kept(f"{draft.key}.name"))
    }
    with levers:
        typed, faults = show_levers(draft, baseline)
        changes["notes"] = st.text_area("Notes", draft.scenario.notes, **kept(f"{draft.key}.notes"))
    try:
        draft.scenario = draft.scenario.updated(changes | typed)
    except USER_ERRORS as error:
        faults.append(str(error))
    messages.caption(_status(name, draft))
    with actions:
        _actions(name, draft, messages, blocked=bool(faults))
    with results.container(key="results"), session.explained():
        if faults:
            st.error(plain(faults[0]))
        elif draft.scenario.years == baseline.scenario.years:
            show_results(name, draft, baseline)
        else:
            st.rerun()  # the baseline and the rows of every path follow the horizon


def _baseline_for(scenario: Scenario) -> Scenario:
    """What a scenario is drawn against: the plainest one on the same model and horizon."""
    plainest = preset("paper-hold-normal" if scenario.specification == "published" else "baseline")
    return plainest.updated(specification=scenario.specification, years=scenario.years)


def _status(name: str, draft: drafts.Draft) -> str:
    if draft.edited:
        status = ":orange[**Not saved.**] Other pages do not see these edits, and a reload drops them."
    elif draft.version:
        status = f"Version {draft.version}, as saved. The other pages open on it."
    else:
        status = "Change an assumption on the left, and the fan follows. Then name your scenario and save it."
    if others := [each for each in drafts.unsaved() if each != name]:
        status += f" Unsaved edits wait under {plain(', '.join(others))}."
    return status


def _actions(name: str, draft: drafts.Draft, messages: Any, blocked: bool) -> None:
    scenario, library = draft.scenario, session.desk().scenarios
    with st.container(horizontal=True):
        save = st.button("Save", type="primary", disabled=blocked)
        duplicate = st.button(
            "Duplicate", disabled=blocked, help="Save a copy under a new name, and open it."
        )
        st.button("Undo edits", on_click=drafts.discard, args=(name,), disabled=not (draft.edited or blocked))
        with st.popover("File"), session.explained():
            text = library.to_toml(scenario)
            if st.button("Download as TOML", disabled=blocked):
                send_file(text, f"{file_stem(scenario.name)}.toml")
            if upload := st.file_uploader("Load a scenario file", type="toml", key=f"{draft.key}.upload"):
                loaded = library.read(upload.getvalue(), upload.name)
                session.desk().fits(loaded)  # one that cannot run would leave the editor with nothing to show
                drafts.replace(name, loaded)
                st.rerun()
            st.code(text, "toml")
    with messages, session.explained():
        if done := st.session_state.pop("editor.done", None):
            st.toast(plain(done))
        if duplicate:
            scenario = scenario.updated(name=drafts.unused_name(f"{scenario.name} copy"))
        if save or duplicate:
            version = drafts.save(name, scenario)
            st.session_state["editor.done"] = f"Saved {scenario.name}, version {version}."
            st.rerun()
