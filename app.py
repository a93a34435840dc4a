"""The desk's Streamlit entry point: navigation and nothing else. Start it with `debtdesk`."""

import streamlit as st

from debtdesk.pages.session import page

st.set_page_config(page_title="Debtdesk", layout="wide")
st.navigation(
    {
        "Scenarios": [
            page("outlook", "Outlook", default=True),
            page("editor", "Scenario editor"),
        ],
    }
).run()
