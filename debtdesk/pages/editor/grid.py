"""A path typed in a grid, or pasted from a spreadsheet."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st
from pydantic.fields import FieldInfo

from debtdesk.pages.session import explained
from debtdesk.typed import figure, pasted_path
from scenarios.wording import field_label

Path = Mapping[str, float]


def path_grid(field: FieldInfo, path: Path, years: range, baseline: Path, key: str) -> dict[str, float]:
    """The cells are text, since numeric ones would read 1,5 as 15."""
    state = st.session_state
    pastes = state.setdefault(f"{key}.pastes", 0)
    grid = f"{key}.grid.{pastes}.{len(years)}"
    if grid not in state:  # a grid replays its edits over the rows it began with, so those must not change
        state[f"{key}.rows"] = _rows(state.pop(f"{key}.pasted", path), years, baseline)
    st.markdown(f":small[{field_label(field)}]", help=field.description or None)
    rows = st.data_editor(
        state[f"{key}.rows"], key=grid, hide_index=True, disabled=["Period", "Baseline"], height=213
    )

    with (
        st.popover("Paste from Excel", width="stretch", key=f"{key}.paste.{pastes}"),
        st.form(f"{key}.form", border=False),
    ):
        text = st.text_area("A row or a column, with or without its dates", key=f"{key}.text")
        first = st.text_input("Without dates, it starts in", str(years[0]), key=f"{key}.first")
        if st.form_submit_button("Use these figures"):
            with explained():
                state[f"{key}.pasted"], state[f"{key}.pastes"] = pasted_path(text, first), pastes + 1
                st.rerun()
    typed = rows[rows["Figure"].fillna("").str.strip() != ""]
    return dict(zip(typed["Period"], map(figure, typed["Figure"]), strict=True))


def _rows(path: Path, years: range, baseline: Path) -> pd.DataFrame:
    """One a year, or one a quarter in years that were given by quarter."""
    by_quarter = {date[:4] for date in path if len(date) > 4}
    quarters = {f"{year}Q{quarter}" for year in by_quarter for quarter in (1, 2, 3, 4)}
    dates = sorted((set(map(str, years)) - by_quarter) | quarters | set(path))
    columns = {"Period": dates, "Figure": [f"{path[date]:.15g}" if date in path else "" for date in dates]}
    if baseline:
        columns["Baseline"] = [f"{baseline[date]:z.1f}" if date in baseline else "" for date in dates]
    return pd.DataFrame(columns)
