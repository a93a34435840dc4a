"""Saying what an action did, or would do."""

from typing import NoReturn

import pandas as pd
import streamlit as st

from debtdesk.pages.text import plain
from debtdesk.pages.widgets import show_notes
from warehouse.catalogue import CATALOGUE
from warehouse.changes import Changes

OUTCOME = "data.outcome"


def finish(headline: str, *notes: str) -> NoReturn:
    """Draw the page afresh from the changed warehouse, with these words on top."""
    st.session_state[OUTCOME] = headline, notes
    st.rerun()


def show_last_outcome() -> None:
    if OUTCOME in st.session_state:
        headline, notes = st.session_state.pop(OUTCOME)
        st.success(plain(headline))
        st.toast(plain(headline))  # the top of the page may be out of sight
        if notes:
            show_notes(notes)


def show_changes(changes: Changes) -> None:
    if changes.notes:
        show_notes(changes.notes)
    if changes:
        show_by_series(changes.table().query("added + revised + removed > 0"))
    if changes.revised:
        with st.expander(f"Each revised figure ({changes.revised:,})"):
            show_by_series(changes.revisions())


def show_by_series(table: pd.DataFrame) -> None:
    """A table with a `series` column, in words."""
    worded = table.assign(series=table["series"].map(lambda name: CATALOGUE[name].title))
    st.dataframe(headed(worded), hide_index=True, placeholder="", height=min(38 + 35 * len(table), 283))


def headed(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns=lambda name: name.replace("_", " ").capitalize())
