"""The desk's Streamlit entry point: navigation and nothing else. Start it with `debtdesk`."""

import streamlit as st

from debtdesk.pages.session import page

st.set_page_config(page_title="Debtdesk", layout="wide", initial_sidebar_state=210)
st.navigation(
    {
        "Scenarios": [
            page("outlook", "Outlook", default=True),
            page("editor", "Scenario editor"),
            page("compare", "Compare"),
            page("briefing", "Briefing"),
        ],
        "Questions": [
            page("goal", "What would it take?"),
            page("risks", "Risks"),
            page("rules", "EU rules"),
        ],
        "Evidence": [
            page("market", "Market"),
            page("track_record", "Track record"),
            page("models", "Models"),
            page("data", "Data"),
        ],
    },
    expanded=True,
).run()
