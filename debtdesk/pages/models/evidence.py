"""Any fit's exhibits on the page."""

import pandas as pd
import streamlit as st

from debtdesk.charts.exhibits import drawn
from debtdesk.models import Estimate
from debtdesk.pages import session
from debtdesk.pages.text import plain
from debtdesk.pages.widgets import show_figure, show_table
from estimation.exhibits import Exhibit

LONG_TEXT = 70  # characters: a grid would cut such a cell off


def sections(estimate: Estimate) -> dict[str, list[Exhibit]]:
    return _sections(estimate.stored.id, session.state_of_warehouse())


def show(exhibits: list[Exhibit], estimate: Estimate, key: str = "in use") -> None:
    synthetic = estimate.stored.synthetic or session.desk().warehouse.series.is_synthetic()
    source = f"Source: Debtdesk, {estimate.stored.model}. {estimate.origin}."
    for exhibit in exhibits:
        if exhibit.kind == "table":
            st.markdown(f"**{plain(exhibit.title)}**  \n:gray[:small[{plain(exhibit.meaning or ' ')}]]")
            show_figures(exhibit.frame)
        elif not exhibit.frame.empty:
            show_figure(drawn(exhibit, source, synthetic), f"{estimate.stored.model} {exhibit.title} {key}")


def show_figures(table: pd.DataFrame) -> None:
    words = table.select_dtypes(exclude="number").astype(str)
    if len(words.columns) == len(table.columns) and (words.map(len) > LONG_TEXT).any(axis=None):
        st.table(words.map(plain), hide_index=True, border="horizontal")
    else:
        show_table(table.style.format(_figure, na_rep=""))


@st.cache_resource(max_entries=16, show_spinner="Reading the fit")
def _sections(fit: int, state: tuple[object, ...]) -> dict[str, list[Exhibit]]:
    found: dict[str, list[Exhibit]] = {}
    for exhibit in session.desk().models.load(fit).fit.exhibits(session.desk().data.series()):
        found.setdefault(exhibit.section, []).append(exhibit)
    return found


def _figure(cell: object) -> str:
    """Three decimals at most, unless that would hide a small coefficient."""
    if not isinstance(cell, float):
        return str(cell)
    decimals = 0 if abs(cell) >= 1000 else 1 if abs(cell) >= 100 else 3 if abs(cell) >= 0.01 else 5
    written = f"{cell:z,.{decimals}f}"
    return written.rstrip("0").rstrip(".") if round(cell, 1) == cell and decimals else written
