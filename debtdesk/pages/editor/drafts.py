"""Scenarios being edited. They live in the session, not in widgets, so no change of page loses an edit."""

import secrets
from dataclasses import dataclass, field
from itertools import count

import streamlit as st

from debtdesk.pages import session
from scenarios import Scenario, presets

OPEN = session.IN_HAND  # the editor opens the scenario that the other pages show


@dataclass
class Draft:
    scenario: Scenario
    opened: Scenario  # as it was before any edit
    version: int | None = None  # the saved version that is being edited
    key: str = field(default_factory=lambda: secrets.token_hex(4))  # a new draft gets new widgets
    seen: set[str] = field(default_factory=set)  # the tabs and levers that have been in view

    @property
    def edited(self) -> bool:
        return self.scenario != self.opened


def draft_of(name: str) -> Draft:
    drafts = st.session_state.setdefault("drafts", {})
    library = session.desk().scenarios
    if name in presets():
        if name not in drafts:
            scenario = library.get(name).updated(name=unused_name(f"My {name}"), based_on=name, notes="")
            drafts[name] = Draft(scenario, scenario)
    elif name not in drafts or not drafts[name].edited:  # until edited, it follows colleagues' saves
        version = library.history(name)[0].version
        scenario = library.get(name, version)
        if name not in drafts or (drafts[name].version, drafts[name].opened) != (version, scenario):
            drafts[name] = Draft(scenario, scenario, version)
    return drafts[name]


def unsaved() -> list[str]:
    """The scenarios that have edits waiting."""
    return [name for name, draft in st.session_state.get("drafts", {}).items() if draft.edited]


def replace(name: str, scenario: Scenario) -> None:
    """Put another scenario in the editor, as an unsaved edit of what is open."""
    old = draft_of(name)
    st.session_state["drafts"][name] = Draft(scenario, old.opened, old.version)


def discard(name: str) -> None:
    st.session_state.get("drafts", {}).pop(name, None)


def save(name: str, scenario: Scenario) -> int:
    """Save the next version or, under another name, a new scenario; then open it."""
    draft = draft_of(name)
    renamed = scenario.name.casefold() != name.casefold()
    saved = session.desk().scenarios.save(scenario, None if renamed else draft.version, session.author())
    discard(name)
    discard(saved.name)
    session.choose_scenario(OPEN, saved.name)
    session.follow(saved.name)
    return saved.version


def unused_name(wanted: str) -> str:
    taken = {name.casefold() for name in session.desk().scenarios.names()}
    candidates = (wanted[:75] + (f" {number}" if number > 1 else "") for number in count(1))
    return next(name for name in candidates if name.casefold() not in taken)
