"""Coverage, freshness and source of each series, and its chart."""

import pandas as pd
import streamlit as st

from debtdesk.charts.series import series_chart
from debtdesk.pages import session
from debtdesk.pages.data.outcome import title_of
from debtdesk.pages.text import plain
from debtdesk.pages.widgets import show_figure
from warehouse.catalogue import CATALOGUE, DEBT_MARKET

CHOSEN = "data.series"


def show() -> None:
    coverage = session.desk().warehouse.series.coverage().set_index("series")
    if coverage["figures"].any():
        _chart(coverage)
    panel, others = coverage.loc[list(DEBT_MARKET)], coverage.drop(list(DEBT_MARKET))
    st.markdown(f"**The simulator's Italian panel**: {_held(panel)}")
    _table(panel)
    with st.expander(f"Series for the other models: {_held(others)}"):
        _table(others)


def _chart(coverage: pd.DataFrame) -> None:
    names, wanted = list(coverage.index[coverage["figures"] > 0]), st.session_state.get(f"{CHOSEN}.wanted")
    st.session_state[CHOSEN] = wanted if wanted in names else names[0]
    about, chart = st.columns([1, 2], gap="medium")
    with about:
        name = st.selectbox("Series", names, format_func=title_of, key=CHOSEN, on_change=_remember)
        held, entry = coverage.loc[name], CATALOGUE[name]
        facts = {
            "Name in files": name,
            "Covers": f"{held['first']} to {held['last']}, {held['figures']:,} figures",
            "Freshness": _freshness(held),
            "Last imported": f"{held['updated']:%d %b %Y}, vintage {held['vintage']}",
            "From": held["source"],
            "Usual publisher": f"{entry.publisher} ({entry.where})",
        }
        st.markdown("  \n".join(f":gray[{label}:] {plain(fact)}" for label, fact in facts.items()))
    with chart:
        desk = session.desk()
        source = f"Source: {held['source']}; vintage {held['vintage']}."
        figure = series_chart(entry, desk.data.series()[name], source, desk.warehouse.series.is_synthetic())
        show_figure(figure, name, height=230)


def _remember() -> None:
    st.session_state[f"{CHOSEN}.wanted"] = st.session_state[CHOSEN]


def _table(coverage: pd.DataFrame) -> None:
    table = {
        "Series": coverage["title"],
        "From": coverage["first"],
        "To": coverage["last"],
        "Freshness": coverage.apply(_freshness, axis=1),
        "Source": coverage["source"],
        "Unit": coverage["unit"],
        "Name in files": coverage.index,
    }
    st.dataframe(pd.DataFrame(table), hide_index=True, placeholder="", height=38 + 35 * len(DEBT_MARKET))


def _held(coverage: pd.DataFrame) -> str:
    return f"{(coverage['figures'] > 0).sum()} of {len(coverage)} series have figures"


def _freshness(held: pd.Series) -> str:
    if not held["figures"]:
        return "no figures"
    last = pd.Period(held["last"], held["frequency"])
    months = (pd.Period.now("M") - last.asfreq("M", "end")).n - 1
    if months < 1:
        return "up to date"
    return f"ends {months} month{'s' * (months > 1)} ago" if months < 24 else f"ends {months // 12} years ago"
