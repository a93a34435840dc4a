"""Pieces that several pages draw."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from html import escape

import pandas as pd
import streamlit as st

from debtdesk.charts.figure import PANELS, SIZES, Figure
from debtdesk.charts.style import MUTED, WARNING
from debtdesk.files import file_stem
from debtdesk.pages.session import desk
from debtdesk.pages.text import plain
from debtdesk.run import SYNTHETIC, Run
from simulator.variables import VARIABLES

# Streamlit's toolbar would cover the Download button, and its own pictures carry no source or label.
FIGURE_STYLE = f"""<style>
.source {{font-size: 0.72rem; color: {MUTED}; margin-top: -0.6rem}}
.stElementContainer:has(.stVegaLiteChart) {{margin-top: 0.3rem; .stElementToolbar {{display: none}}}}
</style>"""


def show_figure(figure: Figure, key: str, runs: Sequence[Run] = (), height: int = 320) -> None:
    """A chart with its downloads. Taking one stores the `runs` behind it, so that it can be made again."""
    with st.container(gap=None):
        with st.container(horizontal=True, gap="small", wrap=False):
            subtitle = f"  \n:gray[:small[{plain(figure.subtitle)}]]" if figure.subtitle else ""
            st.markdown(f"**{plain(figure.title)}**{subtitle}", width="stretch")
            with st.popover("Download", type="tertiary"):
                _downloads(figure, key, runs)
        spec = figure.screen_spec()
        if PANELS & spec.keys():
            st.vega_lite_chart(spec, theme=None, width="content")
        else:
            st.vega_lite_chart(spec | {"height": height}, theme=None, width="stretch")
        label = f'<b style="color: {WARNING}">{escape(SYNTHETIC)}</b> ' * figure.synthetic
        st.html(f'<div class="source">{label}{escape(figure.source)}</div>{FIGURE_STYLE}')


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
        persist_state="session",
    )


def _downloads(figure: Figure, key: str, runs: Sequence[Run]) -> None:
    store = desk().runs
    name = file_stem(*["synthetic"] * figure.synthetic, *(run.name for run in runs[:1]), key)

    def offer(label: str, file: str, make: Callable[[], bytes]) -> None:
        def content() -> bytes:
            for run in runs:
                store.keep(run)
            return make()

        st.download_button(label, content, file, key=f"{key}.{label}", on_click="ignore", width="stretch")

    pictures = {"png": figure.png, "svg": figure.svg, "pdf": figure.pdf}
    for size, tail in (("slide", ""), ("column", "-column")):
        st.caption(f"For a {size}")
        with st.container(horizontal=True):
            for ending, make in pictures.items():
                label = ending.upper() + ", narrow" * bool(tail)
                offer(label, f"{name}{tail}.{ending}", partial(make, SIZES[size]))
    st.caption("The numbers")
    with st.container(horizontal=True):
        offer("CSV", f"{name}.csv", figure.csv)
        offer("CSV for Italian Excel", f"{name}.csv", partial(figure.csv, italian=True))
