"""Pieces that several pages draw."""

from collections.abc import Callable, Iterable, Sequence

import pandas as pd
import streamlit as st

from debtdesk.charts.figure import Figure
from debtdesk.files import file_stem
from debtdesk.pages.session import desk
from debtdesk.pages.text import plain
from debtdesk.run import SYNTHETIC, Run
from simulator.variables import VARIABLES


def show_figure(figure: Figure, key: str, runs: Sequence[Run] = (), height: int = 320) -> None:
    """A chart with its downloads. Taking one stores the `runs` behind it, so that it can be made again."""
    st.markdown(
        f"**{plain(figure.title)}**  \n:gray[:small[{plain(figure.subtitle)}]]"
        if figure.subtitle
        else f"**{plain(figure.title)}**"
    )
    spec = figure.screen_spec()
    if "facet" in spec:
        st.vega_lite_chart(spec, theme=None, width="content")
    else:
        st.vega_lite_chart(spec | {"height": height}, theme=None, width="stretch")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(f":red[{plain(SYNTHETIC)}] " * figure.synthetic + plain(figure.source), width="stretch")
        with st.popover("Download"):
            _downloads(figure, key, runs)


def show_table(table: pd.DataFrame) -> None:
    st.dataframe(table, hide_index=True, height="content" if len(table) <= 40 else 600, placeholder="")


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in dict.fromkeys(warnings):
        st.warning(plain(warning))


def show_notes(notes: Iterable[str]) -> None:
    st.markdown("\n".join(f"- {plain(note)}" for note in notes))


def pick_variable(key: str, label: str = "Chart") -> str:
    return st.selectbox(
        label,
        list(VARIABLES),
        format_func=lambda name: f"{VARIABLES[name].title}, {VARIABLES[name].unit}",
        key=key,
    )


def _downloads(figure: Figure, key: str, runs: Sequence[Run]) -> None:
    store = desk().runs

    def offer(label: str, ending: str, make: Callable[[], bytes]) -> None:
        def content() -> bytes:
            for run in runs:
                store.keep(run)
            return make()

        name = file_stem(*["synthetic"] * figure.synthetic, *(run.name for run in runs[:1]), key)
        st.download_button(
            label, content, f"{name}.{ending}", key=f"{key}.{label}", on_click="ignore", width="stretch"
        )

    offer("PNG", "png", figure.png)
    offer("SVG", "svg", figure.svg)
    offer("PDF", "pdf", figure.pdf)
    offer("CSV", "csv", figure.csv)
    offer("CSV for Italian Excel", "csv", lambda: figure.csv(italian=True))
